//! However a host's shader reaches the maps, it reads what the library's own group gives.

use antumbra::{Caster, Cutout, Filter, Light, Projection, Settings, Storage};
use glam::{Vec3, Vec4};
use wgpu::{BindGroupEntry, BufferBindingType, BufferUsages, ShaderStages};

use crate::{
    resolve::{READ, seen},
    rig::{self, Eye, Rig, buffer_entry, cube_positions, cuboid, ground, largest_difference, refused, slab},
    version,
};

const LOOKUP: &str = "
    let receiver = antumbra_receiver_with_derivatives(input.xyz, vec3(0.02, 0.0, 0.0), vec3(0.0, 0.0, 0.02), vec3(0.0, 1.0, 0.0), vec2(0.0));
    return antumbra_visibility(u32(input.w), receiver);";

/// Soft and hard lights of each kind, over an opaque and a blended caster.
fn lit_yard(settings: Settings) -> Rig {
    let mut rig = Rig::new(settings);
    rig.add(ground());
    rig.add(slab());
    let veil =
        rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).cutout(Cutout::blend().opacity(0.5))).unwrap();
    rig.shadows.add_caster(Caster::new(veil, cuboid([3.0, 2.0, 0.0], [0.5, 0.1, 1.0]))).unwrap();
    let lights = [
        Light::sun([0.2, -1.0, 0.1]).size(0.1),
        Light::point([1.0, 5.0, 0.0]).range(7.0),
        Light::spot([0.0, 6.0, 0.0], [0.0, -1.0, 0.0], 0.6).size(0.2),
    ];
    for light in lights {
        rig.shadows.add_light(light).unwrap();
    }
    rig.frame(&Eye::default(), |camera| camera);
    rig
}

/// A line of ground for each light, and for an index that no light has.
fn inputs() -> Vec<Vec4> {
    (0..256).map(|at| Vec3::new((at % 64) as f32 / 6.4 - 5.0, 0.0, 0.3).extend((at / 64) as f32)).collect()
}

#[track_caller]
fn check(rig: &Rig, seen: &[f32]) {
    let expected = rig.compute(rig.view, None, LOOKUP, &inputs());
    assert!(expected[..192].chunks(64).all(|light| light.contains(&0.0) && light.contains(&1.0)));
    assert!(largest_difference(seen, &expected) < 0.002, "{seen:?} for {expected:?}");
}

/// Runs the lookup with one group, in which the host's values are binding 0.
fn compute(
    rig: &Rig,
    wgsl: &str,
    types: &[wgpu::BindGroupLayoutEntry],
    entries: &[BindGroupEntry],
) -> Vec<f32> {
    evaluate(rig, (wgsl, LOOKUP, &inputs()), types, entries)
}

