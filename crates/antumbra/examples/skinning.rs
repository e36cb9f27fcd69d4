//! Three characters that share a mesh and are posed apart, in the vertex shader. The picture and the maps share one
//! WGSL function, and one buffer of joints.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream};
use glam::{Mat4, Vec3};
use host::{
    Host, IDENTITY, Outcome, PROJECTION, SHADING, SIZE, SUN, VIEW,
    model::{self, Cuboid, GROUND, Model, STRIDE},
};
use wgpu::VertexFormat;

/// Where each character stands, along x.
pub const PLACES: [f32; 3] = [-1.5, 0.7, 2.9];
/// How far each is turned about the vertical, in radians.
pub const TURN: f32 = 1.1;
/// Of one character: its root and its shoulder.
const JOINTS: u32 = 2;
const SHOULDER: Vec3 = Vec3::new(-0.2, 1.0, 0.0);
/// Two legs, a trunk, a head, and an arm that points along −x.
const BODY: [Cuboid; 5] = [
    ([-0.12, 0.3, 0.0], [0.07, 0.3, 0.07]),
    ([0.12, 0.3, 0.0], [0.07, 0.3, 0.07]),
    ([0.0, 0.85, 0.0], [0.2, 0.25, 0.12]),
    ([0.0, 1.27, 0.0], [0.12, 0.13, 0.12]),
    ([-0.7, 1.0, 0.0], [0.5, 0.05, 0.09]),
];

/// The library gives the host's bindings the group 2, so the host's own passes use that one as well.
const SKIN: &str = "
@group(2) @binding(0) var<uniform> world_from_rest: array<mat4x4f, 6>;

fn skin(first_joint: u32, joints: vec4u, weights: vec4f) -> mat4x4f {
    let own = first_joint + joints;
    return world_from_rest[own.x] * weights.x + world_from_rest[own.y] * weights.y
        + world_from_rest[own.z] * weights.z + world_from_rest[own.w] * weights.w;
}";

/// `data` is the caster's own number, and `joints` and `weights` are the mesh's further attributes.
const CASTER: &str = "
fn antumbra_deform(vertex: AntumbraVertex) -> vec3f {
    return (skin(vertex.data, vertex.joints, vertex.weights) * vec4(vertex.position, 1.0)).xyz;
}";

const SKINNED: &str = "
@vertex
fn vertex(
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) joints: vec4u,
    @location(3) weights: vec4f,
    @builtin(instance_index) character: u32,
) -> Fragment {
    let pose = skin(2u * character, joints, weights);
    return placed((pose * vec4(position, 1.0)).xyz, (pose * vec4(normal, 0.0)).xyz);
}";

const RIGID: &str = "
@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    return placed(position, normal);
}";

/// Four joints and four weights, a byte each. The arm follows the shoulder, and where it starts the root too.
fn joints_and_weights(vertex: usize, [x, ..]: [f32; 3]) -> [u8; 8] {
    let is_arm = vertex / 24 == BODY.len() - 1;
    let shoulder = match (is_arm, x < -0.7) {
        (false, _) => 0,
        (true, false) => 128,
        (true, true) => 255,
    };
    [0, 1, 0, 0, 255 - shoulder, shoulder, 0, 0]
}

/// The joints of a character that has raised its arm by `angle` radians.
fn pose(place: f32, angle: f32) -> [Mat4; JOINTS as usize] {
    let root = Mat4::from_translation(Vec3::X * place) * Mat4::from_rotation_y(TURN);
    let raise =
        Mat4::from_translation(SHOULDER) * Mat4::from_rotation_z(-angle) * Mat4::from_translation(-SHOULDER);
    [root, root * raise]
}

