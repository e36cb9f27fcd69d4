//! What games are made of, from glTF files.

use bevy::{
    diagnostic::DiagnosticsStore,
    light::{CascadeShadowConfigBuilder, NotShadowCaster},
    mesh::{
        VertexAttributeValues,
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    pbr::ExtractedDirectionalLight,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        render_resource::{CachedPipelineState, Face, PipelineCache},
    },
};
use bevy_antumbra::{AntumbraDiagnostics, SunSize};
use serde_json::json;

use crate::{
    gltf::{self, Gltf, matte},
    plain::distance,
    stage::{self, MOST_ERROR, SIZE, Stage, assert_close},
    truth::TracedAs,
};

fn inside_out(mesh: impl Into<Mesh>) -> Mesh {
    let mut mesh = mesh.into().with_inverted_winding().unwrap();
    if let Some(VertexAttributeValues::Float32x3(normals)) = mesh.attribute_mut(Mesh::ATTRIBUTE_NORMAL) {
        normals.as_flattened_mut().iter_mut().for_each(|value| *value = -*value);
    }
    mesh
}

#[test]
fn a_spot_with_a_range_keeps_its_shadow() {
    let mut stage = Stage::load(&Gltf::yard(gltf::spot()));
    let (visibility, light) = (stage.visibility(), stage.light);
    let radius = std::mem::take(&mut stage.edit(light).get_mut::<SpotLight>().unwrap().radius);
    assert!(radius == 0.0 || radius == 60.0, "Bevy's loader gave it a radius of {radius}");
    assert_close("a spot from glTF", &stage.truth(SIZE), &visibility, MOST_ERROR);
}

#[test]
fn a_sky_dome_and_a_far_mountain_leave_the_yard_its_sun() {
    let mut file = Gltf::yard(gltf::sun());
    let unlit = json!({ "extensions": { "KHR_materials_unlit": {} } });
    file.add("sky", inside_out(Sphere::new(9000.0).mesh().uv(24, 12)), default(), unlit);
    file.add("mountain", Cone::new(900.0, 900.0), Transform::from_xyz(500.0, 300.0, -5000.0), matte());
    let mut stage = Stage::load(&file);
    let (camera, sky) = (stage.camera, stage.child_of("sky"));
    stage.edit(camera).insert(Transform::from_xyz(1.0, 2.5, 8.0).looking_at(Vec3::Y, Vec3::Y));
    stage.assert_like_bevys("a sky dome");
    stage.edit(sky).insert(TracedAs(None));
    stage.assert_true("under a sky dome");
}

#[test]
fn culled_faces_cast_no_shadow() {
    let mut file = Gltf::yard(gltf::sun());
    file.add("room", inside_out(Cuboid::new(14.0, 9.0, 20.0)), Transform::from_xyz(0.0, 4.4, 0.0), matte());
    file.add("outline", Sphere::new(0.9).mesh().uv(24, 12), Transform::from_xyz(1.2, 0.9, 1.2), matte());
    // Two face the sun, and two do not. One of each is mirrored.
    for (number, scale) in [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]].into_iter().enumerate() {
        let place = Transform::from_xyz(2.0 * number as f32 - 5.0, 2.0, -3.5)
            .with_scale(Vec2::from(scale).extend(1.0));
        file.add("sheet", Plane3d::new(Vec3::Y, Vec2::splat(0.7)), place, matte());
    }
    let mut stage = Stage::load(&file);
    let outline = stage.child_of("outline");
    let ink =
        StandardMaterial { base_color: Color::BLACK, unlit: true, cull_mode: Some(Face::Front), ..default() };
    stage.paint(outline, ink);
    stage.assert_like_bevys("a room of inward faces");
}

#[test]
fn a_lamp_shines_out_of_its_lantern_and_out_of_a_character() {
    let place = Vec3::new(-0.5, 3.0, -0.5);
    let mut lantern = Sphere::new(0.4).mesh().uv(16, 8);
    lantern.merge(&Mesh::from(Cuboid::new(0.3, 3.0, 0.3)).translated_by(Vec3::new(0.8, -1.5, 0.0))).unwrap();
    let mut file = Gltf::yard(gltf::point(place));
    file.add("lantern", lantern, Transform::from_translation(place), matte());
    let mut stage = Stage::load(&file);

    let body = Mesh::from(Capsule3d::new(0.6, 0.5));
    let count = body.count_vertices();
    let body = body
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_JOINT_INDEX,
            VertexAttributeValues::Uint16x4(vec![[0; 4]; count]),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT, vec![[1.0, 0.0, 0.0, 0.0]; count]);
    let body = stage.add(body, Transform::from_translation(place));
    let inverse_bindposes = stage.world().add_asset(SkinnedMeshInverseBindposes::from(vec![Mat4::IDENTITY]));
    stage.edit(body).insert(SkinnedMesh { inverse_bindposes, joints: vec![body] });
    stage.assert_like_bevys("a lamp inside meshes");
}