fn evaluate(
    rig: &Rig,
    (wgsl, body, inputs): (&str, &str, &[Vec4]),
    types: &[wgpu::BindGroupLayoutEntry],
    entries: &[BindGroupEntry],
) -> Vec<f32> {
    let values = rig::buffer(&rig.device, inputs, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let own = buffer_entry(0, ShaderStages::COMPUTE, BufferBindingType::Storage { read_only: false });
    let layout = rig.layout(&[&[own], types].concat());
    let own = BindGroupEntry { binding: 0, resource: values.as_entire_binding() };
    let wgsl = format!(
        "{wgsl}
        @group(0) @binding(0) var<storage, read_write> values: array<vec4f>;
        fn evaluate(input: vec4f) -> f32 {{ {body} }}
        @compute @workgroup_size(64)
        fn main(@builtin(global_invocation_id) id: vec3u) {{ values[id.x].x = evaluate(values[id.x]); }}"
    );
    let pipeline = rig.compute_pipeline(&wgsl, &[Some(&layout)]);
    rig.dispatch(&pipeline, &[&rig.group(&layout, &[&[own], entries].concat())], &values)
}

#[test]
fn the_entries_go_into_a_group_of_the_hosts_at_its_own_numbers() {
    let mut rig = lit_yard(Settings::default().prepare_for(Filter::Silhouette).prepare_for(Filter::Exact));
    let plain = Settings::default().projection(Projection::Cascades).map_size(Some(256));
    for (settings, first) in [
        (Settings::default(), 20),
        (plain.filter(Filter::Silhouette), 1),
        (plain.filter(Filter::Exact).colored_shadows(true), 7),
    ] {
        rig.shadows.set_settings(settings).unwrap();
        // A host keeps its own group for as long as the library's stays.
        let [before, after] = [(); 2].map(|()| {
            rig.frame(&Eye::default(), |camera| camera);
            rig.shadows.bind_group(rig.view).unwrap().clone()
        });
        assert_eq!(before, after);
        let (types, entries) =
            (rig.shadows.layout_entries(first), rig.shadows.entries(rig.view, first).unwrap());
        assert!(types.iter().map(|entry| entry.binding).eq(first..first + entries.len() as u32));
        assert!(entries.len() <= 12);
        check(&rig, &compute(&rig, &rig.shadows.wgsl_at(0, first), &types, &entries));
        assert_eq!(rig.shadows.hosted_wgsl().is_ok(), settings == Settings::default());
    }
    rig.shadows.set_settings(Settings::default().storage(Storage::R32f)).unwrap();
    refused(rig.shadows.hosted_wgsl(), "wgsl_at");
}

const HOST: &str = "
    @group(0) @binding(1) var<storage> clusters: array<vec4u>;
    @group(0) @binding(2) var maps: texture_depth_2d_array;
    fn antumbra_host_record(index: u32) -> vec4u { return clusters[3u + index]; }
    fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 { return textureLoad(maps, texel, layer, 0); }";

fn lent_types() -> [wgpu::BindGroupLayoutEntry; 2] {
    let ty = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Depth,
        view_dimension: wgpu::TextureViewDimension::D2Array,
        multisampled: false,
    };
    let records = buffer_entry(1, ShaderStages::COMPUTE, BufferBindingType::Storage { read_only: true });
    [records, wgpu::BindGroupLayoutEntry { binding: 2, ty, ..records }]
}

#[test]
fn the_resolves_result_goes_into_a_group_or_a_buffer_of_the_hosts() {
    let mut rig = lit_yard(Settings::default());
    let pixels: Vec<_> = inputs().iter().map(|input| seen(input.w as u32, input.truncate().into())).collect();
    for (settings, samples) in [(Settings::default(), 4), (Settings::default().colored_shadows(true), 1)] {
        rig.shadows.set_settings(settings).unwrap();
        rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, rig::SIZE, samples);
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        let (resolved, expected) = (rig.shadows.resolved(), rig.compute_resolved(READ, &pixels));
        assert!(expected[..192].chunks(64).all(|light| light.contains(&0.0) && light.contains(&1.0)));
        let (types, entries) = (resolved.layout_entries(9), resolved.entries(rig.view, 9).unwrap());
        assert_eq!(evaluate(&rig, (&resolved.wgsl_at(0, 9), READ, &pixels), &types, &entries), expected);

        let filling = vec![0xffu8; 48 + resolved.record_bytes(rig.view).unwrap() as usize];
        let buffer = rig::buffer(&rig.device, &filling, BufferUsages::STORAGE | BufferUsages::COPY_DST);
        let mut encoder = rig.encoder();
        refused(resolved.copy_records(rig.view, &mut encoder, &buffer, 64), "do not fit");
        refused(resolved.copy_records(rig.view, &mut encoder, &buffer, 4), "multiple of 16");
        resolved.copy_records(rig.view, &mut encoder, &buffer, 48).unwrap();
        rig.submit(encoder);
        let atlas = wgpu::BindingResource::TextureView(rig.shadows.atlas(rig.view).unwrap());
        let entries = [(1, buffer.as_entire_binding()), (2, atlas)]
            .map(|(binding, resource)| BindGroupEntry { binding, resource });
        let wgsl = resolved.hosted_wgsl().unwrap() + HOST;
        let run =
            |body: &str, inputs: &[Vec4]| evaluate(&rig, (&wgsl, body, inputs), &lent_types(), &entries);
        assert_eq!(run(READ, &pixels), expected);

        // The hard lamp, under the slab and beside it.
        let points =
            [0.0, -3.2].repeat(32).into_iter().map(|x| Vec4::new(x, 0.0, 0.0, 1.0)).collect::<Vec<_>>();
        let at = "return antumbra_visibility_at(u32(input.w), input.xyz, vec3(0.0, 1.0, 0.0));";
        for body in [&LOOKUP.replace("antumbra_visibility", "antumbra_visibility_in_maps"), at] {
            assert_eq!(run(body, &points)[..2], [0.0, 1.0], "{body}");
        }
    }
}

