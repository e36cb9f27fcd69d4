//! Materials whose own shaders move vertices or discard, against plain Bevy.

use bevy::{
    asset::uuid_handle,
    core_pipeline::prepass::DepthPrepass,
    pbr::{ExtendedMaterial, MaterialExtension},
    prelude::*,
    render::render_resource::AsBindGroup,
    shader::ShaderRef,
};
use serde_json::Value;

use crate::{
    gltf::{self, Gltf, matte},
    plain::distance,
    stage::Stage,
    version::add_shader,
};

const MOVES: Handle<Shader> = uuid_handle!("7e41c0a2-95d8-4b6f-a3c7-1d2e8f60b954");
const MOVES_IN_PREPASS: Handle<Shader> = uuid_handle!("7e41c0a2-95d8-4b6f-a3c7-1d2e8f60b955");
const DISCARDS: Handle<Shader> = uuid_handle!("7e41c0a2-95d8-4b6f-a3c7-1d2e8f60b956");
const DISCARDS_IN_PREPASS: Handle<Shader> = uuid_handle!("7e41c0a2-95d8-4b6f-a3c7-1d2e8f60b957");

/// Waves along x, of a height and a phase.
const WAVES: &str = "
@group(3) @binding(100) var<uniform> wave: vec4f;
fn moved(instance: u32, position: vec3f) -> vec4f {
    let world = mesh_functions::get_world_from_local(instance) * vec4(position, 1.0);
    return world + vec4(0.0, wave.x * sin(1.3 * world.x + wave.y), 0.0, 0.0);
}";
const WAVES_VERTEX: &str = "
@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3f) -> forward_io::VertexOutput {
    var out: forward_io::VertexOutput;
    out.world_position = moved(instance, position);
    out.position = view_transformations::position_world_to_clip(out.world_position.xyz);
    out.world_normal = normalize(vec3(-1.3 * wave.x * cos(1.3 * out.world_position.x + wave.y), 1.0, 0.0));
    out.instance_index = instance;
    return out;
}";
/// It goes by way of view space, as a billboard's would.
const WAVES_PREPASS: &str = "
@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3f) -> @builtin(position) vec4f {
    let in_view = view_transformations::position_world_to_view(moved(instance, position).xyz);
    return view_transformations::position_view_to_clip(in_view);
}";
const SLATS_FRAGMENT: &str = "
@fragment
fn fragment(in: forward_io::VertexOutput, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let color = pbr_functions::apply_pbr_lighting(pbr_fragment::pbr_input_from_standard_material(in, is_front));
    if fract(3.0 * in.uv.x) < 0.5 {
        discard;
    }
    return color;
}";
const SLATS_PREPASS: &str = "
@fragment
fn fragment(@location(0) uv: vec2f) {
    if fract(3.0 * uv.x) < 0.5 {
        discard;
    }
}";

/// `IN_PREPASS` says whether the prepass and Bevy's maps have a shader to match.
#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct Waves<const IN_PREPASS: bool> {
    #[uniform(100)]
    wave: Vec4,
}

impl<const IN_PREPASS: bool> MaterialExtension for Waves<IN_PREPASS> {
    fn vertex_shader() -> ShaderRef {
        MOVES.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        if IN_PREPASS { MOVES_IN_PREPASS.into() } else { ShaderRef::Default }
    }
}

#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct Slats<const IN_PREPASS: bool> {
    #[uniform(100)]
    unused: Vec4,
}

impl<const IN_PREPASS: bool> MaterialExtension for Slats<IN_PREPASS> {
    fn fragment_shader() -> ShaderRef {
        DISCARDS.into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        if IN_PREPASS { DISCARDS_IN_PREPASS.into() } else { ShaderRef::Default }
    }
}

type Extended<E> = ExtendedMaterial<StandardMaterial, E>;

fn load(file: &Gltf) -> Stage {
    let mut stage = Stage::load_with(file, |app| {
        app.add_plugins((
            MaterialPlugin::<Extended<Waves<true>>>::default(),
            MaterialPlugin::<Extended<Waves<false>>>::default(),
            MaterialPlugin::<Extended<Slats<true>>>::default(),
            MaterialPlugin::<Extended<Slats<false>>>::default(),
        ));
    });
    let (world, moving) = (stage.world(), "mesh_functions, view_transformations");
    add_shader(world, &MOVES, &format!("forward_io, {moving}"), &format!("{WAVES}{WAVES_VERTEX}"));
    add_shader(world, &MOVES_IN_PREPASS, moving, &format!("{WAVES}{WAVES_PREPASS}"));
    add_shader(world, &DISCARDS, "forward_io, pbr_fragment, pbr_functions", SLATS_FRAGMENT);
    add_shader(world, &DISCARDS_IN_PREPASS, "mesh_types", SLATS_PREPASS);
    stage
}

