//! Casters that the host's own vertex shader bends. The picture and the maps share one WGSL function.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream};
use host::{
    Host, IDENTITY, Outcome, PROJECTION, SHADING, SIZE, SUN, VIEW,
    model::{Model, STRIDE},
};

/// The library gives the host's bindings the group 2, so the host's own passes use that one as well.
const WIND: &str = "
@group(2) @binding(0) var<uniform> wind: vec4f;

fn bend(position: vec3f) -> vec3f {
    return position + wind.xyz * max(position.y, 0.0);
}";

const CASTER: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return bend(vertex.position); }";

const VERTEX: &str = "
@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    return placed(bend(position), normal);
}";

/// The RGBA bytes of a frame for each of `gusts`, from −0.5 to 0.5.
pub fn render(gusts: &[f32]) -> Outcome<Vec<Vec<u8>>> {
    let host = Host::new(4)?;
    let device = &host.device;
    let model = Model::arch(device);
    let (wind, layout, group) = &host.uniform(16);

    let mut shadows = Shadows::new(device, &host.queue, Settings::default())?;
    let caster_shader = [WIND, CASTER].concat();
    let mesh =
        Mesh::new(VertexStream::new(&model.vertex_buffer, 0, STRIDE), &model.positions, &model.indices)
            .vertex_shader(&caster_shader)
            .vertex_bindings(layout, group)
            // Room for the strongest gust.
            .bounds([[-4.0, -0.2, -3.0], [4.0, 2.4, 3.0]]);
    let mesh = shadows.add_mesh(mesh)?;
    shadows.add_caster(Caster::new(mesh, IDENTITY))?;
    shadows.add_light(Light::sun(SUN))?;
    let view = shadows.add_view();

    let shader = shadows.resolved().wgsl(0) + WIND + VERTEX + SHADING;
    let depth_only = host.pipeline(&shader, &[None, None, Some(layout)], true);
    let shaded =
        host.pipeline(&shader, &[Some(shadows.resolved().bind_group_layout()), None, Some(layout)], false);

    let frame = |gust: &f32| {
        host.queue.write_buffer(wind, 0, &gust.to_ne_bytes());
        let mut encoder = device.create_command_encoder(&Default::default());
        shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth).resolve(true))?;
        model.draw(&mut host.pass(&mut encoder, &[(2, group)], None), &depth_only, 0..1);
        shadows.encode(view, &mut encoder)?;
        let groups = [(0, shadows.resolved().bind_group(view)?), (2, group)];
        model.draw(&mut host.pass(&mut encoder, &groups, Some(&host.color)), &shaded, 0..1);
        host.finish(encoder)
    };
    gusts.iter().map(frame).collect()
}

fn main() -> Outcome<()> {
    let frames = render(&[-0.5, 0.0, 0.5])?;
    frames.iter().enumerate().try_for_each(|(number, frame)| host::save(&format!("wind-{number}.ppm"), frame))
}
