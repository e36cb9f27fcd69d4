//! Balls that are drawn coarser with distance. Each must cast from the level that is drawn: a coarse ball lies inside
//! the fine one, whose shadow would blacken it. The example draws both the right picture and that wrong one.

mod host;

use std::f32::consts::PI;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream};
use glam::{Mat4, Vec3};
use host::{
    Host, IDENTITY, Outcome, PROJECTION, SHADING, SIZE, SUN, VIEW,
    model::{GROUND, Model, STRIDE},
};

/// Of each ball.
pub const RADIUS: f32 = 0.8;
/// From the nearest ball to the farthest.
pub const CENTERS: [Vec3; 3] =
    [Vec3::new(2.4, RADIUS, 1.8), Vec3::new(0.3, RADIUS, 0.0), Vec3::new(-1.8, RADIUS, -1.8)];
/// Each level's rings, and the distance from which on it is drawn.
const LEVELS: [(u32, f32); 3] = [(24, 0.0), (8, 9.0), (4, 10.5)];

/// The instance 0 is the ground, and the others are the balls.
const VERTEX: &str = "
@group(1) @binding(0) var<uniform> offsets: array<vec4f, 4>;

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f, @builtin(instance_index) instance: u32) -> Fragment {
    return placed(position + offsets[instance].xyz, normal);
}";

/// The level that a ball's shadow is cast from.
#[derive(Clone, Copy, PartialEq)]
pub enum Casting {
    /// Right.
    Drawn,
    /// Wrong.
    Finest,
}

fn ball(device: &wgpu::Device, rings: u32) -> Model {
    let row = 2 * rings + 1;
    let vertex = |index: u32| {
        let [(sine, y), (z, x)] =
            [index / row, index % row].map(|step| (PI * step as f32 / rings as f32).sin_cos());
        let normal = Vec3::new(sine * x, y, sine * z);
        [(normal * RADIUS).into(), normal.into()]
    };
    let vertices: Vec<_> = (0..(rings + 1) * row).map(vertex).collect();
    let corners = (0..rings * row).filter(|index| index % row < 2 * rings);
    let indices = corners.flat_map(|corner| [0, 1, row, row, 1, row + 1].map(|step| corner + step));
    Model::new(device, &vertices, indices.collect())
}

fn level_at(center: Vec3) -> usize {
    let distance = Mat4::from_cols_array_2d(&VIEW).transform_point3(center).length();
    LEVELS.iter().rposition(|&(_, from)| distance >= from).unwrap_or(0)
}

/// The RGBA bytes of a frame for each way of casting.
pub fn render(frames: &[Casting]) -> Outcome<Vec<Vec<u8>>> {
    let host = Host::new(4)?;
    let device = &host.device;
    let (ground, balls) = (Model::boxes(device, &[GROUND]), LEVELS.map(|(rings, _)| ball(device, rings)));
    let (offsets, layout, group) = &host.uniform(64);
    host.queue.write_buffer(offsets, 16, bytemuck::cast_slice(&CENTERS.map(|center| center.extend(0.0))));

    // A mesh for each level, and a caster for each ball.
    let mut shadows = Shadows::new(device, &host.queue, Settings::default())?;
    let mut add_mesh = |model: &Model| {
        let stream = VertexStream::new(&model.vertex_buffer, 0, STRIDE);
        shadows.add_mesh(Mesh::new(stream, &model.positions, &model.indices))
    };
    let ground_mesh = add_mesh(&ground)?;
    let meshes = balls.iter().map(add_mesh).collect::<Result<Vec<_>, _>>()?;
    let caster = |center: Vec3, level: usize| Caster::new(meshes[level], Mat4::from_translation(center));
    let casters =
        CENTERS.iter().map(|&center| shadows.add_caster(caster(center, 0))).collect::<Result<Vec<_>, _>>()?;
    shadows.add_caster(Caster::new(ground_mesh, IDENTITY))?;
    shadows.add_light(Light::sun(SUN))?;
    let view = shadows.add_view();

    let shader = shadows.resolved().wgsl(0) + VERTEX + SHADING;
    let depth_only = host.pipeline(&shader, &[None, Some(layout)], true);
    let shaded = host.pipeline(&shader, &[Some(shadows.resolved().bind_group_layout()), Some(layout)], false);
    let draw = |mut pass: wgpu::RenderPass, pipeline| {
        ground.draw(&mut pass, pipeline, 0..1);
        for (center, instance) in CENTERS.into_iter().zip(1..) {
            balls[level_at(center)].draw(&mut pass, pipeline, instance..instance + 1);
        }
    };

    let frame = |&casting: &Casting| {
        // Setting the level that a caster already has costs nothing.
        for (&id, center) in casters.iter().zip(CENTERS) {
            let level = if casting == Casting::Drawn { level_at(center) } else { 0 };
            shadows.set_caster(id, caster(center, level))?;
        }
        let mut encoder = device.create_command_encoder(&Default::default());
        shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth).resolve(true))?;
        draw(host.pass(&mut encoder, &[(1, group)], None), &depth_only);
        shadows.encode(view, &mut encoder)?;
        draw(
            host.pass(
                &mut encoder,
                &[(0, shadows.resolved().bind_group(view)?), (1, group)],
                Some(&host.color),
            ),
            &shaded,
        );
        host.finish(encoder)
    };
    frames.iter().map(frame).collect()
}

fn main() -> Outcome<()> {
    let frames = render(&[Casting::Drawn, Casting::Finest])?;
    ["levels-right.ppm", "levels-wrong.ppm"]
        .iter()
        .zip(frames)
        .try_for_each(|(name, frame)| host::save(name, &frame))
}
