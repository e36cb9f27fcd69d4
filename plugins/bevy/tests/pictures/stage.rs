//! A small scene in Bevy, and the checks that hold its shadows against the truth.

use antumbra_trace::{Measures, Reference};
use bevy::{ecs::world::EntityWorldMut, prelude::*, render::settings::WgpuSettings};
use bevy_antumbra::{AntumbraPlugin, AntumbraSettings, AntumbraStatus, RectShadows, ShadowSource};

use crate::{gltf::Gltf, headless::Headless, truth};

pub const SIZE: [u32; 2] = [256, 160];
/// In percent. Hard edges, which the tracer antialiases exactly, make up most of it.
pub const MOST_ERROR: f64 = 0.5;

pub struct Stage {
    pub bevy: Headless,
    pub camera: Entity,
    pub light: Entity,
    pub ground: Entity,
    last_truth: Option<Reference>,
}

pub fn sun() -> impl Bundle {
    let light = DirectionalLight { shadow_maps_enabled: true, illuminance: 3000.0, ..default() };
    (light, Transform::default().looking_to(Vec3::new(0.6, -0.7, 0.3), Vec3::Y))
}

pub fn point(radius: f32) -> impl Bundle {
    (
        PointLight { shadow_maps_enabled: true, range: 60.0, radius, ..default() },
        Transform::from_xyz(-0.5, 3.0, -0.5),
    )
}

pub fn spot() -> impl Bundle {
    let light = SpotLight {
        shadow_maps_enabled: true,
        range: 60.0,
        inner_angle: 0.69,
        outer_angle: 0.7,
        ..default()
    };
    (light, Transform::from_xyz(-4.0, 6.0, -2.0).looking_at(Vec3::ZERO, Vec3::Y))
}

pub fn eye() -> Transform {
    Transform::from_xyz(1.0, 4.0, 8.0).looking_at(Vec3::new(0.0, 0.3, 0.0), Vec3::Y)
}

/// A ground, and on it a box, a ball and a row of posts.
pub fn yard() -> Vec<(Mesh, Transform)> {
    let turned = Transform::from_xyz(-2.0, 0.7, 0.5).with_rotation(Quat::from_rotation_y(0.4));
    let mut meshes = vec![
        (Plane3d::new(Vec3::Y, Vec2::splat(15.0)).into(), Transform::IDENTITY),
        (Cuboid::from_length(1.4).into(), turned),
        (Sphere::new(0.8).mesh().uv(24, 12), Transform::from_xyz(1.2, 0.9, 1.2)),
    ];
    let post =
        |number| (Cuboid::new(0.16, 1.2, 0.16).into(), Transform::from_xyz(number as f32 - 2.5, 0.6, 3.0));
    meshes.extend((0..5).map(post));
    meshes
}

impl Stage {
    /// The yard, under one light.
    pub fn new(light: impl Bundle) -> Self {
        Self::with(light, |_| {})
    }

    pub fn with(light: impl Bundle, configure: impl FnOnce(&mut App)) -> Self {
        Self::on(default(), light, configure)
    }

    pub fn on(gpu: WgpuSettings, light: impl Bundle, configure: impl FnOnce(&mut App)) -> Self {
        let mut stage = Self::empty(gpu, configure);
        let output = stage.bevy.plain_output();
        stage.camera = stage.world().spawn((Camera3d::default(), eye(), output)).id();
        stage.light = stage.world().spawn(light).id();
        stage.ground = Vec::from_iter(yard().into_iter().map(|(mesh, place)| stage.add(mesh, place)))[0];
        stage.run_until(|stage| stage.status().source() != ShadowSource::Starting);
        stage.settle();
        stage
    }

    /// A file as Bevy loads it, seen with Bevy's default multisampling.
    pub fn load(file: &Gltf) -> Self {
        Self::load_with(file, |_| {})
    }

