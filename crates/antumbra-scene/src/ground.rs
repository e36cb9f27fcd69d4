//! Finding a scene's ground, and making one that the model stands out from.

use glam::{Mat4, Vec3, Vec4};

use crate::animation::transform_normal;
use crate::{Bounds, Instance, Material, Mesh, Scene};

/// The corners of a square around zero, anticlockwise from above as x and z.
pub(crate) const SQUARE: [[f32; 2]; 4] = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
/// The colours that a ground may have, in order of preference: stone, slate blue and sand.
const COLORS: [Vec3; 3] =
    [Vec3::new(0.55, 0.54, 0.5), Vec3::new(0.24, 0.34, 0.46), Vec3::new(0.58, 0.43, 0.24)];
/// Tints this far apart are told apart at any brightness.
const DISTINCT: f32 = 0.1;
/// The most vertices or texels that are looked at for one mesh's colour.
const SAMPLES: usize = 61;

impl Scene {
    /// The index of the instance that is the largest flat mesh facing up, if there is one.
    ///
    /// A mesh is flat if its height is at most a hundredth of its width and of its depth.
    pub fn ground(&self) -> Option<usize> {
        let boxes = self.instance_bounds();
        let mut largest = (None, 0.0);
        for (index, &Instance { mesh, world_from_object, .. }) in self.instances.iter().enumerate() {
            let bounds = boxes[index];
            let size = bounds.size().as_dvec3();
            let upward = |&normal: &[f32; 3]| {
                transform_normal(world_from_object, normal.into()).as_dvec3().normalize_or_zero().y > 0.9
            };
            if is_flat(bounds) && size.x * size.z > largest.1 && self.meshes[mesh].normals.iter().any(upward)
            {
                largest = (Some(index), size.x * size.z);
            }
        }
        largest.0
    }

    /// Adds a level square that reaches `half` each way from `center`.
    pub(crate) fn add_ground(&mut self, center: Vec3, half: f32) {
        let base_color = self.ground_color().extend(1.0);
        self.instances.push(Instance {
            mesh: self.meshes.len(),
            world_from_object: Mat4::from_translation(center),
            node: self.instances.iter().map(|instance| instance.node.saturating_add(1)).max().unwrap_or(0),
            name: "ground".into(),
        });
        self.meshes.push(Mesh {
            positions: SQUARE.map(|[x, z]| [x * half, 0.0, z * half]).into(),
            normals: vec![[0.0, 1.0, 0.0]; 4],
            triangles: vec![[0, 1, 2], [0, 2, 3]],
            material: self.materials.len(),
            ..Mesh::default()
        });
        self.materials.push(Material { base_color, ..Material::default() });
    }

    /// The first colour whose tint no mesh has, or else the one farthest from them all.
    ///
    /// Brightness cannot set a model apart: some slope of it always takes the light as the ground does.
    fn ground_color(&self) -> Vec3 {
        let tint = |color: Vec3| color / color.element_sum();
        let tints: Vec<Vec3> = self.meshes.iter().map(|mesh| tint(self.mean_color(mesh))).collect();
        // Black has no tint, and `min` passes over its NaN.
        let apart = |color: &Vec3| tints.iter().map(|it| it.distance(tint(*color))).fold(DISTINCT, f32::min);
        COLORS.into_iter().rev().max_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(COLORS[0])
    }

    /// Roughly, a mesh's linear colour.
    fn mean_color(&self, mesh: &Mesh) -> Vec3 {
        let material = &self.materials[mesh.material];
        let texels = material.texture.map_or(&[][..], |texture| &self.textures[texture].texels);
        let linear = |texel: [u8; 4]| (Vec4::from(texel.map(f32::from)) / 255.0).powf(2.2);
        (material.base_color * mean(texels, linear) * mean(&mesh.colors, Vec4::from)).truncate()
    }
}

/// The mean of some of the `items`' colours, or white if there are none.
fn mean<T: Copy>(items: &[T], color: impl Fn(T) -> Vec4) -> Vec4 {
    let some = items.iter().step_by(items.len() / SAMPLES + 1).map(|&item| color(item));
    let count = some.len() as f32;
    if items.is_empty() { Vec4::ONE } else { some.sum::<Vec4>() / count }
}

pub(crate) fn is_flat(bounds: Bounds) -> bool {
    let size = bounds.size();
    size.y <= 0.01 * size.x.min(size.z)
}

/// Just under the model, so that a floor of its own stays in front. A model that is all floor floats.
pub(crate) fn ground_level(bounds: Bounds) -> f32 {
    let extent = bounds.size().max_element();
    let gap = extent * if bounds.size().y < 1e-3 * extent { 0.12 } else { 5e-4 };
    (bounds.min.y - gap).next_down()
}
