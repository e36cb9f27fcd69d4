//! The colour and opacity at a hit.

use std::ops::{Add, Mul};

use antumbra_scene::{AlphaMode, Scene, Texture, Wrap};
use glam::{Vec2, Vec3, Vec4};

use crate::tracer::Hit;

/// The share of each colour of light that gets through the surface at a hit.
#[inline]
pub fn transmittance(scene: &Scene, hit: &Hit) -> Vec3 {
    let (opacity, transmission) = (opacity(scene, hit), transmission(scene, hit));
    let tint = if transmission > 0.0 { transmission * base_color(scene, hit).truncate() } else { Vec3::ZERO };
    1.0 - opacity + opacity * tint
}

/// The share of the surface at a hit that is there, and is not glass.
#[inline]
pub fn solidity(scene: &Scene, hit: &Hit) -> f32 {
    opacity(scene, hit) * (1.0 - transmission(scene, hit))
}

/// The product of the material's and the texture's transmission.
#[inline]
pub fn transmission(scene: &Scene, hit: &Hit) -> f32 {
    let material = &scene.materials[hit.mesh.material];
    let texel = material.transmission_texture.map(|texture| sample(&scene.textures[texture], uv(hit)));
    material.transmission * texel.map_or(1.0, |texel| texel.x)
}

/// The share of the surface that is there at a hit.
#[inline]
pub fn opacity(scene: &Scene, hit: &Hit) -> f32 {
    match scene.materials[hit.mesh.material].alpha {
        AlphaMode::Opaque => 1.0,
        AlphaMode::Mask(cutoff) => f32::from(base_color(scene, hit).w >= cutoff),
        AlphaMode::Blend => base_color(scene, hit).w.clamp(0.0, 1.0),
    }
}

/// The product of the material's, the texture's and the vertices' linear colour and opacity.
pub fn base_color(scene: &Scene, hit: &Hit) -> Vec4 {
    let material = &scene.materials[hit.mesh.material];
    let mut color = material.base_color;
    if let Some(texture) = material.texture {
        color *= sample(&scene.textures[texture], uv(hit));
    }
    if !hit.mesh.colors.is_empty() {
        color *= interpolate::<_, Vec4>(hit, &hit.mesh.colors);
    }
    color
}

/// The linear colour that the surface gives off at a hit.
pub fn emission(scene: &Scene, hit: &Hit) -> Vec3 {
    let material = &scene.materials[hit.mesh.material];
    let texel = material.emissive_texture.map(|texture| sample(&scene.textures[texture], uv(hit)));
    material.emissive * texel.map_or(Vec3::ONE, Vec4::truncate)
}

fn uv(hit: &Hit) -> Vec2 {
    if hit.mesh.uvs.is_empty() { Vec2::ZERO } else { interpolate(hit, &hit.mesh.uvs) }
}

fn interpolate<T: Copy, V>(hit: &Hit, attribute: &[T]) -> V
where
    V: Copy + From<T> + Add<Output = V> + Mul<f32, Output = V>,
{
    // Written as differences so that a constant attribute stays exact: it may sit right on a cutoff.
    let [a, b, c]: [V; 3] = hit.corners(attribute);
    let weights = hit.crossing.weights.as_vec3();
    a + (b + a * -1.0) * weights.y + (c + a * -1.0) * weights.z
}

/// Reads a texture as a GPU's sampler reads its finest level.
fn sample(texture: &Texture, uv: Vec2) -> Vec4 {
    let [width, height] = texture.size;
    let position = uv * Vec2::new(width as f32, height as f32) - 0.5;
    let position = if texture.nearest { (position + 0.5).floor() } else { position };
    let (first, blend) = (position.floor().as_ivec2().as_i64vec2(), position - position.floor());
    let [left, right] = [0, 1].map(|step| wrap(first.x + step, width, texture.wrap[0]));
    let [top, bottom] = [0, 1].map(|step| wrap(first.y + step, height, texture.wrap[1]) * width as usize);
    let mix = |a: Vec4, b: Vec4, share: f32| a + (b - a) * share;
    let row = |start: usize| {
        mix(decode(texture.texels[start + left]), decode(texture.texels[start + right]), blend.x)
    };
    mix(row(top), row(bottom), blend.y)
}

fn wrap(texel: i64, size: u32, mode: Wrap) -> usize {
    let size = i64::from(size);
    let inside = match mode {
        Wrap::Repeat => texel.rem_euclid(size),
        Wrap::Mirror => texel.rem_euclid(2 * size).min((-1 - texel).rem_euclid(2 * size)),
        Wrap::Clamp => texel.clamp(0, size - 1),
    };
    inside as usize
}

fn decode([red, green, blue, alpha]: [u8; 4]) -> Vec4 {
    let linear = Texture::decode;
    Vec4::new(linear(red), linear(green), linear(blue), f32::from(alpha) / 255.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textures_repeat_mirror_and_clamp() {
        let texels = |mode| (-4..7).map(|texel| wrap(texel, 3, mode)).collect::<Vec<_>>();
        assert_eq!(texels(Wrap::Repeat), [2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0]);
        assert_eq!(texels(Wrap::Mirror), [2, 2, 1, 0, 0, 1, 2, 2, 1, 0, 0]);
        assert_eq!(texels(Wrap::Clamp), [0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2]);
    }

    #[test]
    fn texels_are_blended_in_linear_light() {
        assert!(sample(&two_texels(), Vec2::splat(0.5)).abs_diff_eq(Vec4::new(0.5, 0.2514, 0.0, 0.5), 1e-4));
    }

    #[test]
    fn a_nearest_texture_steps_at_the_edge_between_texels() {
        let texture = Texture { nearest: true, ..two_texels() };
        assert_eq!([0.0, 0.49, 0.51, 1.0].map(|u| sample(&texture, Vec2::splat(u)).w), [0.0, 0.0, 1.0, 1.0]);
    }

    fn two_texels() -> Texture {
        Texture::new([2, 1], vec![[0; 4], [255, 188, 0, 255]], [Wrap::Clamp; 2])
    }
}
