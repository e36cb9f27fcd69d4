//! The choice of technique, and the check that its parts fit together.

mod choices;
mod kept;

pub use choices::{Bias, Filter, Lighting, Projection, Storage};

pub(crate) use kept::Kept;

use crate::error::{Error, require};

/// A technique. The default needs no tuning; the rest is there to study and compare the classic techniques.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub(crate) projection: Projection,
    pub(crate) filter: Filter,
    pub(crate) storage: Storage,
    pub(crate) bias: Bias,
    pub(crate) lighting: Lighting,
    pub(crate) map_size: Option<u32>,
    pub(crate) memory_budget: Option<u64>,
    pub(crate) soft_shadows: bool,
    pub(crate) colored_shadows: bool,
    pub(crate) simplify: bool,
    pub(crate) exact_samples: u32,
    pub(crate) vertex_stage: bool,
    kept: Kept,
    pub(crate) timestamps: bool,
    pub(crate) pcf_radius: f32,
    pub(crate) bias_while_drawing: bool,
    pub(crate) slide_back: Option<f32>,
    pub(crate) unit_cube_clipping: bool,
    pub(crate) virtual_camera: bool,
    pub(crate) blur_passes: u32,
    pub(crate) silhouette_width: Option<f32>,
    pub(crate) silhouette_offset: f32,
    pub(crate) silhouette_softness: f32,
    pub(crate) silhouette_samples: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            projection: Projection::Auto,
            filter: Filter::Auto,
            storage: Storage::Depth,
            bias: Bias::Auto,
            lighting: Lighting::SinglePass,
            map_size: None,
            memory_budget: None,
            soft_shadows: true,
            colored_shadows: false,
            simplify: true,
            exact_samples: 16,
            vertex_stage: false,
            kept: Kept::default(),
            timestamps: false,
            pcf_radius: 1.0,
            bias_while_drawing: false,
            slide_back: None,
            unit_cube_clipping: true,
            virtual_camera: false,
            blur_passes: 2,
            silhouette_width: None,
            silhouette_offset: 0.0,
            silhouette_softness: 0.0,
            silhouette_samples: 4,
        }
    }
}

macro_rules! accessors {
    ($($(#[$doc:meta])* $name:ident, $getter:ident: $type:ty;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(self, $name: $type) -> Self {
            Self { $name, ..self }
        }

        #[doc = concat!("What [`", stringify!($name), "`](Self::", stringify!($name), ") set.")]
        pub fn $getter(&self) -> $type {
            self.$name
        }
    )*};
}

