//! Cut-outs, glass, deferred shading and custom materials.

use bevy::{
    asset::uuid_handle,
    core_pipeline::prepass::{DeferredPrepass, DepthPrepass},
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor},
    light::{NotShadowCaster, TransmittedShadowReceiver},
    math::Affine2,
    mesh::UvChannel,
    pbr::{DefaultOpaqueRendererMethod, ExtendedMaterial, MaterialExtension},
    prelude::*,
    render::render_resource::{AsBindGroup, Extent3d, TextureDimension, TextureFormat},
    shader::ShaderRef,
};
use bevy_antumbra::ExtendedMaterialPlugin;

use crate::{
    stage::{MOST_ERROR, SIZE, Stage, assert_close, point, sun},
    truth::TracedWith,
    version::add_shader,
};

/// Opaque in the first or the second half of each row.
fn stripes(is_second: bool) -> Image {
    let texels =
        (0..64).flat_map(|column| [255, 255, 255, if (column >= 32) == is_second { 255 } else { 0 }]);
    let size = Extent3d { width: 64, height: 1, depth_or_array_layers: 1 };
    let sampler = ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        ..ImageSamplerDescriptor::linear()
    };
    Image {
        sampler: ImageSampler::Descriptor(sampler),
        ..Image::new(size, TextureDimension::D2, texels.collect(), TextureFormat::Rgba8UnormSrgb, default())
    }
}

/// A sheet above the picture, whose second UVs are its first turned.
fn add_sheet(stage: &mut Stage) -> Entity {
    let turned = vec![[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
    let sheet = Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(2.0)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, turned);
    stage.add(sheet, Transform::from_xyz(-5.0, 8.0, -5.0))
}

fn masked(image: &Handle<Image>) -> StandardMaterial {
    StandardMaterial {
        base_color_texture: Some(image.clone()),
        alpha_mode: AlphaMode::Mask(0.5),
        ..default()
    }
}

#[test]
fn a_cut_out_follows_its_material_its_image_and_its_buffer() {
    let mut stage = Stage::new(sun());
    let sheet = add_sheet(&mut stage);
    stage.assert_true("a solid sheet");
    let image = stage.world().add_asset(stripes(false));
    let material = stage.paint(sheet, masked(&image));
    stage.settle();
    stage.assert_follows("a cut-out");

    let mut restyle = |case, change: fn(&mut StandardMaterial)| {
        change(&mut stage.world().resource_mut::<Assets<StandardMaterial>>().get_mut(&material).unwrap());
        stage.assert_follows(case);
    };
    restyle("a UV transform", |material| material.uv_transform = Affine2::from_scale(Vec2::splat(2.0)));
    restyle("the second UVs", |material| material.base_color_channel = UvChannel::Uv1);

    *stage.world().resource_mut::<Assets<Image>>().get_mut(&image).unwrap() = stripes(true);
    stage.assert_follows("another image");

    // Bevy moves the sheet's vertices to a larger buffer.
    let mut large = Plane3d::default().mesh().subdivisions(300).build();
    large.insert_attribute(Mesh::ATTRIBUTE_UV_1, vec![[0.0; 2]; large.count_vertices()]);
    let _held: Handle<Mesh> = stage.world().add_asset(large);
    stage.edit(sheet).insert(Transform::from_xyz(-7.0, 8.0, -5.0));
    stage.assert_follows("a buffer that grew");
}

#[test]
fn glass_casts_a_partial_shadow_and_receives_one() {
    let mut stage = Stage::new(sun());
    let sheet = add_sheet(&mut stage);
    let half = StandardMaterial {
        base_color: Color::WHITE.with_alpha(0.5),
        alpha_mode: AlphaMode::Blend,
        ..default()
    };
    stage.paint(sheet, half.clone());
    stage.settle();
    stage.assert_within("a blended sheet", 3.0 * MOST_ERROR);
    // Its three colours let through a half on average.
    let base_color = Color::linear_rgb(1.0, 0.25, 0.25);
    stage.paint(sheet, StandardMaterial { base_color, specular_transmission: 1.0, ..default() });
    stage.edit(sheet).insert(TracedWith(half));
    stage.settle();
    stage.assert_within("a transmissive sheet", 3.0 * MOST_ERROR);
    stage.edit(sheet).despawn();

    // No depth is written where the ground is, and there is nothing behind it.
    let ground = stage.ground;
    stage.paint(ground, StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() });
    stage.edit(ground).insert((NotShadowCaster, TracedWith(default())));
    stage.settle();
    stage.assert_within("a transparent ground", 2.0 * MOST_ERROR);
    stage.assert_warnings(&[]);
}

