//! Moves a scene that is far from zero there, and turns its up axis to +Y.

use glam::{DVec3, Mat4, Vec3};

use super::json;
use crate::animation::Rig;
use crate::load::budget::check_range;
use crate::load::error::Warnings;
use crate::{FileSpace, Mesh, Scene, Up};

/// Poses a scene at rest, with everything in it still attached to the `rig`, and returns its space.
pub(super) fn place(scene: &mut Scene, rig: &mut Rig, up: Up) -> FileSpace {
    rig.apply(&rig.skeleton.nodes, scene);
    let boxes =
        scene.instances.iter().zip(scene.instance_bounds()).filter(|(instance, _)| instance.has_area());
    let points = boxes.flat_map(|(_, bounds)| [bounds.min, bounds.center(), bounds.max]).map(Vec3::as_dvec3);
    let space = FileSpace::around(3 * scene.instances.len(), points, up);

    if space.origin != DVec3::ZERO {
        let offsets: Vec<Vec3> = scene.meshes.iter_mut().map(center).collect();
        for (attachment, node_from_object) in &mut rig.instances {
            *node_from_object *= Mat4::from_translation(offsets[scene.instances[attachment.index].mesh]);
        }
    }
    if space != FileSpace::default() {
        rig.skeleton.world_from_file = space.scene_from_file();
        rig.apply(&rig.skeleton.nodes, scene);
    }
    space
}

/// The centre of `CESIUM_RTC`, which translates the whole scene, or zero.
pub(super) fn declared_origin(root: &json::Root, warnings: &mut Warnings) -> DVec3 {
    let Some(declared) = &root.extensions.relative_to else { return DVec3::ZERO };
    let read = declared.whole().map(|it| DVec3::from(it.center));
    let read = read.and_then(|center| check_range(center.as_vec3().as_ref(), "its center").map(|()| center));
    warnings.forgive("CESIUM_RTC", read).unwrap_or_default()
}

/// Moves a rigid mesh whose vertices are far from zero there, and returns where it was.
///
/// Turning such vertices in single precision would round each one differently.
fn center(mesh: &mut Mesh) -> Vec3 {
    if mesh.deforms {
        return Vec3::ZERO;
    }
    let points = mesh.positions.iter().map(|&position| Vec3::from(position).as_dvec3());
    let offset = FileSpace::around(mesh.positions.len(), points, Up::Y).origin.as_vec3();
    mesh.positions.iter_mut().for_each(|position| *position = (Vec3::from(*position) - offset).into());
    offset
}
