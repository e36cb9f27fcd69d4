//! Rectangles and the sky, against the tracer.

use bevy::{asset::uuid_handle, prelude::*, render::render_resource::AsBindGroup, shader::ShaderRef};
use bevy_antumbra::{RectShadows, SkyShadows};

use crate::{
    stage::{MOST_ERROR, SIZE, Stage, assert_close},
    truth::TracedWith,
    version::add_shader,
};

const OF_RECT: Handle<Shader> = uuid_handle!("3c9b52d7-64a1-4f0e-8d35-a7e1c40b9f26");
/// Where Bevy keeps the only rectangle.
const RECT: &str = if cfg!(bevy_0_20) { "clustered_lights.data[0]" } else { "lights.rect_lights[0]" };
/// More than a sky takes to settle.
const SKY_FRAMES: usize = 40;

/// Shows the factor that the plug-in gives to a rectangle's light, also where Bevy lacks `area_light_luts`.
#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct RectVisibility {}

impl Material for RectVisibility {
    fn fragment_shader() -> ShaderRef {
        OF_RECT.into()
    }
}

fn green(stage: &mut Stage) -> Vec<f32> {
    stage.bevy.picture().unwrap().iter().map(|pixel| pixel[1]).collect()
}

fn tube() -> impl Bundle {
    let place = Transform::from_xyz(-2.0, 4.0, -2.0).looking_at(Vec3::ZERO, Vec3::Y);
    (RectLight { width: 3.0, height: 0.5, range: 60.0, ..default() }, RectShadows, place)
}

/// Only this version is built with `area_light_luts`.
#[cfg(bevy_0_20)]
#[test]
fn a_rectangle_shadows_bevys_own_area_lighting() {
    let mut stage = Stage::new(tube());
    stage.assert_within("a lit rectangle", 3.0 * MOST_ERROR);
    stage.assert_warnings(&[]);
}

#[test]
fn a_rectangle_casts_while_it_has_the_component() {
    let mut stage =
        Stage::with(tube(), |app| _ = app.add_plugins(MaterialPlugin::<RectVisibility>::default()));
    let body = format!(
        "@fragment
        fn fragment(in: forward_io::VertexOutput) -> @location(0) vec4f {{
            let range = mesh_view_bindings::{RECT}.range;
            return vec4(shadows::antumbra_rect_shadow(range, true, in.world_position, in.world_normal, in.position), 1.0);
        }}"
    );
    let world = stage.world();
    add_shader(world, &OF_RECT, "forward_io, mesh_view_bindings, shadows", &body);
    let material = MeshMaterial3d::<RectVisibility>(world.add_asset(RectVisibility {}));
    for mesh in Vec::from_iter(world.query_filtered::<Entity, With<Mesh3d>>().iter(world)) {
        world
            .entity_mut(mesh)
            .remove::<MeshMaterial3d<StandardMaterial>>()
            .insert((material.clone(), TracedWith(default())));
    }
    stage.settle();
    let (visibility, truth) = (green(&mut stage), stage.truth(SIZE));
    assert_close("a rectangle", &truth, &visibility, 3.0 * MOST_ERROR);
    stage.assert_warnings(&[]);

    let light = stage.light;
    stage.edit(light).remove::<RectShadows>();
    stage.settle();
    assert!(truth.measure(&green(&mut stage)).acne < 0.01, "it still casts");
}

#[test]
fn the_sky_shades_a_multisampled_cameras_ambient_light() {
    let mut stage = Stage::new(Transform::IDENTITY);
    stage.add_roof();
    let camera = stage.camera;
    stage.light = camera;
    stage.edit(camera).insert((Msaa::Sample4, AmbientLight { brightness: 500.0, ..default() }));
    stage.settle();
    let open = green(&mut stage);
    let share_of_open = |stage: &mut Stage, bounced| {
        stage.edit(camera).insert(SkyShadows { bounced });
        (0..SKY_FRAMES).for_each(|_| _ = stage.bevy.frame().unwrap());
        Vec::from_iter(green(stage).iter().zip(&open).map(|(shaded, open)| shaded / open.max(1e-6)))
    };

    let visibility = share_of_open(&mut stage, 0.0);
    let truth = stage.truth(SIZE);
    assert_close("the sky", &truth, &visibility, 2.0 * MOST_ERROR);
    let without_bounced =
        Vec::from_iter(share_of_open(&mut stage, 0.5).iter().map(|share| 2.0 * share - 1.0));
    assert_close("the sky with bounced light", &truth, &without_bounced, 2.0 * MOST_ERROR);
    stage.assert_warnings(&[]);

    stage.edit(camera).remove::<SkyShadows>();
    stage.settle();
    assert!(green(&mut stage).iter().zip(&open).all(|(now, open)| (now - open).abs() <= 0.01 * open));
}