#[test]
fn a_host_with_no_binding_to_spare_lends_a_texture_and_the_tail_of_a_buffer() {
    let (mut rig, types) = (lit_yard(Settings::default()), lent_types());
    let other = Settings::default().projection(Projection::Cascades).filter(Filter::Pcf4);
    for settings in [Settings::default(), other] {
        rig.shadows.set_settings(settings).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        let filling = vec![0xffu8; 48 + rig.shadows.record_bytes(rig.view).unwrap() as usize];
        let buffer = rig::buffer(&rig.device, &filling, BufferUsages::STORAGE | BufferUsages::COPY_DST);
        let mut encoder = rig.encoder();
        let mut copy = |buffer, offset| rig.shadows.copy_records(rig.view, &mut encoder, buffer, offset);
        refused(copy(&buffer, 52), "do not fit");
        refused(copy(&buffer, 2), "multiple of 4");
        refused(copy(&rig.indices, 0), "COPY_DST");
        copy(&buffer, 48).unwrap();
        rig.submit(encoder);
        let atlas = wgpu::BindingResource::TextureView(rig.shadows.atlas(rig.view).unwrap());
        let entries = [(1, buffer.as_entire_binding()), (2, atlas)]
            .map(|(binding, resource)| BindGroupEntry { binding, resource });
        check(&rig, &compute(&rig, &(rig.shadows.hosted_wgsl().unwrap() + HOST), &types, &entries));
    }
}

#[test]
fn a_vertex_shader_reads_the_shadows_once_the_host_asks() {
    let mut rig = lit_yard(Settings::default());
    assert!(
        rig.shadows.layout_entries(0).iter().all(|entry| !entry.visibility.contains(ShaderStages::VERTEX))
    );
    rig.shadows.set_settings(Settings::default().vertex_stage(true)).unwrap();
    rig.frame(&Eye::default(), |camera| camera);

    // Each input is a point, which lights one pixel of a row.
    let module = &rig.shader(&format!(
        "{}
        fn evaluate(input: vec4f) -> f32 {{ {LOOKUP} }}
        struct Particle {{ @builtin(position) place: vec4f, @location(0) light: f32 }}
        @vertex fn vertex(@location(0) input: vec4f, @builtin(vertex_index) index: u32) -> Particle {{
            return Particle(vec4((f32(index) + 0.5) / 128.0 - 1.0, 0.0, 0.0, 1.0), evaluate(input));
        }}
        @fragment fn fragment(in: Particle) -> @location(0) vec4f {{ return vec4(in.light); }}",
        rig.shadows.wgsl(0)
    ));
    let (format, attributes) = (wgpu::TextureFormat::R32Float, wgpu::vertex_attr_array![0 => Float32x4]);
    let buffers = &[version::vertex_buffer(16, wgpu::VertexStepMode::Vertex, &attributes)];
    let pipeline = rig.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&rig.pipeline_layout(&[Some(rig.shadows.bind_group_layout())])),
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
    let row = rig::texture(&rig.device, format, [256, 1], 1);
    let view = &row.create_view(&Default::default());
    let target = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let mut encoder = rig.encoder();
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(target)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, rig.shadows.bind_group(rig.view).unwrap(), &[]);
    pass.set_vertex_buffer(0, rig::buffer(&rig.device, &inputs(), BufferUsages::VERTEX).slice(..));
    pass.draw(0..256, 0..1);
    drop(pass);
    rig.submit(encoder);

    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    let layers = row.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
    let pixels: Vec<_> = (0..256).map(|x| Vec4::X * x as f32).collect();
    check(
        &rig,
        &rig.compute(
            rig.view,
            Some(&layers),
            "return textureLoad(texture, vec2u(input.xy), 0, 0).r;",
            &pixels,
        ),
    );
}
