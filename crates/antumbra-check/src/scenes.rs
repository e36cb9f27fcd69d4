//! The built-in `shapes`, under each kind of light, under a cut-out and under glass.

use antumbra_scene::{AlphaMode, Instance, Light, LightKind, Material, Mesh, Scene, Texture, Wrap, builtin};
use glam::{Mat4, Vec3, vec2, vec3};

/// A box, a thin slab, a fine and a coarse sphere, and poles down to less than a texel.
pub fn sun() -> Scene {
    builtin::scene("shapes").expect("it is built in")
}

/// A sun wide enough for penumbras of several pixels.
pub fn wide_sun() -> Scene {
    relit(|sun| Light { size: 0.25, ..sun })
}

/// A lamp among the casters, whose shadows cross the seams of a cube.
pub fn point() -> Scene {
    relit(|sun| Light { kind: LightKind::Point, position: vec3(-0.6, 3.2, -0.8), ..sun })
}

pub fn spot() -> Scene {
    let (kind, position) = (LightKind::Spot { inner_angle: 0.0, outer_angle: 0.8 }, vec3(-5.0, 7.0, -2.0));
    relit(|sun| Light { kind, position, direction: -position.normalize(), ..sun })
}

/// A softbox, wide enough to be split into sublights.
pub fn rectangle() -> Scene {
    let position = vec3(-5.0, 7.0, -2.0);
    let direction = -position.normalize();
    relit(|sun| Light { kind: LightKind::level_rect(direction, vec2(3.0, 1.0)), position, direction, ..sun })
}

pub fn sky() -> Scene {
    relit(|_| Light::sky_among(&[]))
}

fn relit(change: impl Fn(Light) -> Light) -> Scene {
    let mut scene = sun();
    scene.lights = scene.lights.into_iter().map(change).collect();
    scene
}

/// An opaque sheet above the view. It is the last mesh, so its shadow needs the scene's very last vertex.
pub fn awning() -> Scene {
    with_sheet(sun(), Material::default())
}

/// That sheet as a lattice, whose holes are in its texture alone.
pub fn lattice() -> Scene {
    let mut scene = sun();
    let alpha = |x: u32, y: u32| if x % 16 < 6 || y % 32 < 8 { u8::MAX } else { 0 };
    let texels = (0..64 * 64).map(|index| [255, 255, 255, alpha(index % 64, index / 64)]).collect();
    let texture = Some(scene.textures.len());
    scene.textures.push(Texture::new([64, 64], texels, [Wrap::Repeat; 2]));
    with_sheet(scene, Material { texture, alpha: AlphaMode::Mask(0.5), ..Default::default() })
}

/// That sheet as stained glass, in squares of four colours.
pub fn window() -> Scene {
    let mut scene = sun();
    let texels = vec![[255, 90, 60, 255], [70, 230, 110, 255], [80, 120, 255, 255], [255, 240, 40, 255]];
    let texture = Some(scene.textures.len());
    scene.textures.push(Texture { nearest: true, ..Texture::new([2, 2], texels, [Wrap::Clamp; 2]) });
    with_sheet(scene, Material { texture, transmission: 1.0, ..Default::default() })
}

fn with_sheet(mut scene: Scene, material: Material) -> Scene {
    let uvs = vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    let shadow_corner = vec3(2.0, 0.0, -2.0);
    scene.instances.push(Instance {
        mesh: scene.meshes.len(),
        world_from_object: Mat4::from_translation(shadow_corner - 12.0 * scene.lights[0].direction),
        ..Default::default()
    });
    scene.meshes.push(Mesh {
        positions: uvs.iter().map(|&[u, v]| [3.5 * u, 0.0, 4.0 * v]).collect(),
        normals: vec![Vec3::Y.into(); 4],
        uvs,
        triangles: vec![[0, 2, 1], [1, 2, 3]],
        material: scene.materials.len(),
        ..Default::default()
    });
    scene.materials.push(material);
    scene
}
