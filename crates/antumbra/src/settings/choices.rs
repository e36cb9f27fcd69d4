//! The axes on which a technique is chosen, and their names on a command line.

use std::{fmt, str::FromStr};

use crate::Error;

/// Defines an enum whose first variant is the default, with a name for each variant.
macro_rules! choice {
    ($(#[$doc:meta])* $choice:ident $noun:literal { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice { $($(#[$about])* $variant,)* }

        impl $choice {
            /// Every choice, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(match self { $(Self::$variant => $name),* })
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(Error::Invalid(format!(
                        "there is no {} named {name:?}; choose from {}", $noun, [$($name),*].join(", "),
                    ))),
                }
            }
        }
    };
}

choice! {
    /// Where the texels go.
    Projection "projection" {
        /// Fitted on the GPU to the pixels in the camera's depth buffer; without one, as `Cascades`.
        #[default]
        Auto = "auto",
        /// One map focused on the receivers in view, or a plain cube for a point light.
        Uniform = "uniform",
        /// Four maps for a sun, which hold still while the camera moves. Lamps get a plain map or cube.
        Cascades = "cascades",
        /// One map in the camera's post-projective space; the cube where one map cannot serve.
        Psm = "psm",
        /// Maps on the back faces of the post-projective unit cube.
        PsmCube = "psm-cube",
    }
}

choice! {
    /// How a pixel reads the maps.
    Filter "filter" {
        /// As wide as the pixel's footprint, and with depth storage soft where the light has a size.
        #[default]
        Auto = "auto",
        /// One texel.
        Nearest = "nearest",
        /// Four texels, compared and then blended.
        Bilinear = "bilinear",
        /// Four bilinear taps, [`pcf_radius`](crate::Settings::pcf_radius) from the centre.
        Pcf4 = "pcf4",
        /// Four of `Pcf16`'s sixteen taps, chosen by the pixel's position.
        Dither4 = "dither4",
        /// An unaligned box of 4×4 texels.
        Pcf16 = "pcf16",
        /// Percentage-closer soft shadows: one penumbra from the mean of the blockers. `Auto` errs less.
        Pcss = "pcss",
        /// A hard edge rebuilt from the distance to the casters' silhouettes.
        Silhouette = "silhouette",
        /// A penumbra from that distance and the light's size.
        SilhouetteSoft = "silhouette-soft",
        /// Blurred coverage on casters with a [`blur_channel`](crate::Caster::blur_channel); `Pcf4` elsewhere.
        Blur = "blur",
        /// Rays against the triangles themselves, wherever the maps cannot rule a pixel dark.
        Exact = "exact",
    }
}

choice! {
    /// What a texel holds. The colour formats hold (distance / range)², rounded away from the light.
    Storage "storage" {
        /// 32-bit float depth.
        #[default]
        Depth = "depth",
        /// A 32-bit float: steps of at most 2⁻²³ of the value.
        R32f = "r32f",
        /// A 16-bit float: steps of at most 2⁻¹⁰ of the value.
        R16f = "r16f",
        /// Four 8-bit digits: steps of 2⁻³², or a 32-bit float's where those are coarser.
        Rgba8 = "rgba8",
        /// A whole part and a fraction of 8 bits each: steps of 1/255².
        Rg8 = "rg8",
    }
}

choice! {
    /// Whether lights keep their maps or take turns with one set.
    Lighting "lighting" {
        /// Every light has its own maps, so one pass can read them all.
        #[default]
        SinglePass = "single-pass",
        /// All lights share one set: encode a light, shade with it, and go on to the next.
        Multipass = "multipass",
    }
}

/// How a surface is kept from shadowing itself. `None` in a variant stands for a default that follows the
/// texel's size and the filter's width, and so holds at any scale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Bias {
    /// Each texel is compared with the receiver's plane.
    #[default]
    Auto,
    /// No bias: shows the acne that the others hide.
    None,
    /// Subtracts this from the receiver's (distance / range)². From 0 to 1.
    Constant(Option<f32>),
    /// Pushes each caster back by this many texels of its own slope, in the rasteriser. Depth maps only.
    Slope(Option<f32>),
    /// Multiplies the receiver's squared distance by this. Above 0, at most 1.
    Relative(Option<f32>),
    /// `[a, b]` moves the receiver toward the light by a + b × the texel's size, in world units.
    World(Option<[f32; 2]>),
}

impl Bias {
    /// Every kind with its default amount, the default first.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::None,
        Self::Constant(None),
        Self::Slope(None),
        Self::Relative(None),
        Self::World(None),
    ];

    pub(super) fn parts(&self) -> (&'static str, &[f32]) {
        match self {
            Self::Auto => ("auto", &[]),
            Self::None => ("none", &[]),
            Self::Constant(amount) => ("constant", amount.as_slice()),
            Self::Slope(amount) => ("slope", amount.as_slice()),
            Self::Relative(amount) => ("relative", amount.as_slice()),
            Self::World(amounts) => ("world", amounts.as_slice().as_flattened()),
        }
    }
}

/// Writes `NAME` or `NAME:NUMBERS`, such as `world:0,1.5`.
impl fmt::Display for Bias {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, numbers) = self.parts();
        let numbers: Vec<String> = numbers.iter().map(f32::to_string).collect();
        let colon = if numbers.is_empty() { "" } else { ":" };
        formatter.pad(&format!("{name}{colon}{}", numbers.join(",")))
    }
}

impl FromStr for Bias {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, numbers): (&str, Result<Vec<f32>, _>) = match text.split_once(':') {
            Some((name, numbers)) => (name, numbers.split(',').map(|number| number.trim().parse()).collect()),
            None => (text, Ok(Vec::new())),
        };
        let bias = match (name, numbers.as_deref()) {
            (_, Ok([])) => Self::ALL.iter().copied().find(|bias| bias.parts().0 == name),
            ("constant", Ok(&[amount])) => Some(Self::Constant(Some(amount))),
            ("slope", Ok(&[amount])) => Some(Self::Slope(Some(amount))),
            ("relative", Ok(&[amount])) => Some(Self::Relative(Some(amount))),
            ("world", Ok(&[a, b])) => Some(Self::World(Some([a, b]))),
            _ => None,
        };
        bias.ok_or_else(|| {
            let forms = "auto, none, constant[:AMOUNT], slope[:TEXELS], relative[:FACTOR], world[:A,B]";
            Error::Invalid(format!("{text:?} is not a bias; choose from {forms}"))
        })
    }
}