    pub fn load_with(file: &Gltf, configure: impl FnOnce(&mut App)) -> Self {
        let mut stage = Self::empty(default(), configure);
        let scene = stage.world().load_asset(GltfAssetLabel::Scene(0).from_asset(file.write()));
        stage.world().spawn(WorldAssetRoot(scene));
        stage.run_until(|stage| {
            stage.status().source() != ShadowSource::Starting && stage.find("camera").is_some()
        });
        let (camera, output) = (stage.find("camera").unwrap(), stage.bevy.plain_output());
        stage
            .edit(camera)
            .insert(output)
            .insert(Msaa::default())
            .get_mut::<Projection>()
            .unwrap()
            .set_changed();
        (stage.camera, stage.light) = (camera, stage.child_of("light"));
        stage.set_shadows(true);
        stage.settle();
        stage
    }

    fn empty(gpu: WgpuSettings, configure: impl FnOnce(&mut App)) -> Self {
        let bevy = Headless::new(SIZE, gpu, |app| {
            configure(app.add_plugins(AntumbraPlugin::default()).insert_resource(GlobalAmbientLight::NONE));
        });
        let [camera, light, ground] = [Entity::PLACEHOLDER; 3];
        Self { bevy, camera, light, ground, last_truth: None }
    }

    fn run_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        let started = std::time::Instant::now();
        while !is_done(self) {
            assert!(started.elapsed().as_secs() < 120, "Bevy's shaders or the scene did not load");
            self.bevy.frame().unwrap();
        }
    }

    fn find(&mut self, name: &str) -> Option<Entity> {
        let world = self.world();
        let mut named = world.query::<(Entity, &Name)>();
        named.iter(world).find(|(_, own)| own.as_str() == name).map(|(entity, _)| entity)
    }

    /// The mesh or the light of a file's node.
    pub fn child_of(&mut self, node: &str) -> Entity {
        let node = self.find(node).unwrap();
        self.edit(node).get::<Children>().unwrap()[0]
    }

    /// Gives an entity a material of another type.
    pub fn replace_material<M: Material>(&mut self, entity: Entity, material: M) -> Handle<M> {
        let material = self.world().add_asset(material);
        self.edit(entity)
            .remove::<MeshMaterial3d<StandardMaterial>>()
            .insert(MeshMaterial3d::<M>(material.clone()));
        material
    }

    pub fn world(&mut self) -> &mut World {
        self.bevy.app.world_mut()
    }

    pub fn edit(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.world().entity_mut(entity)
    }

    pub fn settings(&mut self) -> Mut<'_, AntumbraSettings> {
        self.world().resource_mut()
    }

    pub fn status(&self) -> &AntumbraStatus {
        self.bevy.app.world().resource()
    }

    pub fn add(&mut self, mesh: impl Into<Mesh>, transform: Transform) -> Entity {
        let world = self.world();
        let (mesh, material) = (world.add_asset(mesh.into()), world.add_asset(StandardMaterial::default()));
        world.spawn((Mesh3d(mesh), MeshMaterial3d::<StandardMaterial>(material), transform)).id()
    }

    /// A slab in the air, whose shadow from the sun lies in the open.
    pub fn add_roof(&mut self) -> Entity {
        self.add(Cuboid::new(2.5, 0.1, 2.5), Transform::from_xyz(1.0, 2.0, -2.0))
    }

    pub fn paint(&mut self, entity: Entity, material: StandardMaterial) -> Handle<StandardMaterial> {
        let material = self.world().add_asset(material);
        self.edit(entity).insert(MeshMaterial3d(material.clone()));
        material
    }

    pub fn settle(&mut self) {
        self.bevy.warm_up().unwrap();
    }

    /// The very next frame, as a share of the same frame with no shadows.
    pub fn visibility(&mut self) -> Vec<f32> {
        let shadowed = self.bevy.picture().unwrap();
        self.set_shadows(false);
        let lit = self.bevy.picture().unwrap();
        self.set_shadows(true);
        self.bevy.frame().unwrap();
        shadowed
            .iter()
            .zip(lit)
            .map(|(shadowed, lit)| if lit[1] > 0.0 { shadowed[1] / lit[1] } else { 0.0 })
            .collect()
    }

    pub fn set_shadows(&mut self, on: bool) {
        let light = self.light;
        let mut light = self.edit(light);
        light.get_mut::<DirectionalLight>().into_iter().for_each(|mut light| light.shadow_maps_enabled = on);
        light.get_mut::<PointLight>().into_iter().for_each(|mut light| light.shadow_maps_enabled = on);
        light.get_mut::<SpotLight>().into_iter().for_each(|mut light| light.shadow_maps_enabled = on);
        if !on {
            light.remove::<RectShadows>();
        } else if light.contains::<RectLight>() {
            light.insert(RectShadows);
        }
    }

    pub fn truth(&mut self, size: [u32; 2]) -> Reference {
        let (camera, light) = (self.camera, self.light);
        truth::trace(self.world(), camera, light, size)
    }

    /// Checks the next frame, and that there has been no warning.
    #[track_caller]
    pub fn assert_true(&mut self, case: &str) {
        self.assert_within(case, MOST_ERROR);
        assert_eq!(self.status().warnings(), [""; 0], "{case}");
        assert_eq!(self.status().source(), ShadowSource::Antumbra);
    }

    /// As `assert_true`, and the picture last checked would have failed.
    #[track_caller]
    pub fn assert_follows(&mut self, case: &str) {
        let before = self.last_truth.take().expect("nothing has been checked yet");
        self.assert_true(case);
        let change = self.last_truth.as_ref().unwrap().measure(&before.visibility).error;
        assert!(change > 2.0 * MOST_ERROR, "{case}: the truth changed by only {change:.2}%");
    }

    #[track_caller]
    pub fn assert_within(&mut self, case: &str, most_error: f64) {
        let visibility = self.visibility();
        let size = self.size();
        let truth = self.truth(size);
        assert_close(case, &truth, &visibility, most_error);
        self.last_truth = Some(truth);
    }

    pub fn error(&mut self) -> f64 {
        let visibility = self.visibility();
        self.truth(SIZE).measure(&visibility).error
    }

    fn size(&self) -> [u32; 2] {
        self.bevy.app.world().resource::<Assets<Image>>().get(&self.bevy.target).unwrap().size().into()
    }

    /// The warnings must be one for each of `parts`, and hold it.
    #[track_caller]
    pub fn assert_warnings(&self, parts: &[&str]) {
        let warnings = self.status().warnings();
        let each_once =
            parts.iter().all(|part| warnings.iter().filter(|warning| warning.contains(part)).count() == 1);
        assert!(each_once && warnings.len() == parts.len(), "{warnings:#?}");
    }
}

/// A failure leaves a picture of the errors: red is too bright, and blue too dark.
#[track_caller]
pub fn assert_close(case: &str, truth: &Reference, visibility: &[f32], most_error: f64) {
    let measures @ Measures { error, leak, acne } = truth.measure(visibility);
    let all_lit = truth.measure(&vec![1.0; visibility.len()]).error;
    println!("{case}: {measures:.2?}, of {all_lit:.1}% in shadow");
    assert!(all_lit > 2.0 * most_error, "{case}: the scene has too little shadow to tell");
    if !(error <= most_error && leak.max(acne) <= most_error / 2.0) {
        let path = format!("{}/{}.ppm", env!("CARGO_TARGET_TMPDIR"), case.replace(' ', "-"));
        let head = format!("P6 {} {} 255\n", truth.size[0], truth.size[1]).into_bytes();
        let pixels =
            truth.difference(visibility).into_iter().flat_map(|[red, green, blue, _]| [red, green, blue]);
        std::fs::write(&path, head.into_iter().chain(pixels).collect::<Vec<_>>()).unwrap();
        panic!("{case}: {measures:.2?}; see {path}");
    }
}
