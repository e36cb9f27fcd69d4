//! Which way one-sided surfaces face.

use glam::{DMat3, DMat4, DVec4, Vec3, Vec4Swizzles};

use crate::{Instance, Mesh, Scene, normals};

/// A mesh that encloses less than this share of its box is a sheet, and has no inside.
const LEAST_ENCLOSED: f64 = 0.05;

impl Scene {
    /// Makes every material [double-sided](crate::Material::double_sided), for a file whose triangles face the
    /// wrong way, or whose single walls and roofs should stop light from behind.
    pub fn make_two_sided(&mut self) {
        self.materials.iter_mut().for_each(|material| material.double_sided = true);
    }

    pub(crate) fn is_one_sided(&self, mesh: &Mesh) -> bool {
        self.materials.get(mesh.material).is_some_and(|material| !material.double_sided)
    }

    /// Whether a camera is behind all of an instance's triangles, and they are one-sided.
    pub(crate) fn shows_only_backs(&self, instance: &Instance, clip_from_world: DMat4) -> bool {
        let (mesh, is_mirrored) = (&self.meshes[instance.mesh], instance.is_mirrored());
        let clip_from_object = clip_from_world * instance.world_from_object.as_dmat4();
        let clip = |corner: u32| project(clip_from_object, mesh.positions[corner as usize].into());
        self.is_one_sided(mesh) && mesh.triangles.iter().all(|it| shows_back(it.map(clip), is_mirrored))
    }
}

pub(crate) fn project(clip_from_object: DMat4, point: Vec3) -> DVec4 {
    clip_from_object * point.as_dvec3().extend(1.0)
}

/// Whether the eye is behind a clip-space triangle. With no division by w, a corner may lie behind the eye.
pub(crate) fn shows_back([a, b, c]: [DVec4; 3], is_mirrored: bool) -> bool {
    let anticlockwise = DMat3::from_cols(a.xyw(), b.xyw(), c.xyw()).determinant();
    if is_mirrored { anticlockwise > 0.0 } else { anticlockwise < 0.0 }
}

/// Whether a mesh's fronts face its middle, as those of a room or a sky dome do: its signed volume is negative.
pub(crate) fn faces_inward(mesh: &Mesh) -> bool {
    let bounds = mesh.bounds();
    let cone = |&triangle: &[u32; 3]| {
        let from_middle = Vec3::from(mesh.positions[triangle[0] as usize]) - bounds.center();
        normals::area_normal(&mesh.positions, triangle).dot(from_middle.as_dvec3()) / 6.0
    };
    mesh.triangles.iter().map(cone).sum::<f64>()
        < -LEAST_ENCLOSED * bounds.size().as_dvec3().element_product()
}
