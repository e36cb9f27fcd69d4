//! A deferred renderer that includes none of the library's WGSL: it reads only the screen-space mask.

mod host;

use antumbra::{Camera, Caster, Light, Mesh, Settings, Shadows, VertexStream};
use host::{
    COLOR, Host, IDENTITY, Outcome, PROJECTION, SIZE, SUN, VIEW,
    model::{Model, STRIDE},
};

/// The G-buffer holds the cosine of the sun's angle, and whether there is a surface.
const GEOMETRY: &str = "
struct Fragment {
    @builtin(position) pixel: vec4f,
    @location(0) normal: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Fragment {
    return Fragment(CLIP_FROM_WORLD * vec4(position, 1.0), normal);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    return vec4(dot(in.normal, -SUN), 0.0, 0.0, 1.0);
}";

const LIGHTING: &str = "
@group(0) @binding(0) var g_buffer: texture_2d<f32>;
@group(0) @binding(1) var mask: texture_2d_array<f32>;
@group(0) @binding(2) var picture: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(8, 8)
fn shade(@builtin(global_invocation_id) pixel: vec3u) {
    let surface = textureLoad(g_buffer, pixel.xy, 0);
    let light = surface.r * textureLoad(mask, pixel.xy, 0, 0).r; // The layer is the light's index.
    textureStore(picture, pixel.xy, vec4(vec3(0.2, 0.25, 0.35) + vec3(0.8, 0.7, 0.5) * light, 1.0) * surface.a);
}";

/// One frame's RGBA bytes.
pub fn render() -> Outcome<Vec<u8>> {
    let host = Host::new(1)?;
    let device = &host.device;
    let model = Model::arch(device);

    let mut shadows = Shadows::new(device, &host.queue, Settings::default())?;
    let stream = VertexStream::new(&model.vertex_buffer, 0, STRIDE);
    let mesh = shadows.add_mesh(Mesh::new(stream, &model.positions, &model.indices))?;
    shadows.add_caster(Caster::new(mesh, IDENTITY))?;
    shadows.add_light(Light::sun(SUN))?;
    let view = shadows.add_view();

    let g_buffer = host::target(device, COLOR, 1);
    let geometry = host.pipeline(GEOMETRY, &[], false);
    let lighting = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(LIGHTING.into()),
        }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });

    let mut encoder = device.create_command_encoder(&Default::default());
    shadows.prepare(view, &Camera::new(VIEW, PROJECTION, SIZE).depth(&host.depth).mask(true))?;
    model.draw(&mut host.pass(&mut encoder, &[], Some(&g_buffer)), &geometry, 0..1);
    shadows.encode(view, &mut encoder)?;

    let [g_buffer, picture] =
        [&g_buffer, &host.color].map(|texture| texture.create_view(&Default::default()));
    let entries = [(0, &g_buffer), (1, shadows.mask(view)?), (2, &picture)].map(|(binding, view)| {
        wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::TextureView(view) }
    });
    let layout = &lighting.get_bind_group_layout(0);
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&lighting);
    pass.set_bind_group(
        0,
        &device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries }),
        &[],
    );
    pass.dispatch_workgroups(SIZE[0] / 8, SIZE[1] / 8, 1);
    drop(pass);
    host.finish(encoder)
}

fn main() -> Outcome<()> {
    host::save("deferred.ppm", &render()?)
}
