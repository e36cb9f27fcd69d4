//! A forward renderer that gains shadows. Each line that they add ends in `// +`.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream}; // +
use host::{
    Host, IDENTITY, Outcome, PROJECTION, SIZE, SUN, VIEW,
    model::{Model, STRIDE},
};

const SHADER: &str = "
struct Fragment {
    // On Metal, the depth pass and this one agree only if the position is invariant.
    @builtin(position) @invariant pixel: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    return Fragment(CLIP_FROM_WORLD * vec4(position, 1.0), position, normal);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    var light = max(dot(in.normal, -SUN), 0.0);
    let receiver = antumbra_receiver(in.position, in.normal, in.pixel.xy); // +
    light *= antumbra_visibility(0u, receiver); // +
    return vec4(vec3(0.2, 0.25, 0.35) + vec3(0.8, 0.7, 0.5) * light, 1.0);
}";

/// One frame's RGBA bytes, with 1 or 4 samples a pixel.
pub fn render(samples: u32) -> Outcome<Vec<u8>> {
    let host = Host::new(samples)?;
    let model = Model::arch(&host.device);

    // Once.
    let mut shadows = Shadows::new(&host.device, &host.queue, Settings::default())?; // +
    let stream = VertexStream::new(&model.vertex_buffer, 0, STRIDE); // +
    let mesh = shadows.add_mesh(Mesh::new(stream, &model.positions, &model.indices))?; // +
    shadows.add_caster(Caster::new(mesh, IDENTITY))?; // +
    shadows.add_light(Light::sun(SUN))?; // +
    let view = shadows.add_view(); // +
    let shader = shadows.resolved().wgsl(0) + SHADER; // +
    let depth_only = host.pipeline(&shader, &[], true); // +
    let shaded = host.pipeline(&shader, &[Some(shadows.resolved().bind_group_layout())], false);

    // In each frame.
    let mut encoder = host.device.create_command_encoder(&Default::default());
    shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth).resolve(true))?; // +
    model.draw(&mut host.pass(&mut encoder, &[], None), &depth_only, 0..1); // +
    shadows.encode(view, &mut encoder)?; // +
    let groups = [(0, shadows.resolved().bind_group(view)?)]; // +
    model.draw(&mut host.pass(&mut encoder, &groups, Some(&host.color)), &shaded, 0..1);
    host.finish(encoder)
}

fn main() -> Outcome<()> {
    host::save("forward.ppm", &render(4)?)
}
