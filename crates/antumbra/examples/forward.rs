//! A forward renderer that gains shadows. Each line that they add ends in `// +`.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream}; // +
use host::{Host, IDENTITY, Outcome, PROJECTION, SIZE, STRIDE, SUN, VIEW};

const SHADER: &str = "
struct Fragment {
    @builtin(position) pixel: vec4f,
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
    light *= antumbra_visibility(0u, antumbra_receiver(in.position, in.normal, in.pixel.xy)); // +
    return vec4(vec3(0.2, 0.25, 0.35) + vec3(0.8, 0.7, 0.5) * light, 1.0);
}";

/// One frame's RGBA bytes.
pub fn render() -> Outcome<Vec<u8>> {
    let host = Host::new()?;

    // Once.
    let mut shadows = Shadows::new(&host.device, &host.queue, Settings::default())?; // +
    let stream = VertexStream::new(&host.vertex_buffer, 0, STRIDE); // +
    let mesh = shadows.add_mesh(Mesh::new(stream, &host.positions, &host.indices))?; // +
    shadows.add_caster(Caster::new(mesh, IDENTITY))?; // +
    shadows.add_light(Light::sun(SUN))?; // +
    let view = shadows.add_view(); // +
    let shader = shadows.wgsl(0) + SHADER; // +
    let depth_only = host.pipeline(&shader, &[], true); // +
    let shaded = host.pipeline(&shader, &[Some(shadows.bind_group_layout())], false);

    // In each frame.
    let mut encoder = host.device.create_command_encoder(&Default::default());
    shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth))?; // +
    host.draw(&mut encoder, &depth_only, &[], None); // +
    shadows.encode(view, &mut encoder)?; // +
    host.draw(&mut encoder, &shaded, &[(0, shadows.bind_group(view)?)], Some(&host.color));
    host.finish(encoder)
}

fn main() -> Outcome<()> {
    host::save("forward.ppm", &render()?)
}
