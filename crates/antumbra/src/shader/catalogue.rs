//! The library's shaders by name.

use crate::light::AreaLights;

/// One of the library's shaders.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shader {
    /// What the host is given: the full lookup, or the call that reads the resolve's result.
    Lookup(Access),
    Read(Access),
    Resolve(ResolvePass, ResolveVariant),
    Survey {
        multisampled: bool,
    },
    Mask {
        multisampled: bool,
    },
    Tiles {
        multisampled: bool,
    },
    /// Draws opaque casters: into depth alone, or with a colour.
    Depth {
        vertices: Vertices,
        is_one_sided: bool,
    },
    Solid {
        vertices: Vertices,
        is_one_sided: bool,
    },
    Cutout {
        vertices: Vertices,
        is_one_sided: bool,
        vertex_opacity: bool,
        /// Glass or blended, and no plain mask.
        is_see_through: bool,
    },
    /// One that only the settings vary, by the file that it starts from.
    File(&'static str),
}

/// The resolve's render passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ResolvePass {
    Probes,
    Pages,
    SkySamples,
    SkyBlur,
    SkyRefinement,
}

/// What a pipeline of the resolve leaves out, to save registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ResolveVariant {
    pub multisampled: bool,
    pub class: LightClass,
}

/// Each has pipelines of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LightClass {
    Hard,
    /// The default filter may have to widen, or the exact one is for a light that has a size.
    Soft,
    Rect,
    Sky,
}

impl LightClass {
    pub fn is_soft(self) -> bool {
        matches!(self, Self::Soft | Self::Rect)
    }
}

/// How a lookup reaches the records and the maps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Access {
    Bound {
        group: u32,
        first_binding: u32,
    },
    /// Through the host's functions, whose text must be added.
    Hosted,
}

/// Where a caster's vertices come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Vertices {
    Pooled,
    Streamed,
    /// From streams, through the host's `antumbra_deform`, whose text must be added.
    Bent,
}

impl Shader {
    /// For an opaque caster.
    pub fn caster(vertices: Vertices, has_color: bool, is_one_sided: bool) -> Self {
        if has_color {
            Self::Solid { vertices, is_one_sided }
        } else {
            Self::Depth { vertices, is_one_sided }
        }
    }

    pub(super) fn vertices(self) -> Option<Vertices> {
        match self {
            Self::Depth { vertices, .. } | Self::Solid { vertices, .. } | Self::Cutout { vertices, .. } => {
                Some(vertices)
            }
            _ => None,
        }
    }

    /// The lights that a pipeline of the resolve is for.
    pub(super) fn class(self) -> Option<LightClass> {
        if let Self::Resolve(_, variant) = self { Some(variant.class) } else { None }
    }

    /// Those that its lookup must serve, where the host has had `so_far`.
    pub(super) fn area_lights(self, so_far: AreaLights) -> AreaLights {
        match self.class() {
            Some(class) => AreaLights { has_rect: class == LightClass::Rect, has_sky: false },
            None if self.access().is_some() => so_far,
            None => AreaLights::default(),
        }
    }

    pub(super) fn access(self) -> Option<Access> {
        match self {
            Self::Lookup(access) | Self::Read(access) => Some(access),
            _ => None,
        }
    }

    /// What is added to the number of each of its slots.
    pub(super) fn first_binding(self) -> u32 {
        match self.access() {
            Some(Access::Bound { first_binding, .. }) => first_binding,
            _ => 0,
        }
    }

    /// The file that it starts from, which also labels its pipeline.
    pub fn root(self) -> &'static str {
        match self {
            Self::Lookup(_) => "filter/lookup",
            Self::Read(Access::Bound { .. }) => "resolve/read",
            Self::Read(Access::Hosted) => "resolve/hosted",
            Self::Resolve(ResolvePass::Probes, _) => "resolve/probes/probe",
            Self::Resolve(ResolvePass::Pages, ResolveVariant { class: LightClass::Sky, .. }) => {
                "resolve/sky/pages"
            }
            Self::Resolve(ResolvePass::Pages, _) => "resolve/filter",
            Self::Resolve(ResolvePass::SkySamples, _) => "resolve/sky/samples",
            Self::Resolve(ResolvePass::SkyBlur, _) => "resolve/sky/blur",
            Self::Resolve(ResolvePass::SkyRefinement, _) => "resolve/sky/refinement",
            Self::Survey { .. } => "view/diagnosis/survey",
            Self::Mask { .. } => "mask/mask",
            Self::Tiles { .. } => "projection/fitted/tiles",
            Self::Depth { .. } => "maps/draw/depth",
            Self::Solid { .. } => "maps/draw/solid",
            Self::Cutout { .. } => "maps/draw/cutout",
            Self::File(name) => name,
        }
    }
}
