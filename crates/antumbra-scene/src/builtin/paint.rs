//! Colours and finishes. Colour goes in the vertices, so a whole house needs only a few materials.

use glam::{Vec3, Vec4};

use super::random::Random;
use crate::{AlphaMode, Material};

pub const WHITE: Paint = Paint::matte(0xf0ebe0);
pub const STONE: Paint = Paint::matte(0xd2c6b0);
pub const TERRACOTTA: Paint = Paint::matte(0xb8623e);
pub const OAK: Paint = Paint::matte(0xa87848);
pub const IRON: Paint = Paint::new(0x2c3236, Finish::Gloss);
pub const BRASS: Paint = Paint::new(0xd0a458, Finish::Metal);
pub const GLOW: Paint = Paint::new(0x403020, Finish::Glow);

/// How a surface takes light.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finish {
    Matte,
    Gloss,
    Metal,
    /// Lit from within, in a warm white.
    Glow,
    /// Cut out by the scene's first texture.
    Foliage,
    /// Glass, tinted by the scene's first texture.
    Stained,
}

impl Finish {
    pub fn material(self) -> Material {
        let plain = Material { base_color: Vec4::ONE, ..Material::default() };
        match self {
            Self::Matte => plain,
            Self::Gloss => Material { roughness: 0.35, ..plain },
            Self::Metal => Material { metallic: 1.0, roughness: 0.5, ..plain },
            Self::Glow => Material { emissive: Vec3::new(1.3, 0.78, 0.3), ..plain },
            Self::Foliage => Material { texture: Some(0), alpha: AlphaMode::Mask(0.5), ..plain },
            Self::Stained => Material { texture: Some(0), transmission: 1.0, roughness: 0.3, ..plain },
        }
    }
}

/// A linear colour and a finish.
#[derive(Clone, Copy)]
pub struct Paint {
    pub color: Vec3,
    pub finish: Finish,
}

impl Paint {
    /// From `0xRRGGBB` in sRGB, decoded by a cubic that is within 0.002 of the exact curve.
    pub const fn new(rgb: u32, finish: Finish) -> Self {
        const fn linear(byte: u8) -> f32 {
            let encoded = byte as f32 / 255.0;
            encoded * (encoded * (encoded * 0.305_306 + 0.682_171) + 0.012_523)
        }
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self { color: Vec3::new(linear(red), linear(green), linear(blue)), finish }
    }

    pub const fn matte(rgb: u32) -> Self {
        Self::new(rgb, Finish::Matte)
    }

    pub fn scaled(self, brightness: f32) -> Self {
        Self { color: (self.color * brightness).min(Vec3::ONE), ..self }
    }

    /// Lighter or darker by up to `spread`, as no two tiles or leaves are alike.
    pub fn varied(self, spread: f32, random: &mut Random) -> Self {
        self.scaled(random.between(1.0 - spread, 1.0 + spread))
    }
}