impl Settings {
    accessors! {
        /// Where the texels go. Default: [`Projection::Auto`].
        projection, get_projection: Projection;
        /// How a pixel reads them. Default: [`Filter::Auto`].
        filter, get_filter: Filter;
        /// What they hold. Default: [`Storage::Depth`].
        storage, get_storage: Storage;
        /// How a surface is kept from shadowing itself. Default: [`Bias::Auto`].
        bias, get_bias: Bias;
        /// Whether lights share one set of maps. Default: [`Lighting::SinglePass`].
        lighting, get_lighting: Lighting;
        /// Texels on a side of one map, from 16 to the device's limit. By default it follows the picture's
        /// size and the light's share of the picture.
        map_size, get_map_size: Option<u32>;
        /// The most bytes that one view's maps and its resolve may take. Past it every map shrinks, down to 16 texels a
        /// side. Default: 112 bytes a pixel and at least 32 MiB, up to 256 MiB, and 48 MiB more with a sky. Coloured glass
        /// doubles all but the 256. It is 2 GiB once `map_size` is set.
        memory_budget, get_memory_budget: Option<u64>;
        /// Whether [`Filter::Auto`] widens for a light's size, and under [blended](crate::Cutout::blend) casters.
        /// A host that has neither can turn this off for a shorter shader. Default: `true`.
        soft_shadows, get_soft_shadows: bool;
        /// Whether [glass](crate::Cutout::transmission) tints what `antumbra_visibility_rgb` returns, and blended casters
        /// cast with no pattern. It takes one more binding and a fourth bind group. Each of the first three such casters adds
        /// twice a map's memory to it. Default: `false`.
        colored_shadows, get_colored_shadows: bool;
        /// Whether rigid, opaque meshes are drawn with only the detail that a map can hold. Their coarser copies at least
        /// double their memory, and [`Shadows::prepare`](crate::Shadows::prepare) makes them a little at a time. Only the default
        /// filter, bias and storage use them. Default: `true`.
        simplify, get_simplify: bool;
        /// Rays of [`Filter::Exact`] for each pixel, from 4 to 32. In a penumbra it takes about seven times as many.
        /// Default: 16.
        exact_samples, get_exact_samples: u32;
        /// Whether a vertex shader can read the shadows too, as for particles. The bindings then count against that
        /// stage's limits. Default: `false`.
        vertex_stage, get_vertex_stage: bool;
        /// Whether [`Shadows::measure`](crate::Shadows::measure) also times the passes, on a device with
        /// `TIMESTAMP_QUERY`. Default: `false`.
        timestamps, get_timestamps: bool;
        /// The offset of [`Filter::Pcf4`]'s taps on each axis, from 0 to 16 texels. Default: 1.
        pcf_radius, get_pcf_radius: f32;
        /// Whether [`Bias::World`] moves casters while the map is drawn, rather than receivers at lookup.
        /// Default: `false`.
        bias_while_drawing, get_bias_while_drawing: bool;
        /// How far a perspective map's camera slides back while its near plane stays, in world units: more
        /// means less warp. Default: half of √(near × far) of the receivers in view.
        slide_back, get_slide_back: Option<f32>;
        /// Whether a perspective map is aimed at the receivers in view, rather than at the whole frustum.
        /// Default: `true`.
        unit_cube_clipping, get_unit_cube_clipping: bool;
        /// Whether a perspective map's camera slides back until it sees every caster, as in the original
        /// algorithm. It is kept to measure against. Default: `false`.
        virtual_camera, get_virtual_camera: bool;
        /// Rounds of [`Filter::Blur`], each across and down, from 1 to 64. Default: 2.
        blur_passes, get_blur_passes: u32;
        /// How far the distance field reaches on each side of a silhouette, from 1.5 to 64 texels.
        /// Default: just enough for a hard edge, and 16 for a soft one.
        silhouette_width, get_silhouette_width: Option<f32>;
        /// How far a hard edge moves outward, from 0 to 16 texels. Default: 0.
        silhouette_offset, get_silhouette_offset: f32;
        /// The width of a hard edge's ramp, from 0 to 32 texels. Default: 0, which leaves it a pixel wide.
        silhouette_softness, get_silhouette_softness: f32;
        /// Samples of [`Filter::SilhouetteSoft`], from 1 to 64. Default: 4.
        silhouette_samples, get_silhouette_samples: u32;
    }

    /// Keeps what `filter` needs of each mesh, so that [`Shadows::set_settings`](crate::Shadows::set_settings) can
    /// change to it later. Only the silhouette filters and the exact one need this. It costs their memory, and their
    /// time in `add_mesh`.
    #[must_use]
    pub fn prepare_for(self, filter: Filter) -> Self {
        Self { kept: self.kept.and_for(filter), ..self }
    }

