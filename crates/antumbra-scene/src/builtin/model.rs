//! Builds meshes from simple solids. Triangles wind counter-clockwise seen from outside.

use std::{
    collections::BTreeMap,
    f32::consts::{PI, TAU},
};

use glam::{Mat4, Quat, Vec2, Vec3, vec2, vec3};

use super::paint::{Finish, Paint};
use crate::Mesh;

/// A position, and a turn about the vertical in radians.
pub fn at(position: Vec3, turn: f32) -> Mat4 {
    Mat4::from_rotation_translation(Quat::from_rotation_y(turn), position)
}

/// The middles of `count` equal parts of 0..1.
pub fn spread(count: u32) -> impl Iterator<Item = f32> {
    (0..count).map(move |index| (index as f32 + 0.5) / count as f32)
}

/// One object, as a mesh for each finish.
#[derive(Default)]
pub struct Model {
    pub meshes: BTreeMap<Finish, Mesh>,
    model_from_part: Mat4,
}

impl Model {
    /// Builds a part in its own space. The transform must neither scale nor mirror.
    pub fn part(&mut self, transform: Mat4, build: impl FnOnce(&mut Self)) {
        let outer = self.model_from_part;
        self.model_from_part = outer * transform;
        build(self);
        self.model_from_part = outer;
    }

    /// A flat convex polygon. One of foliage or stained glass has four corners, and shows the whole texture.
    pub fn face(&mut self, corners: &[Vec3], paint: Paint) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let fan = (2..corners.len() as u32).map(|index| [0, index - 1, index]);
        let mesh = self.append(corners.iter().map(|&corner| (corner, normal)), fan, paint);
        if matches!(paint.finish, Finish::Foliage | Finish::Stained) {
            mesh.uvs.extend([[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]]);
        }
    }

    /// A parallelogram that faces along `u × v`.
    pub fn panel(&mut self, corner: Vec3, u: Vec3, v: Vec3, paint: Paint) {
        self.face(&[corner, corner + u, corner + u + v, corner + v], paint);
    }

    /// A box that stands on the middle of its base.
    pub fn block(&mut self, base: Vec3, size: Vec3, paint: Paint) {
        let least = base - size * vec3(0.5, 0.0, 0.5);
        let [x, y, z] = Vec3::AXES.map(|axis| axis * size);
        for (u, v, depth) in [(x, y, z), (y, z, x), (z, x, y)] {
            self.panel(least, v, u, paint);
            self.panel(least + depth, u, v, paint);
        }
    }

    /// A smooth open tube, with a radius at each end.
    pub fn rod(&mut self, from: Vec3, to: Vec3, radii: [f32; 2], sides: u32, paint: Paint) {
        let (axis, length) = (to - from).normalize_and_length();
        let along = Mat4::from_rotation_translation(Quat::from_rotation_arc(Vec3::Y, axis), from);
        self.part(along, |rod| rod.lathe(Vec3::ZERO, &[[radii[0], 0.0], [radii[1], length]], sides, paint));
    }

    /// A thin tube along `path`, which takes 0 to 1.
    pub fn wire(&mut self, path: impl Fn(f32) -> Vec3, pieces: u32, radius: f32, paint: Paint) {
        for piece in 0..pieces {
            let [from, to] = [piece, piece + 1].map(|end| path(end as f32 / pieces as f32));
            self.rod(from, to, [radius; 2], 4, paint);
        }
    }

    /// Turns a profile of `[radius, height]`, listed upward, about the vertical. Its corners stay sharp.
    pub fn lathe(&mut self, base: Vec3, profile: &[[f32; 2]], sides: u32, paint: Paint) {
        for pair in profile.windows(2) {
            let (low, high) = (Vec2::from(pair[0]), Vec2::from(pair[1]));
            let normal = (low - high).perp().normalize();
            self.revolve(base, &[(low, normal), (high, normal)], sides, paint);
        }
    }

    /// A smooth sphere with `sides` around its equator.
    pub fn ball(&mut self, center: Vec3, radius: f32, sides: u32, paint: Paint) {
        let rings = sides.div_ceil(2);
        let ring = |index: u32| {
            let angle = PI * index as f32 / rings as f32;
            let normal = vec2(if index == rings { 0.0 } else { angle.sin() }, -angle.cos());
            (normal * radius, normal)
        };
        self.revolve(center, &(0..=rings).map(ring).collect::<Vec<_>>(), sides, paint);
    }

    /// Joins rings, each a point and a normal in the plane of radius and height.
    fn revolve(&mut self, base: Vec3, rings: &[(Vec2, Vec2)], sides: u32, paint: Paint) {
        let vertices = rings.iter().flat_map(|&(point, normal)| {
            spread(sides).map(move |turn| {
                let (sin, cos) = (TAU * turn).sin_cos();
                let turned = |flat: Vec2| vec3(flat.x * sin, flat.y, flat.x * cos);
                (base + turned(point), turned(normal))
            })
        });
        let triangles = (0..(rings.len() as u32 - 1) * sides).flat_map(|low| {
            let ring = (low / sides) as usize;
            let next = low - low % sides + (low + 1) % sides;
            // A ring on the axis is a single point, where one triangle of each pair has no area.
            let lower = (rings[ring].0.x > 0.0).then_some([low, next, next + sides]);
            let upper = (rings[ring + 1].0.x > 0.0).then_some([low, next + sides, low + sides]);
            lower.into_iter().chain(upper)
        });
        self.append(vertices, triangles, paint);
    }

    fn append(
        &mut self,
        vertices: impl Iterator<Item = (Vec3, Vec3)>,
        triangles: impl Iterator<Item = [u32; 3]>,
        paint: Paint,
    ) -> &mut Mesh {
        let mesh = self.meshes.entry(paint.finish).or_default();
        let first = mesh.positions.len() as u32;
        mesh.triangles.extend(triangles.map(|triangle| triangle.map(|index| first + index)));
        for (position, normal) in vertices {
            mesh.positions.push(self.model_from_part.transform_point3(position).into());
            mesh.normals.push(self.model_from_part.transform_vector3(normal).into());
            mesh.colors.push(paint.color.extend(1.0).into());
        }
        mesh
    }
}