/// The RGBA bytes of a frame for each set of the arms' angles.
pub fn render(frames: &[[f32; 3]]) -> Outcome<Vec<Vec<u8>>> {
    let host = Host::new(4)?;
    let device = &host.device;
    let (ground, body) = (Model::boxes(device, &[GROUND]), Model::boxes(device, &BODY));
    let skin: Vec<_> =
        body.positions.iter().enumerate().map(|(vertex, &at)| joints_and_weights(vertex, at)).collect();
    let skin = model::buffer(device, skin.as_flattened(), wgpu::BufferUsages::VERTEX);
    let (joints, layout, group) = &host.uniform(size_of::<[Mat4; PLACES.len() * JOINTS as usize]>() as u64);

    let mut shadows = Shadows::new(device, &host.queue, Settings::default())?;
    let [ground_mesh, body_mesh] = [&ground, &body].map(|model| {
        Mesh::new(VertexStream::new(&model.vertex_buffer, 0, STRIDE), &model.positions, &model.indices)
    });
    let ground_mesh = shadows.add_mesh(ground_mesh)?;
    shadows.add_caster(Caster::new(ground_mesh, IDENTITY))?;
    let caster_shader = [SKIN, CASTER].concat();
    let body_mesh = shadows.add_mesh(
        body_mesh
            .vertex_shader(&caster_shader)
            .vertex_attribute("joints", VertexFormat::Uint8x4, VertexStream::new(&skin, 0, 8))
            .vertex_attribute("weights", VertexFormat::Unorm8x4, VertexStream::new(&skin, 4, 8))
            .vertex_bindings(layout, group),
    )?;
    for (place, character) in PLACES.into_iter().zip(0..) {
        // The joints lead to world space, so the transform is the identity, and only the bounds say where the
        // character is. One that walks gets new bounds from `set_caster`.
        let bounds = [[place - 0.7, 0.0, -0.3], [place + 0.3, 2.1, 1.2]];
        shadows.add_caster(Caster::new(body_mesh, IDENTITY).data(character * JOINTS).bounds(bounds))?;
    }
    shadows.add_light(Light::sun(SUN))?;
    let view = shadows.add_view();

    let (shading, attributes) =
        (shadows.resolved().wgsl(0) + SHADING, wgpu::vertex_attr_array![2 => Uint8x4, 3 => Unorm8x4]);
    let [depth_only, shaded] = [None, Some(shadows.resolved().bind_group_layout())].map(|shadows| {
        let (groups, depth_only) = (&[shadows, None, Some(layout)], shadows.is_none());
        [
            host.pipeline(&[&shading, RIGID].concat(), groups, depth_only),
            host.pipeline_with(&[&shading, SKIN, SKINNED].concat(), groups, depth_only, &attributes),
        ]
    });
    let draw = |mut pass: wgpu::RenderPass, [rigid, skinned]: &[wgpu::RenderPipeline; 2]| {
        ground.draw(&mut pass, rigid, 0..1);
        pass.set_vertex_buffer(1, skin.slice(..));
        body.draw(&mut pass, skinned, 0..PLACES.len() as u32);
    };

    let frame = |angles: &[f32; 3]| {
        let poses: Vec<_> = PLACES.iter().zip(angles).map(|(&place, &angle)| pose(place, angle)).collect();
        host.queue.write_buffer(joints, 0, bytemuck::cast_slice(&poses));
        let mut encoder = device.create_command_encoder(&Default::default());
        shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth).resolve(true))?;
        draw(host.pass(&mut encoder, &[(2, group)], None), &depth_only);
        shadows.encode(view, &mut encoder)?;
        draw(
            host.pass(
                &mut encoder,
                &[(0, shadows.resolved().bind_group(view)?), (2, group)],
                Some(&host.color),
            ),
            &shaded,
        );
        host.finish(encoder)
    };
    frames.iter().map(frame).collect()
}

fn main() -> Outcome<()> {
    let frames = render(&[[0.6, -0.5, 0.0], [-0.5, 0.0, 0.6]])?;
    frames
        .iter()
        .enumerate()
        .try_for_each(|(number, frame)| host::save(&format!("skinning-{number}.ppm"), frame))
}