#[test]
fn the_suns_glow_in_the_haze_is_as_in_bevy() {
    let against_the_eye = Transform::default().looking_to(Vec3::new(0.2, -0.35, 1.0), Vec3::Y);
    let mut file = Gltf::yard((gltf::sun().0, against_the_eye));
    file.add("ridge", Cone::new(3.0, 2.5), Transform::from_xyz(2.5, 1.25, -5.0), matte());
    let mut stage = Stage::load(&file);
    let (camera, light) = (stage.camera, stage.light);
    // With its default bias, Bevy's own glow has acne on the far ground.
    stage.edit(light).get_mut::<DirectionalLight>().unwrap().shadow_depth_bias = 0.2;
    stage.edit(camera).insert(DistanceFog {
        color: Color::srgb(0.35, 0.48, 0.66),
        directional_light_color: Color::srgba(1.0, 0.95, 0.85, 0.5),
        directional_light_exponent: 8.0,
        falloff: FogFalloff::from_visibility(25.0),
    });
    stage.assert_like_bevys("haze");

    // A far wall's dark side cuts a hole in the glow only within Bevy's cascades.
    stage.add(Cuboid::new(60.0, 20.0, 1.0), Transform::from_xyz(0.0, 0.0, -60.0));
    stage.edit(camera).insert(Transform::from_xyz(0.0, 2.0, -15.0));
    let middle = (SIZE[0] * SIZE[1] / 2 + SIZE[0] / 2) as usize;
    let [within, past] = [100.0, 20.0].map(|maximum_distance| {
        stage.edit(light).insert(CascadeShadowConfigBuilder { maximum_distance, ..default() }.build());
        let [_, bevys] = stage.plain_pictures();
        let ours = stage.settled_picture()[middle][1];
        assert!((ours / bevys[middle][1] - 1.0).abs() < 0.02, "{ours} for {:?}", bevys[middle]);
        ours
    });
    assert!(past > 1.5 * within, "{within} within the cascades, and {past} past them");
}

#[test]
fn a_first_blended_material_compiles_no_other_again() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let compiled = |stage: &mut Stage| {
        let pipelines = stage.bevy.app.sub_app(RenderApp).world().resource::<PipelineCache>().pipelines();
        Vec::from_iter(pipelines.map(|pipeline| match &pipeline.state {
            CachedPipelineState::Ok(bevy::render::render_resource::Pipeline::RenderPipeline(made)) => {
                Some(made.id())
            }
            _ => None,
        }))
    };
    let before = compiled(&mut stage);
    let glass = stage.add(Cuboid::default(), Transform::from_xyz(3.0, 0.5, -2.0));
    stage.paint(glass, StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() });
    stage.edit(glass).insert(NotShadowCaster);
    stage.settle();
    let after = compiled(&mut stage);
    assert!(after.len() > before.len() && after.starts_with(&before));
    stage.assert_like_bevys("the first glass");
}

#[test]
fn no_light_gets_into_the_inner_corners_of_voxels() {
    let mut file = Gltf::new(Transform::from_xyz(5.3, 4.1, 6.7).looking_at(Vec3::Y, Vec3::Y), gltf::sun());
    let height = |x: i32, z: i32| 1 + (x * x + 3 * z).rem_euclid(3) + 4 * i32::from(x == -4);
    for (x, z) in (-4..5).flat_map(|x| (-4..5).map(move |z| (x, z))) {
        let column = Cuboid::new(1.0, height(x, z) as f32, 1.0);
        file.add(
            "voxels",
            column,
            Transform::from_xyz(x as f32, column.half_size.y - 2.0, z as f32),
            matte(),
        );
    }
    let mut stage = Stage::load(&file);
    let (visibility, truth) = (stage.visibility(), stage.truth(SIZE));
    assert_close("voxels", &truth, &visibility, 2.0 * MOST_ERROR);
    stage.assert_like_bevys("voxels beside Bevy's");
}

#[test]
fn a_coarse_ball_ten_kilometres_out_has_no_acne() {
    let far = Transform::from_xyz(1e4, 0.0, 1e4);
    let mut file =
        Gltf::new(far * Transform::from_xyz(-2.0, 2.5, 3.0).looking_at(Vec3::Y * 0.7, Vec3::Y), gltf::sun());
    let [ground, ..] = &stage::yard()[..] else { unreachable!() };
    file.add("ground", ground.0.clone(), far, matte());
    file.add("ball", Sphere::new(1.0).mesh().uv(12, 6), far * Transform::from_xyz(0.0, 1.0, 0.0), matte());
    Stage::load(&file).assert_like_bevys("a far ball");
}

#[test]
fn a_still_scene_is_not_worked_out_again() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let figure = |stage: &mut Stage, path| {
        stage.world().resource::<DiagnosticsStore>().get(&path).unwrap().value().unwrap()
    };
    let kept = stage.settled_picture();
    assert_eq!(figure(&mut stage, AntumbraDiagnostics::UPDATES), 0.0);
    assert_eq!(figure(&mut stage, AntumbraDiagnostics::MAPS), 4.0);
    assert!((0.5..32.0).contains(&figure(&mut stage, AntumbraDiagnostics::MEMORY)));
    stage.settings().caching = false;
    assert!(kept == stage.settled_picture());
    assert_eq!(figure(&mut stage, AntumbraDiagnostics::UPDATES), 1.0);
}

/// The tests are built without the feature that gives a `DirectionalLight` the field, so it is set where Bevy puts it.
#[test]
fn bevys_own_size_of_a_sun_softens_its_shadows() {
    let soften = |mut suns: Query<&mut ExtractedDirectionalLight>| {
        suns.iter_mut().for_each(|mut sun| sun.soft_shadow_size = Some(50.0))
    };
    let mut stage = Stage::load_with(&Gltf::yard(gltf::sun()), |app| {
        app.sub_app_mut(RenderApp).add_systems(Render, soften.in_set(RenderSystems::PrepareAssets));
    });
    let (by_bevy, light) = (stage.settled_picture(), stage.light);
    let [hard, soft] = [0.0, 0.2].map(|angular_diameter| {
        stage.edit(light).insert(SunSize { angular_diameter });
        distance(&stage.settled_picture(), &by_bevy)
    });
    assert!(soft < 0.05 * hard, "{soft} from a sun of that size, and {hard} from one of none");
    stage.assert_within("a soft sun", 4.0 * MOST_ERROR);
}
