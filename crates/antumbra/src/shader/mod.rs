//! Every shader of the library's, joined from its files.
//!
//! A WGSL file names what it needs, in lines of three kinds, which are gone from the joined text:
//!
//! | line | brings in |
//! |---|---|
//! | `#import filter/site` | that file |
//! | `#choose bias` | the file that the settings pick for that part: see `choices.rs` |
//! | `#const ANTUMBRA_REACH` | numbers that Rust owns: see `constants.rs` |
//!
//! Each is brought in once, and no name changes, so the result is plain WGSL that a host can read. That is why
//! neither naga_oil nor WESL does this: both rewrite the text, and the first is tied to one version of naga.

mod choices;
mod constants;
mod files;
#[cfg(test)]
mod tests;

use crate::Settings;

/// One of the library's shaders. With the [`Settings`], it decides the whole text.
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
    Bounds,
    Partition,
    Mark,
    Compare,
    Touch,
    Save,
    Settle,
    Restore,
    Clear,
    Cull,
    Allot,
    PyramidBase,
    PyramidUpper,
    PyramidAround,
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
    Silhouettes,
    Blur,
    Wipe,
    CopyCutouts,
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
    /// Every shader that `settings` can lead to.
    #[cfg(test)]
    pub fn all(settings: &Settings) -> Vec<Self> {
        let mut all = vec![
            Self::Lookup(Access::Bound { group: 3, first_binding: 5 }),
            Self::Bounds,
            Self::Partition,
            Self::Mark,
        ];
        let description = crate::maps::formats::Description::of(settings);
        all.extend(crate::filter::can_be_hosted(settings).then_some(Self::Lookup(Access::Hosted)));
        all.extend([Self::Compare, Self::Touch, Self::Save, Self::Settle, Self::Restore, Self::Clear]);
        all.extend([
            Self::Cull,
            Self::Allot,
            Self::PyramidBase,
            Self::PyramidUpper,
            Self::PyramidAround,
            Self::Wipe,
            Self::CopyCutouts,
        ]);
        let has_color = description.color.is_some();
        all.extend([Vertices::Pooled, Vertices::Streamed].map(|vertices| Self::caster(vertices, has_color)));
        all.extend(settings.has_silhouettes().then_some(Self::Silhouettes));
        all.extend((settings.filter == crate::Filter::Blur).then_some(Self::Blur));
        for on in [false, true] {
            all.extend([
                Self::Mask { multisampled: on },
                Self::Tiles { multisampled: on },
                Self::Survey { multisampled: on },
            ]);
            all.extend([false, true].map(|is_see_through| Self::Cutout {
                vertices: Vertices::Streamed,
                vertex_opacity: on,
                is_see_through,
            }));
        }
        all
    }

    /// For an opaque caster.
    pub fn caster(vertices: Vertices, has_color: bool) -> Self {
        if has_color { Self::Solid { vertices } } else { Self::Depth { vertices } }
    }

    fn vertices(self) -> Option<Vertices> {
        match self {
            Self::Depth { vertices } | Self::Solid { vertices } | Self::Cutout { vertices, .. } => {
                Some(vertices)
            }
            _ => None,
        }
    }

    /// The file that it starts from, which also labels its pipeline.
    pub fn root(self) -> &'static str {
        match self {
            Self::Lookup(_) => "filter/lookup",
            Self::Survey { .. } => "view/diagnosis/survey",
            Self::Mask { .. } => "mask/mask",
            Self::Tiles { .. } => "projection/fitted/tiles",
            Self::Bounds => "projection/fitted/bounds",
            Self::Partition => "projection/fitted/partition",
            Self::Mark => "projection/fitted/mark",
            Self::Compare => "maps/refresh/compare",
            Self::Touch => "maps/refresh/touch",
            Self::Save => "maps/refresh/save",
            Self::Settle => "maps/refresh/settle",
            Self::Restore => "maps/refresh/restore",
            Self::Clear => "maps/refresh/clear",
            Self::Cull => "maps/cull/cull",
            Self::Allot => "maps/cull/allot",
            Self::PyramidBase => "maps/pyramid/base",
            Self::PyramidUpper => "maps/pyramid/upper",
            Self::PyramidAround => "maps/pyramid/around",
            Self::Depth { .. } => "maps/draw/depth",
            Self::Solid { .. } => "maps/draw/solid",
            Self::Cutout { .. } => "maps/draw/cutout",
            Self::Silhouettes => "maps/formats/silhouette",
            Self::Blur => "maps/formats/blur",
            Self::Wipe => "maps/formats/wipe",
            Self::CopyCutouts => "casters/exact/copy",
        }
    }

    pub fn source(self, settings: &Settings) -> String {
        let mut joiner = Joiner::new(self, settings);
        joiner.add_file(self.root());
        joiner.text
    }
}

/// A shader's text as it grows, with what it holds so far.
struct Joiner<'a> {
    shader: Shader,
    settings: &'a Settings,
    /// Files and constants.
    held: Vec<&'static str>,
    text: String,
}

impl<'a> Joiner<'a> {
    fn new(shader: Shader, settings: &'a Settings) -> Self {
        Self { shader, settings, held: Vec::new(), text: String::new() }
    }

    /// Adds a file after all that it names.
    fn add_file(&mut self, name: &'static str) {
        if !self.is_new(name) {
            return;
        }
        let (directives, code): (Vec<_>, Vec<_>) =
            files::text(name).lines().partition(|line| line.starts_with('#'));
        for directive in directives {
            let mut words = directive.split_whitespace();
            match words.next() {
                Some("#import") => words.for_each(|file| self.add_file(file)),
                Some("#choose") => words.for_each(|part| self.add_choice(part)),
                Some("#const") => words.for_each(|constant| self.add_constant(constant)),
                _ => unreachable!("{name}.wgsl has the line {directive:?}"),
            }
        }
        self.text.extend(code.into_iter().chain([""]).flat_map(|line| [line, "\n"]));
    }

    fn add_choice(&mut self, part: &str) {
        if let Some(file) = choices::file(part, self.shader, self.settings) {
            self.add_file(file);
        }
    }

    fn add_constant(&mut self, name: &'static str) {
        if self.is_new(name) {
            let value = constants::value(name, self.shader, self.settings);
            self.text += &format!("const {name} = {value};\n");
        }
    }

    fn is_new(&mut self, name: &'static str) -> bool {
        let is_new = !self.held.contains(&name);
        self.held.extend(is_new.then_some(name));
        is_new
    }
}