#[test]
fn a_leaf_lit_from_behind_shows_the_shadows_on_its_back() {
    let mut stage = Stage::new(sun());
    let (camera, ground) = (stage.camera, stage.ground);
    let from_below = Transform::from_xyz(0.0, -6.0, 1.0).looking_at(Vec3::Z, Vec3::Z);
    stage.edit(camera).insert(from_below);
    let leaf =
        StandardMaterial { diffuse_transmission: 0.8, double_sided: true, cull_mode: None, ..default() };
    stage.paint(ground, leaf);
    stage.edit(ground).insert(TransmittedShadowReceiver);
    stage.assert_like_bevys("a leaf");
}

#[test]
fn deferred_shading_matches_the_tracer_under_a_normal_map() {
    let mut stage = Stage::with(point(0.0), |app| {
        app.insert_resource(DefaultOpaqueRendererMethod::deferred());
    });
    // So far the camera has had deferred materials before it, and no prepass.
    let camera = stage.camera;
    stage.edit(camera).insert((DepthPrepass, DeferredPrepass));
    stage.settle();
    stage.assert_true("deferred");

    // It leans 20° toward +x everywhere, and the lamp is above the part of the ground that is seen.
    let leaning = Image::new_fill(
        default(),
        TextureDimension::D2,
        &[171, 128, 247, 255],
        TextureFormat::Rgba8Unorm,
        default(),
    );
    let (ground, light, leaning) = (stage.ground, stage.light, stage.world().add_asset(leaning));
    let mesh = Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(5.0))).with_generated_tangents().unwrap();
    let mesh = stage.world().add_asset(mesh);
    stage.edit(ground).insert(Mesh3d(mesh));
    stage.edit(light).insert(Transform::from_xyz(3.0, 3.5, -2.0));
    stage.paint(ground, StandardMaterial { normal_map_texture: Some(leaning), ..default() });
    stage.settle();
    stage.assert_within("deferred with a normal map", 1.5 * MOST_ERROR);
}

const SHOWS_VISIBILITY: Handle<Shader> = uuid_handle!("0b7d2f0e-61c3-4a0c-8d55-3f1f7c9e4a21");

#[derive(Asset, AsBindGroup, Reflect, Clone, Default)]
struct Visible {}

impl Material for Visible {
    fn fragment_shader() -> ShaderRef {
        SHOWS_VISIBILITY.into()
    }
}

#[test]
fn a_custom_material_that_calls_bevys_lookup_casts_and_receives() {
    let mut stage = Stage::with(sun(), |app| {
        app.add_plugins(MaterialPlugin::<Visible>::default());
    });
    let source = "@fragment fn fragment(in: forward_io::VertexOutput) -> @location(0) vec4f {
        return vec4(shadows::fetch_directional_shadow(0u, in.world_position, in.world_normal, 0.0, in.position.xy));
    }";
    add_shader(stage.world(), &SHOWS_VISIBILITY, "forward_io, shadows", source);
    add_sheet(&mut stage);
    let world = stage.world();
    let material = world.add_asset(Visible {});
    for entity in world.query_filtered::<Entity, With<Mesh3d>>().iter(world).collect::<Vec<_>>() {
        let mut entity = world.entity_mut(entity);
        entity.remove::<MeshMaterial3d<StandardMaterial>>();
        entity.insert((MeshMaterial3d::<Visible>(material.clone()), TracedWith(default())));
    }
    stage.settle();
    let visibility: Vec<_> = stage.bevy.picture().unwrap().iter().map(|pixel| pixel[1]).collect();
    assert_close("a custom material", &stage.truth(SIZE), &visibility, MOST_ERROR);
    stage.assert_warnings(&[]);
}

#[derive(Asset, AsBindGroup, Reflect, Clone, Default)]
struct Known {}
impl MaterialExtension for Known {}

#[derive(Asset, AsBindGroup, Reflect, Clone, Default)]
struct Unknown {}
impl MaterialExtension for Unknown {}

#[test]
fn an_extended_cut_out_casts_with_its_plugin_and_without() {
    type Extended<E> = ExtendedMaterial<StandardMaterial, E>;
    let mut stage = Stage::with(sun(), |app| {
        app.add_plugins((
            MaterialPlugin::<Extended<Known>>::default(),
            MaterialPlugin::<Extended<Unknown>>::default(),
        ));
        app.add_plugins(ExtendedMaterialPlugin::<Known>::default());
    });
    let (sheet, image) = (add_sheet(&mut stage), stage.world().add_asset(stripes(false)));
    stage.assert_true("a solid sheet");
    let known = stage.world().add_asset(Extended { base: masked(&image), extension: Known {} });
    stage.edit(sheet).remove::<MeshMaterial3d<StandardMaterial>>();
    stage.edit(sheet).insert((MeshMaterial3d::<Extended<Known>>(known), TracedWith(masked(&image))));
    stage.assert_follows("an extended cut-out");

    let unknown = stage.world().add_asset(Extended { base: masked(&image), extension: Unknown {} });
    stage.edit(sheet).remove::<MeshMaterial3d<Extended<Known>>>();
    stage.edit(sheet).insert(MeshMaterial3d::<Extended<Unknown>>(unknown));
    stage.settle();
    stage.assert_true("a cut-out of an unknown type");
}
