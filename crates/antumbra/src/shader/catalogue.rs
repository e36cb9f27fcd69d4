//! The library's shaders by name.

/// One of the library's shaders.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shader {
    /// What the host is given.
    Lookup(Access),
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
    },
    Solid {
        vertices: Vertices,
    },
    Cutout {
        vertices: Vertices,
        vertex_opacity: bool,
        /// Glass or blended, and no plain mask.
        is_see_through: bool,
    },
    /// One that only the settings vary, by the file that it starts from.
    File(&'static str),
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
    pub fn caster(vertices: Vertices, has_color: bool) -> Self {
        if has_color { Self::Solid { vertices } } else { Self::Depth { vertices } }
    }

    pub(super) fn vertices(self) -> Option<Vertices> {
        match self {
            Self::Depth { vertices } | Self::Solid { vertices } | Self::Cutout { vertices, .. } => {
                Some(vertices)
            }
            _ => None,
        }
    }

    /// What is added to the number of each of its slots.
    pub(super) fn first_binding(self) -> u32 {
        match self {
            Self::Lookup(Access::Bound { first_binding, .. }) => first_binding,
            _ => 0,
        }
    }

    /// The file that it starts from, which also labels its pipeline.
    pub fn root(self) -> &'static str {
        match self {
            Self::Lookup(_) => "filter/lookup",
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
