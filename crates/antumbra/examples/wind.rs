//! Casters that the host's own vertex shader bends. The picture and the maps share one WGSL function.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream};
use host::{Host, IDENTITY, Outcome, PROJECTION, SIZE, STRIDE, SUN, VIEW};

/// The library gives the host's bindings the group 2, so the host's own passes use that one as well.
const WIND: &str = "
@group(2) @binding(0) var<uniform> wind: vec4f;

fn bend(position: vec3f) -> vec3f {
    return position + wind.xyz * max(position.y, 0.0);
}";

const CASTER: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return bend(vertex.position); }";

const SHADER: &str = "
struct Fragment {
    @builtin(position) pixel: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    return Fragment(CLIP_FROM_WORLD * vec4(bend(position), 1.0), bend(position), normal);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let visibility = antumbra_visibility(0u, antumbra_receiver(in.position, in.normal, in.pixel.xy));
    return vec4(vec3(0.2, 0.25, 0.35) + vec3(0.8, 0.7, 0.5) * max(dot(in.normal, -SUN), 0.0) * visibility, 1.0);
}";

/// The RGBA bytes of a frame for each of `gusts`, from −0.5 to 0.5.
pub fn render(gusts: &[f32]) -> Outcome<Vec<Vec<u8>>> {
    let host = Host::new()?;
    let device = &host.device;

    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let wind = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 16,
        usage,
        mapped_at_creation: false,
    });
    let ty = wgpu::BindingType::Buffer {
        ty: Default::default(),
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let entries =
        &[wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::VERTEX, ty, count: None }];
    let layout = &device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries });
    let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wind.as_entire_binding() }];
    let group = &device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });

    let mut shadows = Shadows::new(device, &host.queue, Settings::default())?;
    let caster_shader = [WIND, CASTER].concat();
    let mesh = Mesh::new(VertexStream::new(&host.vertex_buffer, 0, STRIDE), &host.positions, &host.indices)
        .vertex_shader(&caster_shader)
        .vertex_bindings(layout, group)
        // Room for the strongest gust.
        .bounds([[-4.0, -0.2, -3.0], [4.0, 2.4, 3.0]]);
    let mesh = shadows.add_mesh(mesh)?;
    shadows.add_caster(Caster::new(mesh, IDENTITY))?;
    shadows.add_light(Light::sun(SUN))?;
    let view = shadows.add_view();

    let shader = shadows.wgsl(0) + WIND + SHADER;
    let depth_only = host.pipeline(&shader, &[None, None, Some(layout)], true);
    let shaded = host.pipeline(&shader, &[Some(shadows.bind_group_layout()), None, Some(layout)], false);

    let frame = |gust: &f32| {
        host.queue.write_buffer(&wind, 0, &gust.to_ne_bytes());
        let mut encoder = device.create_command_encoder(&Default::default());
        shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth))?;
        host.draw(&mut encoder, &depth_only, &[(2, group)], None);
        shadows.encode(view, &mut encoder)?;
        host.draw(&mut encoder, &shaded, &[(0, shadows.bind_group(view)?), (2, group)], Some(&host.color));
        host.finish(encoder)
    };
    gusts.iter().map(frame).collect()
}

fn main() -> Outcome<()> {
    let frames = render(&[-0.5, 0.0, 0.5])?;
    frames.iter().enumerate().try_for_each(|(number, frame)| host::save(&format!("wind-{number}.ppm"), frame))
}
