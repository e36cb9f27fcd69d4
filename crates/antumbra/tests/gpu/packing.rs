//! Each colour format keeps a distance to its stated precision, through a real render target.

use antumbra::{Settings, Storage};
use glam::Vec4;
use proptest::prelude::*;
use wgpu::TextureFormat;

use crate::rig::{self, Eye, Rig};

const COUNT: usize = 512;

const PACK: &str = "
struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) value: f32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) value: f32) -> Fragment {
    return Fragment(vec4((f32(index) + 0.5) / 256.0 - 1.0, 0.0, 0.0, 1.0), value);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    return antumbra_pack(in.value);
}";

fn round_trip(rig: &Rig, format: TextureFormat, values: &[f32]) -> Vec<f32> {
    let module = &rig.shader(&(rig.shadows.wgsl(0) + PACK));
    let attributes = &wgpu::vertex_attr_array![0 => Float32];
    let buffers = &[crate::version::vertex_buffer(4, Default::default(), attributes)];
    let pipeline = rig.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers,
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::PointList,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let target = rig::texture(&rig.device, format, [COUNT as u32, 1], 1);
    let view = &target.create_view(&Default::default());
    let mut encoder = rig.encoder();
    let color_attachments = &[Some(wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    })];
    let mut pass =
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
    pass.set_pipeline(&pipeline);
    pass.set_vertex_buffer(0, rig::buffer(&rig.device, values, wgpu::BufferUsages::VERTEX).slice(..));
    pass.draw(0..COUNT as u32, 0..1);
    drop(pass);
    rig.submit(encoder);

    let layers = target.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2Array),
        ..Default::default()
    });
    let columns: Vec<_> = (0..COUNT).map(|column| Vec4::X * column as f32).collect();
    rig.compute(
        rig.view,
        Some(&layers),
        "return antumbra_unpack(textureLoad(texture, vec2u(input.xy), 0, 0));",
        &columns,
    )
}

/// Any value, small ones, and those a few floats from where a digit of base 255 or 256 carries.
fn value() -> impl Strategy<Value = f32> {
    let bases = prop::sample::select(vec![255.0f32, 256.0, 65_025.0, 65_536.0, 16_777_216.0]);
    let near_a_carry = (bases, 0.0..=1.0f32, -2..=2i32).prop_map(|(base, share, floats)| {
        f32::from_bits(((share * base).round().max(1.0) / base).to_bits().saturating_add_signed(floats))
            .min(1.0)
    });
    prop_oneof![
        0.0..=1.0f32,
        (0.0..30.0f32).prop_map(|octaves| (-octaves).exp2()),
        near_a_carry,
        Just(0.0),
        Just(1.0)
    ]
}

proptest! {
    #![proptest_config(crate::seeded(2))]

    #[test]
    fn packing_rounds_up_by_at_most_one_step(values in prop::collection::vec(value(), COUNT)) {
        // The step is the larger of a share of the value and a fixed one.
        let formats = [
            (Storage::R32f, TextureFormat::R32Float, 0.0, 0.0),
            (Storage::R16f, TextureFormat::R16Float, 2f32.powi(-10), 2f32.powi(-24)),
            (Storage::Rgba8, TextureFormat::Rgba8Unorm, 0.0, 2f32.powi(-32)),
            (Storage::Rg8, TextureFormat::Rg8Unorm, 0.0, 1.0 / 65_025.0),
        ];
        for (storage, format, share, fixed) in formats {
            let mut rig = Rig::new(Settings::default().storage(storage));
            rig.frame(&Eye::default(), |camera| camera);
            for (value, read) in values.iter().zip(round_trip(&rig, format, &values)) {
                let rounding = if storage == Storage::Rg8 { 2.0 * f32::EPSILON * value } else { 0.0 };
                let step = f32::max(share * value, fixed);
                prop_assert!((-rounding..=step + rounding).contains(&(read - value)), "{storage}: {value} became {read}");
            }
        }
    }
}