    /// Checks every value's range, and that the choices work together. It needs no device.
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_ranges()?;
        let refuse = |first: String, second: String, reason, instead| {
            Err(Error::Incompatible { first, second, reason, instead })
        };
        let filter = || format!("filter {}", self.filter);
        let storage = || format!("storage {}", self.storage);
        let bias = || format!("bias {}", self.bias);
        let in_color = self.storage != Storage::Depth;
        if in_color
            && (self.has_silhouettes() || matches!(self.filter, Filter::Pcss | Filter::Blur | Filter::Exact))
        {
            return refuse(
                filter(),
                storage(),
                "it is built on a depth map",
                "storage depth, or a PCF filter",
            );
        }
        if self.colored_shadows && (in_color || self.has_silhouettes() || self.filter == Filter::Blur) {
            let second = if in_color { storage() } else { filter() };
            return refuse(
                "coloured shadows".into(),
                second,
                "they are built on plain depth maps",
                "grey shadows, or the default filter and storage",
            );
        }
        if in_color && matches!(self.bias, Bias::Slope(_)) {
            let reason = "the rasteriser's bias moves depth, not a stored distance";
            return refuse(bias(), storage(), reason, "storage depth, or bias relative");
        }
        if self.bias_while_drawing && !matches!(self.bias, Bias::World(_)) {
            let reason = "only a bias in world space can move a caster";
            return refuse("bias while drawing".into(), bias(), reason, "bias world");
        }
        if self.virtual_camera && self.slide_back.is_some() {
            let reason = "the casters decide how far it slides";
            return refuse("the virtual camera".into(), "a slide-back".into(), reason, "one of the two");
        }
        Ok(())
    }

    /// Whether the maps are fitted to a camera's [`depth`](crate::Camera::depth) buffer, so that the host
    /// should draw depth before it encodes the shadows.
    pub fn reads_depth_buffer(&self) -> bool {
        self.projection == Projection::Auto
    }

    /// Whether the lighting is [`Lighting::Multipass`].
    pub fn is_multipass(&self) -> bool {
        self.lighting == Lighting::Multipass
    }

    /// Whether a [sky](crate::Light::sky) can be added. It needs single-pass lighting, and maps of plain depth.
    pub fn takes_a_sky(&self) -> bool {
        self.check_sky().is_ok()
    }

    fn validate_ranges(&self) -> Result<(), Error> {
        let check = |name: &str, value: Option<f32>, least: f32, most: f32| {
            let Some(value) = value else { return Ok(()) };
            let range = if most == f32::MAX {
                format!("at least {least}")
            } else {
                format!("from {least} to {most}")
            };
            require((least..=most).contains(&value), format_args!("{name} must be {range}, not {value}"))
        };
        check("the map size", self.map_size.map(|size| size as f32), 16.0, f32::MAX)?;
        check("the PCF radius", Some(self.pcf_radius), 0.0, 16.0)?;
        check("the slide-back", self.slide_back, 0.0, f32::MAX)?;
        check("the number of blur passes", Some(self.blur_passes as f32), 1.0, 64.0)?;
        check("the silhouette's width", self.silhouette_width, 1.5, 64.0)?;
        check("the silhouette's offset", Some(self.silhouette_offset), 0.0, 16.0)?;
        check("the silhouette's softness", Some(self.silhouette_softness), 0.0, 32.0)?;
        check("the number of silhouette samples", Some(self.silhouette_samples as f32), 1.0, 64.0)?;
        check("the number of exact samples", Some(self.exact_samples as f32), 4.0, 32.0)?;
        let most = if matches!(self.bias, Bias::Constant(_) | Bias::Relative(_)) { 1.0 } else { f32::MAX };
        self.bias.parts().1.iter().try_for_each(|&amount| check("the bias", Some(amount), 0.0, most))
    }

    pub(crate) fn kept(&self) -> Kept {
        self.kept.and_for(self.filter)
    }

    /// Whether `other` leads to the same pipelines.
    pub(crate) fn compiles_as(&self, other: &Self) -> bool {
        let Self {
            map_size,
            memory_budget,
            timestamps,
            slide_back,
            unit_cube_clipping,
            virtual_camera,
            kept,
            ..
        } = *other;
        *other
            == Self {
                map_size,
                memory_budget,
                timestamps,
                slide_back,
                unit_cube_clipping,
                virtual_camera,
                kept,
                ..*self
            }
    }

    pub(crate) fn simplifies(&self) -> bool {
        self.simplify && self.has_default_filter()
    }

    /// Whether the resolve settles flat patches of pixels as one.
    pub(crate) fn has_probes(&self) -> bool {
        self.has_default_filter() && self.projection == Projection::Auto
    }

    fn has_default_filter(&self) -> bool {
        (self.filter, self.bias, self.storage) == (Filter::Auto, Bias::Auto, Storage::Depth)
    }

    pub(crate) fn has_silhouettes(&self) -> bool {
        matches!(self.filter, Filter::Silhouette | Filter::SilhouetteSoft)
    }

    /// Whether the filter searches for blockers and widens with the light's size.
    pub(crate) fn searches_blockers(&self) -> bool {
        match self.filter {
            Filter::Auto => self.soft_shadows && self.storage == Storage::Depth,
            filter => matches!(filter, Filter::Pcss | Filter::Exact),
        }
    }

    /// Whether the maps of a light that has a size are summed up in pyramids.
    pub(crate) fn has_pyramids(&self) -> bool {
        self.searches_blockers() && self.filter == Filter::Auto
    }

    /// Whether each part of a rectangular light has maps of its own.
    pub(crate) fn splits_rects(&self) -> bool {
        self.has_pyramids() && !self.is_multipass()
    }

    /// A sky has 88 small maps, which must all be there at once, in one layer of depth.
    pub(crate) fn check_sky(&self) -> Result<(), Error> {
        let (first, instead) = match self.filter {
            _ if self.is_multipass() => ("multipass lighting".to_owned(), "single-pass lighting"),
            _ if self.storage != Storage::Depth => (format!("storage {}", self.storage), "storage depth"),
            Filter::Silhouette | Filter::SilhouetteSoft | Filter::Blur => {
                (format!("filter {}", self.filter), "the default filter")
            }
            _ => return Ok(()),
        };
        let reason = "a sky needs many small depth maps at once";
        Err(Error::Incompatible { first, second: "a sky".into(), reason, instead })
    }

    /// How far the distance field reaches from a silhouette, in texels.
    pub(crate) fn field_width(&self) -> f32 {
        let hard = 1.5 + self.silhouette_offset + self.silhouette_softness / 2.0;
        self.silhouette_width.unwrap_or(if self.filter == Filter::SilhouetteSoft { 16.0 } else { hard })
    }

    /// How far the filter reads from the receiver's own position, in texels. Every map keeps a border this
    /// wide, so that no kernel meets a map's edge or the seam between two faces.
    pub(crate) fn reach(&self) -> f32 {
        match self.filter {
            Filter::Nearest | Filter::Bilinear => 1.0,
            Filter::Auto | Filter::Pcss | Filter::Exact => 4.0,
            Filter::Pcf4 => self.pcf_radius + 1.0,
            Filter::Dither4 | Filter::Pcf16 => 2.5,
            Filter::Silhouette | Filter::SilhouetteSoft => self.field_width() + 1.0,
            Filter::Blur => (8.0 * (self.blur_passes as f32).sqrt()).max(self.pcf_radius + 1.0),
        }
    }

    /// How far apart, in texels, a receiver and a texel that it is compared with can lie. Biases that do
    /// not follow the receiver's plane must clear its slope over this distance.
    pub(crate) fn comparison_radius(&self) -> f32 {
        match self.filter {
            Filter::Nearest => 0.5,
            Filter::Pcf4 | Filter::Blur => self.pcf_radius + 1.0,
            Filter::Dither4 | Filter::Pcf16 => 2.5,
            Filter::Auto | Filter::Pcss | Filter::Exact => 2.0,
            Filter::Bilinear | Filter::Silhouette | Filter::SilhouetteSoft => 1.0,
        }
    }

    /// The bias, in texel sizes, that the classic forms default to: enough for light 80° from the normal.
    pub(crate) fn default_bias_texels(&self) -> f32 {
        // tan 80° × √2, since the slope may run along the texels' diagonal.
        8.0 * self.comparison_radius()
    }

    /// `[a, b]` of [`Bias::World`], or zeros for another bias.
    pub(crate) fn world_bias(&self) -> [f32; 2] {
        match self.bias {
            Bias::World(amounts) => amounts.unwrap_or([0.0, self.default_bias_texels()]),
            _ => [0.0; 2],
        }
    }
}
