//! Casters that the host draws into the maps itself.

use antumbra::{Caster, Filter, HostMap, Light, Lighting, Projection, Settings, Storage};
use glam::{Mat4, Vec3};

use crate::{
    rig::{self, Eye, Rig, cuboid, ground, refused},
    version,
};

const UNIT_BOX: [[f32; 3]; 2] = [[-1.0; 3], [1.0; 3]];

const TRIANGLES: &str = "
struct Map { rows: mat4x4f, origin: vec3f }
@group(0) @binding(0) var<uniform> map: Map;

@vertex
fn vertex(@location(0) world: vec3f) -> @builtin(position) vec4f {
    return vec4(world - map.origin, 1.0) * map.rows;
}";

/// Draws only the faces that are turned to the light.
struct Host(wgpu::RenderPipeline);

impl Host {
    fn new(rig: &Rig) -> Self {
        let position = wgpu::vertex_attr_array![0 => Float32x3];
        Self(rig.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module: &rig.shader(TRIANGLES),
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[version::vertex_buffer(12, wgpu::VertexStepMode::Vertex, &position)],
            },
            fragment: None,
            primitive: wgpu::PrimitiveState { cull_mode: Some(wgpu::Face::Back), ..Default::default() },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: wgpu::TextureFormat::Depth32Float,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Greater),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        }))
    }

    /// A frame in which it draws `corners`. Returns the faces of the maps that it was asked for.
    fn frame(&self, rig: &mut Rig, corners: &[Vec3]) -> Vec<Option<[f32; 3]>> {
        let eye = Eye::default();
        rig.shadows.prepare(rig.view, &eye.camera().depth(&rig.depth)).unwrap();
        let (mut encoder, mut faces) = (rig.encoder(), Vec::new());
        rig.draw_depth(&mut encoder, &rig.depth, &[(eye, 0)]);
        let draw = |encoder: &mut wgpu::CommandEncoder, map: HostMap| {
            let resource = wgpu::BindingResource::Buffer(map.projection());
            let group = rig.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &self.0.get_bind_group_layout(0),
                entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
            });
            let mut pass = map.begin_pass(encoder);
            pass.set_pipeline(&self.0);
            pass.set_bind_group(0, &group, &[]);
            pass.set_vertex_buffer(
                0,
                rig::buffer(&rig.device, corners, wgpu::BufferUsages::VERTEX).slice(..),
            );
            pass.draw(0..corners.len() as u32, 0..1);
            faces.push(map.face());
        };
        rig.shadows.encode_with(rig.view, &mut encoder, draw).unwrap();
        rig.submit(encoder);
        faces
    }
}

/// Half a unit above `point`, facing up or down.
fn triangle_over(point: [f32; 3], light: Vec3, faces_up: bool) -> [Vec3; 3] {
    let middle = Vec3::from(point).lerp(light, 0.5 / light.y);
    let side = if faces_up { 0.7 } else { -0.7 };
    [Vec3::new(-side, 0.0, -0.5), Vec3::new(0.0, 0.0, 0.9), Vec3::new(side, 0.0, -0.5)]
        .map(|corner| middle + corner)
}

#[test]
fn what_the_host_draws_casts_with_its_front_in_every_face_and_leaves_no_trail() {
    let base = Settings::default().map_size(Some(256));
    let (high, low) = (Vec3::new(0.0, 1e3, 0.0), Vec3::new(0.0, 2.0, 0.0));
    let (sun, lamp) = ((Light::sun(-high), high), (Light::point(low), low));
    // Under five of the lamp's faces.
    let points = [[0.0; 3], [3.0, 0.0, 0.0], [-3.0, 0.0, 0.0], [0.0, 0.0, 3.0], [0.0, 0.0, -3.0]];
    for (settings, (light, place)) in [
        (base, sun),
        (base, lamp),
        (base, (lamp.0.size(0.05), low)),
        (base.filter(Filter::Exact), lamp),
        (base.projection(Projection::Cascades), sun),
        (base.projection(Projection::Uniform), lamp),
        (base.projection(Projection::PsmCube), lamp),
        (base.projection(Projection::Psm), sun),
        (base.filter(Filter::Silhouette).projection(Projection::Uniform), sun),
        (base.lighting(Lighting::Multipass), lamp),
    ] {
        let mut rig = Rig::new(settings);
        let host = Host::new(&rig);
        rig.add(ground());
        rig.shadows.add_light(light).unwrap();
        let mesh = rig.shadows.add_host_mesh(UNIT_BOX).unwrap();
        // It holds only the first triangle.
        let caster = rig.shadows.add_caster(Caster::new(mesh, Mat4::IDENTITY)).unwrap();
        for (faces_up, expected) in [(true, 0.0), (false, 1.0), (true, 0.0)] {
            host.frame(&mut rig, points.map(|point| triangle_over(point, place, faces_up)).as_flattened());
            assert_eq!(rig.probe(0, &points), [expected; 5], "{light:?}, {settings:?}");
        }
        rig.shadows.remove_caster(caster).unwrap();
        assert_eq!(host.frame(&mut rig, &[]), []);
        assert_eq!(rig.probe(0, &points), [1.0; 5], "{light:?}, {settings:?}");
    }
}

#[test]
fn the_host_is_asked_only_for_lights_that_it_may_block_and_is_told_a_lamps_faces() {
    let mut rig = Rig::new(Settings::default().map_size(Some(64)));
    let host = Host::new(&rig);
    rig.add(ground());
    let mesh = rig.shadows.add_host_mesh(UNIT_BOX).unwrap();
    rig.shadows.add_caster(Caster::new(mesh, cuboid([4.0, 1.0, 0.0], [1.0; 3])).layers(1)).unwrap();
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0]).layers(2)).unwrap();
    rig.shadows.add_light(Light::point([-4.0, 1.0, 0.0]).range(3.0)).unwrap();
    assert_eq!(host.frame(&mut rig, &[]), []);
    rig.shadows.add_light(Light::point([2.0, 1.0, 0.0]).range(3.0)).unwrap();
    let faces = host.frame(&mut rig, &[Vec3::ZERO; 3]);
    assert_eq!(faces.len(), 6);
    assert!(
        Vec3::AXES
            .iter()
            .all(|&axis| faces.contains(&Some(axis.into())) && faces.contains(&Some((-axis).into())))
    );
}

#[test]
fn a_hosts_caster_is_never_silently_lost() {
    for storage in [Storage::Depth, Storage::R32f] {
        let mut rig = Rig::new(Settings::default().storage(storage));
        refused(rig.shadows.add_host_mesh([[f32::NAN; 3]; 2]), "bounds");
        let mesh = rig.shadows.add_host_mesh(UNIT_BOX).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, Mat4::IDENTITY)).unwrap();
        rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
        let prepared = rig.shadows.prepare(rig.view, &Eye::default().camera());
        let outcome = prepared.and_then(|()| rig.shadows.encode(rig.view, &mut rig.encoder()));
        refused(outcome, if storage == Storage::Depth { "`encode_with`" } else { "storage r32f" });
    }
}
