//! A courtyard whose shadows switch between Antumbra's and Bevy's on the space bar. S softens the sun.

use bevy::{core_pipeline::tonemapping::Tonemapping, prelude::*};
use bevy_antumbra::{AntumbraPlugin, AntumbraSettings, AntumbraStatus, SunSize};

#[derive(Component)]
struct Turning;

fn main() -> AppExit {
    App::new()
        .add_plugins(DefaultPlugins)
        .add_plugins(AntumbraPlugin::default())
        .insert_resource(ClearColor(Color::srgb(0.55, 0.7, 0.9)))
        .insert_resource(GlobalAmbientLight {
            color: Color::srgb(0.7, 0.8, 1.0),
            brightness: 300.0,
            ..default()
        })
        .add_systems(Startup, (build_courtyard, add_sun_and_camera))
        .add_systems(Update, (read_keys, show_source, turn))
        .run()
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    mut settings: ResMut<AntumbraSettings>,
    mut sun: Single<&mut SunSize>,
) {
    if keys.just_pressed(KeyCode::Space) {
        settings.enabled = !settings.enabled;
    }
    if keys.just_pressed(KeyCode::KeyS) {
        **sun = if **sun == SunSize::EARTH { SunSize { angular_diameter: 0.06 } } else { SunSize::EARTH };
    }
}

fn show_source(status: Res<AntumbraStatus>, mut window: Single<&mut Window>) {
    if status.is_changed() {
        window.title = format!("Shadows: {:?}. Space switches, and S softens the sun.", status.source());
    }
}

fn turn(time: Res<Time>, mut turning: Single<&mut Transform, With<Turning>>) {
    turning.rotate_y(0.5 * time.delta_secs());
}

fn add_sun_and_camera(mut commands: Commands) {
    commands.spawn((
        DirectionalLight { shadow_maps_enabled: true, illuminance: 6000.0, ..default() },
        SunSize::EARTH,
        Transform::default().looking_to(Vec3::new(0.7, -0.55, 0.35), Vec3::Y),
    ));
    let eye = Transform::from_xyz(7.0, 4.5, 14.0).looking_at(Vec3::new(1.0, 0.5, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::AcesFitted, eye));
}

fn build_courtyard(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let mut paint = |red, green, blue| {
        let base_color = Color::srgb(red, green, blue);
        MeshMaterial3d(materials.add(StandardMaterial { base_color, perceptual_roughness: 0.9, ..default() }))
    };
    let (stone, wood, clay) = (paint(0.8, 0.77, 0.7), paint(0.55, 0.36, 0.2), paint(0.8, 0.35, 0.25));
    let cube = Mesh3d(meshes.add(Cuboid::default()));
    let mut block = |material: &MeshMaterial3d<StandardMaterial>, center: [f32; 3], size: [f32; 3]| {
        commands.spawn((
            cube.clone(),
            material.clone(),
            Transform::from_translation(center.into()).with_scale(size.into()),
        ));
    };
    block(&stone, [0.0, -0.5, 0.0], [200.0, 1.0, 200.0]);
    // A pergola, and a fence that runs into the distance.
    for z in (-6..=1).map(|bay| bay as f32 * 4.0) {
        block(&wood, [-4.0, 1.6, z], [0.2, 3.2, 0.2]);
        block(&wood, [0.0, 1.6, z], [0.2, 3.2, 0.2]);
    }
    for x in [-4.0, 0.0] {
        block(&wood, [x, 3.25, -10.0], [0.15, 0.2, 29.0]);
    }
    for slat in -48..=8 {
        block(&wood, [-2.0, 3.4, slat as f32 * 0.5], [5.0, 0.1, 0.08]);
    }
    for picket in -120..=30 {
        block(&wood, [6.0, 0.5, picket as f32 * 0.25], [0.03, 1.0, 0.08]);
    }
    let ring =
        Transform::from_xyz(0.5, 1.1, 7.0).with_rotation(Quat::from_rotation_x(std::f32::consts::FRAC_PI_2));
    commands.spawn((Mesh3d(meshes.add(Torus::new(0.75, 1.1))), clay, ring, Turning));
}
