//! Gathers models and lights into a scene.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use glam::{Mat4, Vec3, vec3};

use super::{
    model::Model,
    paint::{Finish, Paint},
};
use crate::{Camera, Instance, Light, LightKind, Mesh, Scene};

/// The colour of a filament lamp.
pub const WARM: Vec3 = vec3(1.0, 0.76, 0.5);

/// A scene being built.
pub struct Stage {
    pub scene: Scene,
    materials: BTreeMap<Finish, usize>,
}

/// A model that is in the scene, ready to be placed any number of times.
pub struct Prop {
    name: Arc<str>,
    meshes: Range<usize>,
}

impl Stage {
    /// Starts with a square ground at y = 0 that stretches `reach` each way from the origin.
    pub fn new(reach: f32, ground: Paint) -> Self {
        let mut stage = Self { scene: Scene::default(), materials: BTreeMap::new() };
        let (corner, side) = (vec3(-reach, 0.0, -reach), 2.0 * reach);
        stage.build("ground", |model| model.panel(corner, Vec3::Z * side, Vec3::X * side, ground));
        stage
    }

    pub fn prop(&mut self, name: &str, build: impl FnOnce(&mut Model)) -> Prop {
        let mut model = Model::default();
        build(&mut model);
        let first = self.scene.meshes.len();
        for (finish, mesh) in model.meshes {
            let material = *self.materials.entry(finish).or_insert_with(|| {
                self.scene.materials.push(finish.material());
                self.scene.materials.len() - 1
            });
            self.scene.meshes.push(Mesh { material, ..mesh });
        }
        Prop { name: name.into(), meshes: first..self.scene.meshes.len() }
    }

    pub fn place(&mut self, prop: &Prop, world_from_object: Mat4) {
        let node = self.scene.instances.last().map_or(0, |last| last.node + 1);
        let instance = |mesh| Instance { mesh, world_from_object, node, name: Arc::clone(&prop.name) };
        self.scene.instances.extend(prop.meshes.clone().map(instance));
    }

    /// Adds a model that is built in world space and appears once.
    pub fn build(&mut self, name: &str, build: impl FnOnce(&mut Model)) {
        let prop = self.prop(name, build);
        self.place(&prop, Mat4::IDENTITY);
    }

    /// Adds the lights and a camera whose vertical field of view is in degrees.
    pub fn finish(self, lights: Vec<Light>, eye: Vec3, target: Vec3, degrees: f32) -> Scene {
        Scene { lights, cameras: vec![Camera::looking_at(eye, target, degrees.to_radians())], ..self.scene }
    }
}

/// An afternoon sun whose light travels along `direction`.
pub fn sun(direction: Vec3) -> Light {
    Light {
        name: "sun".into(),
        kind: LightKind::Sun,
        position: Vec3::ZERO,
        direction: direction.normalize(),
        color: vec3(1.0, 0.9, 0.74),
        intensity: 60_000.0,
        range: None,
        size: 0.0,
    }
}

/// A warm point light of `intensity` candela.
pub fn lamp(position: Vec3, intensity: f32, range: f32) -> Light {
    let (name, kind) = ("lamp".into(), LightKind::Point);
    Light {
        name,
        kind,
        position,
        direction: Vec3::NEG_Y,
        color: WARM,
        intensity,
        range: Some(range),
        size: 0.0,
    }
}

/// Makes a lamp a level rectangle that shines at `target`.
pub fn rect(lamp: Light, target: Vec3, sides: [f32; 2]) -> Light {
    let direction = (target - lamp.position).normalize();
    Light {
        name: "rect".into(),
        kind: LightKind::level_rect(direction, sides.into()),
        direction,
        range: None,
        ..lamp
    }
}

/// Narrows a lamp to a cone about `target`, with a half-angle in degrees.
pub fn spot(lamp: Light, target: Vec3, degrees: f32) -> Light {
    let outer_angle = degrees.to_radians();
    let kind = LightKind::Spot { inner_angle: 0.6 * outer_angle, outer_angle };
    Light { name: "spot".into(), kind, direction: (target - lamp.position).normalize(), ..lamp }
}
