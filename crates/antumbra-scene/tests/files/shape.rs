//! A scene's geometry, in forms that are easy to compare.

use antumbra_scene::Scene;
use glam::Vec3;

/// Every drawn triangle's corners, in world space.
pub fn triangles(scene: &Scene) -> Vec<[Vec3; 3]> {
    let of_instances = scene.instances.iter().flat_map(|instance| {
        let mesh = &scene.meshes[instance.mesh];
        let place =
            |index| instance.world_from_object.transform_point3(mesh.positions[index as usize].into());
        mesh.triangles.iter().map(move |triangle| triangle.map(place))
    });
    of_instances.collect()
}

/// For each triangle, its area as seen from +Z: negative if it faces away.
pub fn areas(scene: &Scene) -> Vec<f32> {
    triangles(scene).iter().map(|&[a, b, c]| (b - a).cross(c - a).z / 2.0).collect()
}

#[track_caller]
pub fn assert_near(found: impl Into<Vec3>, expected: impl Into<Vec3>) {
    let (found, expected) = (found.into(), expected.into());
    assert!(found.abs_diff_eq(expected, 1e-4), "{found} should be {expected}");
}

#[track_caller]
pub fn assert_bounds(scene: &Scene, min: [f32; 3], max: [f32; 3]) {
    assert_near(scene.bounds().min, min);
    assert_near(scene.bounds().max, max);
}