fn sheet(half_size: f32) -> Mesh {
    Plane3d::new(Vec3::Y, Vec2::splat(half_size)).mesh().subdivisions(63).build()
}

fn waves<const IN_PREPASS: bool>(height: f32) -> Extended<Waves<IN_PREPASS>> {
    Extended { base: default(), extension: Waves { wave: Vec4::new(height, 0.0, 0.0, 0.0) } }
}

fn slats<const IN_PREPASS: bool>(alpha_mode: AlphaMode) -> Extended<Slats<IN_PREPASS>> {
    Extended { base: StandardMaterial { alpha_mode, ..default() }, extension: Slats { unused: Vec4::ZERO } }
}

fn assert_terrain(case: &str, light: (Value, Transform)) {
    let mut file = Gltf::new(crate::stage::eye(), light);
    file.add("terrain", sheet(12.0), Transform::from_xyz(0.0, -0.5, 0.0), matte());
    file.add("box", Cuboid::default(), Transform::from_xyz(-1.0, 1.2, 1.5), matte());
    file.add("awning", sheet(1.0), Transform::from_xyz(1.0, 1.8, -1.0), matte());
    let mut stage = load(&file);
    let [terrain, awning] = ["terrain", "awning"].map(|name| stage.child_of(name));
    let material = stage.replace_material(terrain, waves::<true>(0.9));
    stage.replace_material(awning, slats::<true>(AlphaMode::Mask(0.5)));
    let before = stage.settled_picture();

    let mut materials = stage.world().resource_mut::<Assets<Extended<Waves<true>>>>();
    materials.get_mut(&material).unwrap().extension.wave.y = 2.0;
    let swayed = stage.settled_picture();
    stage.assert_like_bevys(case);
    // A switch has drawn all the maps anew.
    let trail = distance(&swayed, &stage.settled_picture());
    assert!(trail < 0.01 * distance(&swayed, &before), "{case}: {trail}");
}

#[test]
fn a_terrain_and_an_awning_cast_as_their_shaders_say_under_a_sun() {
    assert_terrain(
        "a terrain in the sun",
        (gltf::sun().0, Transform::default().looking_to(Vec3::new(0.8, -0.45, 0.3), Vec3::Y)),
    );
}

#[test]
fn a_terrain_and_an_awning_cast_as_their_shaders_say_under_lamps() {
    assert_terrain("a terrain under a point light", gltf::point(Vec3::new(-0.5, 3.5, -0.5)));
    assert_terrain("a terrain under a spot", gltf::spot());
}

#[test]
fn our_depth_makes_no_hole_in_the_picture() {
    let mut file = Gltf::yard(gltf::sun());
    file.add("slats", sheet(1.2), Transform::from_xyz(-2.0, 2.0, 3.0), matte());
    file.add("sunken", sheet(1.2), Transform::from_xyz(3.0, 1.0, 2.0), matte());
    file.add("veil", sheet(0.8), Transform::from_xyz(0.5, 2.0, 3.5), matte());
    let mut stage = load(&file);
    let [slatted, sunken, veil] = ["slats", "sunken", "veil"].map(|name| stage.child_of(name));
    stage.replace_material(slatted, slats::<false>(AlphaMode::Opaque));
    stage.replace_material(sunken, waves::<false>(0.5));
    let half = Color::WHITE.with_alpha(0.5);
    stage.paint(
        veil,
        StandardMaterial { base_color: half, alpha_mode: AlphaMode::AlphaToCoverage, ..default() },
    );
    let plain = stage.plain_pictures();
    stage.assert_like("shaders with no twins", &plain);
    let camera = stage.camera;
    assert!(!stage.edit(camera).contains::<DepthPrepass>());

    // The depth is drawn for a light that gives nothing.
    stage.set_shadows(false);
    stage.world().spawn(DirectionalLight { illuminance: 0.0, shadow_maps_enabled: true, ..default() });
    assert!(stage.settled_picture() == plain[0]);
}
