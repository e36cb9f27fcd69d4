//! The scene as rays see it: one hierarchy for each mesh, and one over their instances.

use std::{
    ops::ControlFlow::{self, Break, Continue},
    sync::Arc,
};

use antumbra_scene::{Bounds, Instance, Mesh, Scene};
use glam::{DAffine3, Mat4, Vec3};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::{
    bvh::Bvh,
    material::{solidity, transmittance},
    ray::{Crossing, Ray, RaySpace},
    surface::Surface,
};

/// A scene prepared for ray tracing. Make a new one after posing the scene.
pub struct Tracer<'a> {
    pub(crate) scene: &'a Scene,
    placements: Bvh<Placement>,
}

struct Placement {
    instance: usize,
    shape: Arc<Bvh<Triangle>>,
    shape_from_world: DAffine3,
    /// Whether a mirroring transform is baked into the shape, which makes its fronts clockwise.
    is_reversed: bool,
}

/// The end of a ray that a one-sided triangle must face to be hit.
#[derive(Clone, Copy, PartialEq)]
enum Facing {
    /// Where the camera is.
    Origin,
    /// Where the light is.
    End,
}

struct Triangle {
    corners: [Vec3; 3],
    index: u32,
}

/// A crossing of one triangle of one instance.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub instance: &'a Instance,
    pub mesh: &'a Mesh,
    pub triangle: u32,
    pub crossing: Crossing,
}

impl Hit<'_> {
    /// The values of a vertex attribute at the triangle's corners.
    pub fn corners<T: Copy, V: From<T>>(&self, attribute: &[T]) -> [V; 3] {
        self.mesh.triangles[self.triangle as usize].map(|index| attribute[index as usize].into())
    }
}

impl<'a> Tracer<'a> {
    /// Builds the hierarchies, on all cores. Instances share their mesh's.
    pub fn new(scene: &'a Scene) -> Self {
        let shapes: Vec<_> =
            scene.meshes.par_iter().map(|mesh| (shape(mesh, Mat4::IDENTITY), mesh.bounds())).collect();
        let boxes = scene.instances.iter().map(|each| world_box(shapes[each.mesh].1, each.world_from_object));
        let placements = Bvh::new(boxes, 1, |instance| {
            let Instance { mesh, world_from_object, .. } = scene.instances[instance];
            let (shape, shape_from_world, is_reversed) = match inverse(world_from_object) {
                Some(object_from_world) => (Arc::clone(&shapes[mesh].0), object_from_world, false),
                // A mesh squashed flat still casts a shadow, but no ray can be taken into its space.
                None => (
                    shape(&scene.meshes[mesh], world_from_object),
                    DAffine3::IDENTITY,
                    scene.instances[instance].is_mirrored(),
                ),
            };
            Placement { instance, shape, shape_from_world, is_reversed }
        });
        Self { scene, placements }
    }

    /// The first surface along a camera ray that is at least half solid.
    pub(crate) fn surface(&self, ray: &Ray) -> Option<Surface<'a>> {
        let mut nearest = None;
        self.each_hit(ray, Facing::Origin, |hit, end| {
            if solidity(self.scene, &hit) < 0.5 {
                return Continue(end);
            }
            nearest = Some(hit);
            Continue(hit.crossing.t)
        });
        nearest.map(|hit| Surface::new(hit, ray))
    }

    /// Along a camera ray and from near to far: each pane of glass, and then any other surface that is seen.
    pub(crate) fn layers(&self, ray: &Ray) -> SmallVec<[Hit<'a>; 4]> {
        let (mut hits, mut last) = (SmallVec::<[Hit; 4]>::new(), ray.end);
        self.each_hit(ray, Facing::Origin, |hit, _| {
            if self.scene.materials[hit.mesh.material].is_glass() {
                hits.push(hit);
            } else if solidity(self.scene, &hit) >= 0.5 {
                last = hit.crossing.t;
                hits.push(hit);
            }
            Continue(last)
        });
        hits.retain(|hit| hit.crossing.t <= last);
        hits.sort_by(|a, b| a.crossing.t.total_cmp(&b.crossing.t));
        hits
    }

    /// The share of each colour of light that gets from the end of a ray to its origin.
    pub(crate) fn transmittance(&self, ray: &Ray) -> Vec3 {
        let mut share = Vec3::ONE;
        self.each_hit(ray, Facing::End, |hit, end| {
            share *= transmittance(self.scene, &hit);
            if share.max_element() > 0.0 { Continue(end) } else { Break(()) }
        });
        share
    }

    /// Calls `visit` with each hit before the ray's end, which it may bring closer.
    fn each_hit(
        &self,
        ray: &Ray,
        facing: Facing,
        mut visit: impl FnMut(Hit<'a>, f64) -> ControlFlow<(), f64>,
    ) {
        let _ = self.placements.walk(ray, |placement, end| {
            let ray = Ray { end, ..ray.transformed(&placement.shape_from_world) };
            let space = RaySpace::new(&ray);
            placement.shape.walk(&ray, |triangle, end| {
                let Some(crossing) = space.cross(&triangle.corners, end) else { return Continue(end) };
                let instance = &self.scene.instances[placement.instance];
                let mesh = &self.scene.meshes[instance.mesh];
                let faces_origin = crossing.is_anticlockwise != placement.is_reversed;
                if faces_origin != (facing == Facing::Origin)
                    && !self.scene.materials[mesh.material].double_sided
                {
                    return Continue(end);
                }
                visit(Hit { instance, mesh, triangle: triangle.index, crossing }, end)
            })
        });
    }
}

fn shape(mesh: &Mesh, shape_from_object: Mat4) -> Arc<Bvh<Triangle>> {
    let corner = |index: u32| shape_from_object.transform_point3(mesh.positions[index as usize].into());
    let boxes = mesh.triangles.iter().map(|triangle| triangle.map(corner).into_iter().collect());
    Arc::new(Bvh::new(boxes, 2, |index| Triangle {
        corners: mesh.triangles[index].map(corner),
        index: index as u32,
    }))
}

/// The inverse, unless the transform is flat to within its own precision.
fn inverse(transform: Mat4) -> Option<DAffine3> {
    let transform = DAffine3::from_mat4(transform.as_dmat4());
    let linear = transform.matrix3;
    let volume_if_square = linear.x_axis.length() * linear.y_axis.length() * linear.z_axis.length();
    (linear.determinant().abs() > f64::from(f32::EPSILON) * volume_if_square).then(|| transform.inverse())
}

/// A box around an instance, grown by the rounding of its own computation.
fn world_box(object: Bounds, world_from_object: Mat4) -> Bounds {
    let magnitude = world_from_object.abs().transform_point3(object.min.abs().max(object.max.abs()));
    let slack = 4.0 * f32::EPSILON * magnitude;
    let world = object.transformed(world_from_object);
    Bounds { min: world.min - slack, max: world.max + slack }
}
