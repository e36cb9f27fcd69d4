//! A point on a surface, and where rays may safely leave it.

use antumbra_scene::Look;
use glam::{DAffine3, DMat3, DVec3, Vec3};

use crate::{ray::Ray, tracer::Hit};

/// What a camera ray met, in world space.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub hit: Hit<'a>,
    pub position: DVec3,
    /// The triangle's own unit normal, on the side that was seen.
    pub normal: DVec3,
    /// How far along the normal a ray must start to be clear of this surface.
    pub clearance: f64,
}

impl<'a> Surface<'a> {
    pub fn new(hit: Hit<'a>, ray: &Ray) -> Self {
        let world_from_object = world_from_object(&hit);
        let object = hit.corners(&hit.mesh.positions).map(Vec3::as_dvec3);
        let [a, b, c] = object.map(|corner| world_from_object.transform_point3(corner));
        let normal = (b - a).cross(c - a).normalize_or(ray.direction.normalize());
        let normal = if normal.dot(ray.direction) > 0.0 { -normal } else { normal };

        // The scene is stored in single precision, so surfaces meant to coincide (a face and its back, a decal
        // and its wall) differ by the rounding of their corners and transforms: half an epsilon of each term
        // of `matrix * corner + translation`, for each of the two. Only the part along the normal matters.
        let farthest = object[0].abs().max(object[1].abs()).max(object[2].abs());
        let terms = 2.0 * (world_from_object.matrix3.abs() * farthest) + world_from_object.translation.abs();
        let storage = f64::from(f32::EPSILON) * terms.dot(normal.abs());
        // The next ray's own arithmetic is a few dozen double-precision steps on numbers of this size.
        let arithmetic = 64.0 * f64::EPSILON * terms.element_sum();

        let position = DMat3::from_cols(a, b, c) * hit.crossing.weights;
        Self { hit, position, normal, clearance: storage + arithmetic }
    }

    /// Where rays that leave the surface start.
    pub fn origin(&self) -> DVec3 {
        self.position + self.normal * self.clearance
    }

    /// The surface that the vertex normals describe: its unit normal, and where rays that leave it start.
    ///
    /// Starting on the flat triangle would show a coarse mesh's facets at the terminator. The point is lifted
    /// to the corners' tangent planes: Hanika, "Hacking the Shadow Terminator", Ray Tracing Gems II.
    pub fn smoothed(&self) -> (DVec3, DVec3) {
        let hit = &self.hit;
        let world_from_object = world_from_object(hit);
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = world_from_object.matrix3;
        let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let (corners, normals): ([Vec3; 3], [Vec3; 3]) =
            (hit.corners(&hit.mesh.positions), hit.corners(&hit.mesh.normals));
        let (mut smooth, mut origin) = (DVec3::ZERO, self.origin());
        for ((corner, normal), weight) in corners.iter().zip(normals).zip(hit.crossing.weights.to_array()) {
            let normal = (cofactors * normal.as_dvec3()).normalize_or(self.normal);
            let normal = if normal.dot(self.normal) < -f64::from(Look::EDGE_ON) { -normal } else { normal };
            let depth = (world_from_object.transform_point3(corner.as_dvec3()) - self.position).dot(normal);
            smooth += weight * normal;
            origin += weight * depth.max(0.0) * normal;
        }
        (smooth.normalize_or(self.normal), origin)
    }
}

fn world_from_object(hit: &Hit) -> DAffine3 {
    DAffine3::from_mat4(hit.instance.world_from_object.as_dmat4())
}
