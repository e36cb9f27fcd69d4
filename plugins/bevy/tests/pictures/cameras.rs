//! Antialiasing, lenses, viewports, resizing and fog.

use bevy::{
    anti_alias::taa::TemporalAntiAliasing,
    camera::{ScalingMode, Viewport},
    light::{FogVolume, VolumetricFog, VolumetricLight},
    prelude::*,
    render::render_resource::Extent3d,
};

use crate::stage::{MOST_ERROR, SIZE, Stage, assert_close, point, sun};

fn orthographic() -> Projection {
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 6.0 };
    OrthographicProjection { scaling_mode, ..OrthographicProjection::default_3d() }.into()
}

#[test]
fn a_camera_may_be_multisampled_resized_orthographic_or_without_a_prepass() {
    let mut stage = Stage::new(sun());
    let (camera, target) = (stage.camera, stage.bevy.target.clone());
    stage.edit(camera).insert(Msaa::Sample4);
    stage.settle();
    stage.assert_true("multisampled");

    let size = Extent3d { width: 301, height: 217, depth_or_array_layers: 1 };
    stage.world().resource_mut::<Assets<Image>>().get_mut(&target).unwrap().resize(size);
    stage.settle();
    stage.assert_true("resized");

    stage.edit(camera).insert((orthographic(), Msaa::Off));
    stage.settle();
    stage.assert_true("orthographic");

    stage.edit(camera).insert(Projection::default());
    stage.settings().depth_prepass = false;
    stage.settle();
    stage.assert_within("with no prepass", 2.0 * MOST_ERROR);
}

#[test]
fn temporal_antialiasing_converges_on_the_truth() {
    let mut stage = Stage::new(sun());
    let (camera, light) = (stage.camera, stage.light);
    stage.edit(camera).insert(TemporalAntiAliasing::default());
    for (case, projection) in
        [("jittered", Projection::default()), ("jittered and orthographic", orthographic())]
    {
        stage.edit(camera).insert(projection);
        let [lit, shadowed] = [false, true].map(|on| {
            stage.edit(light).get_mut::<DirectionalLight>().unwrap().shadow_maps_enabled = on;
            stage.edit(camera).insert(TemporalAntiAliasing { reset: true });
            (0..4).for_each(|_| stage.settle());
            stage.bevy.picture().unwrap()
        });
        let visibility: Vec<_> =
            shadowed.iter().zip(lit).map(|(shadowed, lit)| shadowed[1] / lit[1].max(1e-6)).collect();
        assert_close(case, &stage.truth(SIZE), &visibility, 2.0 * MOST_ERROR);
    }
    stage.assert_warnings(&[]);
}

#[test]
fn cameras_side_by_side_each_have_their_own_maps() {
    let mut stage = Stage::new(sun());
    let half = [SIZE[0] / 2, SIZE[1]];
    let (left, output) = (stage.camera, stage.bevy.plain_output());
    let behind = Transform::from_xyz(6.0, 5.0, -3.0).looking_at(Vec3::ZERO, Vec3::Y);
    let right = stage.world().spawn((Camera3d::default(), behind, output)).id();
    for (order, camera) in [left, right].into_iter().enumerate() {
        let physical_position = UVec2::new(order as u32 * half[0], 0);
        let viewport = Some(Viewport { physical_position, physical_size: half.into(), ..default() });
        let clear_color = if order == 0 { ClearColorConfig::Default } else { ClearColorConfig::None };
        let mut camera = stage.world().get_mut::<Camera>(camera).unwrap();
        (camera.order, camera.viewport, camera.clear_color) = (order as isize, viewport, clear_color);
    }
    stage.settle();
    let both = stage.visibility();
    for (order, camera) in [left, right].into_iter().enumerate() {
        let rows = both.chunks(half[0] as usize).skip(order).step_by(2);
        stage.camera = camera;
        assert_close(
            ["left", "right"][order],
            &stage.truth(half),
            &rows.collect::<Vec<_>>().concat(),
            2.0 * MOST_ERROR,
        );
    }
    stage.assert_warnings(&[]);

    stage.edit(right).insert(Msaa::Sample4);
    stage.settle();
    stage.assert_warnings(&[]);

    stage.edit(right).despawn();
    stage.edit(left).get_mut::<Camera>().unwrap().viewport = None;
    stage.camera = left;
    stage.settle();
    stage.assert_within("one camera again", MOST_ERROR);
}

#[test]
fn the_suns_glow_in_distance_fog_is_shadowed() {
    let mut stage = Stage::new(sun());
    let (camera, light, ground) = (stage.camera, stage.light, stage.ground);
    stage.edit(light).insert(Transform::default().looking_to(Vec3::new(0.2, -0.4, 1.0), Vec3::Y));
    // All the light on this ground is the glow.
    stage.paint(ground, StandardMaterial { base_color: Color::BLACK, reflectance: 0.0, ..default() });
    stage.edit(camera).insert(DistanceFog {
        color: Color::BLACK,
        directional_light_color: Color::WHITE,
        directional_light_exponent: 1.0,
        falloff: FogFalloff::Exponential { density: 0.5 },
    });
    stage.settle();
    stage.assert_within("distance fog", 2.0 * MOST_ERROR);
}

#[test]
fn volumetric_fog_is_shadowed_as_bevy_would_shadow_it() {
    assert_fog(Stage::new((sun(), VolumetricLight)));
    assert_fog(Stage::new((point(0.0), VolumetricLight)));
}

/// With the ground gone, the fog's shadows are where no depth is.
fn assert_fog(mut stage: Stage) {
    let (camera, ground) = (stage.camera, stage.ground);
    stage.edit(ground).despawn();
    stage.edit(camera).insert(VolumetricFog { ambient_intensity: 0.0, step_count: 24, ..default() });
    stage.world().insert_resource(ClearColor(Color::BLACK));
    stage
        .world()
        .spawn((FogVolume { density_factor: 0.02, ..default() }, Transform::from_scale(Vec3::splat(8.0))));
    let roof = stage.add_roof();
    let mut picture = |enabled, visibility: Visibility| {
        stage.settings().enabled = enabled;
        stage.edit(roof).insert(visibility);
        stage.settle();
        stage.bevy.picture().unwrap()
    };
    let [ours, bevys, roofless] =
        [(true, Visibility::Visible), (false, Visibility::Visible), (false, Visibility::Hidden)]
            .map(|(on, roof)| picture(on, roof));
    let truth = stage.truth(SIZE);
    stage.edit(roof).insert(Visibility::Visible);
    stage.settle();
    let with_roof = stage.truth(SIZE);
    // An outline is not scored either, and where the sun grazes it, it is far brighter than the fog.
    let brightest_fog = 2.0 * (0..SIZE[0] as usize).map(|pixel| roofless[pixel][1]).fold(0.0, f32::max);
    let is_fog = |pixel: usize| [&ours, &bevys].iter().all(|picture| picture[pixel][1] <= brightest_fog);
    // The lower half of the picture, where nothing solid is lit.
    let pixels = (ours.len() / 2..ours.len())
        .filter(|&pixel| !truth.scored[pixel] && !with_roof.scored[pixel] && is_fog(pixel));
    let distance = |other: &[[f32; 3]]| {
        pixels.clone().map(|pixel| (other[pixel][1] - bevys[pixel][1]).abs()).sum::<f32>()
    };
    let (error, roofs_share) = (distance(&ours), distance(&roofless));
    println!("fog: {error} from Bevy's, and the roof's shadow is {roofs_share}");
    assert!(error < 0.5 * roofs_share, "{error} from Bevy's fog, where the roof's shadow is {roofs_share}");
    stage.assert_warnings(&[]);
}
