//! Bad input gets an error that names the cause, and leaves the library usable. wgpu panics on any
//! validation error that gets past it.

use antumbra::{
    Camera, Caster, Cutout, Filter, Indices, Light, Lighting, Mesh, Settings, Shadows, Storage, VertexStream,
};
use glam::Mat4;

use crate::rig::{self, Eye, Rig, SIZE, cube_positions, ground, refused, slab};

fn still_works(mut rig: Rig) {
    rig.add(ground());
    rig.add(slab());
    let sun = rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(rig.probe(sun.index(), &[[0.0; 3], [3.0, 0.0, 0.0]]), [0.0, 1.0]);
}

#[test]
fn bad_settings_lights_and_casters() {
    let mut rig = Rig::new(Settings::default());
    let new = |settings| Shadows::new(&rig.device, &rig.queue, settings).map(drop);
    refused(new(Settings::default().map_size(Some(0))), "map size");
    refused(new(Settings::default().map_size(Some(9000))), "8192");
    refused(new(Settings::default().pcf_radius(f32::NAN)), "PCF radius");
    refused(
        new(Settings::default().filter(Filter::Silhouette).storage(Storage::Rg8)),
        "filter silhouette cannot be combined with storage rg8",
    );

    refused(rig.shadows.add_light(Light::sun([0.0; 3])), "direction");
    refused(rig.shadows.add_light(Light::point([f32::NAN; 3])), "position");
    refused(rig.shadows.add_light(Light::point([0.0; 3]).range(0.0)), "range");
    refused(rig.shadows.add_light(Light::spot([0.0; 3], [1.0; 3], 0.0)), "half-angle");
    refused(rig.shadows.add_light(Light::sun([1.0; 3]).size(-1.0)), "size");
    refused(rig.shadows.add_caster(Caster::new(rig.cube, Mat4::NAN)), "NaN");
    refused(rig.shadows.add_caster(Caster::new(rig.cube, slab().transpose())), "columns");
    refused(rig.shadows.add_caster(Caster::new(rig.cube, slab()).blur_channel(Some(4))), "blur channel");
    still_works(rig);
}

#[test]
fn bad_meshes() {
    let mut rig = Rig::new(Settings::default());
    let (positions, vertices, unit) = (cube_positions(), rig.vertices.clone(), [[-1.0; 3], [1.0; 3]]);
    let stream = |offset, stride| VertexStream::new(&vertices, offset, stride);
    let depth = rig.depth.create_view(&Default::default());
    let sampler = rig.device.create_sampler(&Default::default());
    let cases = [
        (Mesh::new(stream(0, 12), &positions, &[0, 1]), "three indices"),
        (Mesh::new(stream(0, 12), &positions, &[0, 1, 8]), "index 8"),
        (Mesh::new(stream(0, 12), &[[f32::NAN; 3]; 3], &[0, 1, 2]), "finite"),
        (Mesh::new(stream(0, 16), &positions, &[0, 1, 7]), "end at byte"),
        (Mesh::new(stream(2, 12), &positions, &[0, 1, 2]), "multiples of 4"),
        (Mesh::new(VertexStream::new(&rig.indices, 0, 12), &positions, &[0, 1, 2]), "VERTEX"),
        (
            Mesh::from_buffers(stream(0, 12), Indices::new(&vertices, wgpu::IndexFormat::Uint32, 0..3), unit),
            "INDEX",
        ),
        (
            Mesh::from_buffers(
                stream(0, 12),
                Indices::new(&rig.indices, wgpu::IndexFormat::Uint32, 0..39),
                unit,
            ),
            "past a buffer",
        ),
        (rig.cube_mesh(&positions).bounds([[1.0; 3], [0.0; 3]]), "bounds"),
        (rig.cube_mesh(&positions).vertex_shader("fn other() {}"), "antumbra_deform"),
        (
            rig.cube_mesh(&positions).cutout(Cutout::mask(0.5).texture(&depth, &sampler, stream(0, 12))),
            "not valid",
        ),
    ];
    cases.into_iter().for_each(|(mesh, cause)| refused(rig.shadows.add_mesh(mesh), cause));
    refused(rig.shadows.update_mesh(rig.cube, unit), "deforming");
    still_works(rig);
}

#[test]
fn bad_cameras_and_calls_out_of_order() {
    let mut rig = Rig::new(Settings::default().lighting(Lighting::Multipass));
    let (eye, view) = (Eye::default(), rig.view);
    let mut encoder = rig.encoder();
    refused(rig.shadows.encode(view, &mut encoder), "prepare");
    let small = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, [8, 8], 1);
    let color = rig::texture(&rig.device, wgpu::TextureFormat::R8Unorm, SIZE, 1);
    let cases = [
        (Camera::new(eye.view, eye.projection, [0, 4]), "0x4"),
        (Camera::new(eye.view, eye.projection, [4, 10_000]), "8192"),
        (Camera::new(Mat4::NAN, eye.projection, SIZE), "view matrix"),
        (Camera::new(eye.view, Mat4::ZERO, SIZE), "projection matrix"),
        (eye.camera().reversed_depth(false), "contradicts"),
        (eye.camera().depth(&small), "does not fit"),
        (eye.camera().depth(&color), "no depth"),
        (eye.camera().mask(true), "depth buffer"),
        (eye.camera().cover(&[[[0.0; 3]; 2]; 17]), "volumes"),
    ];
    cases.into_iter().for_each(|(camera, cause)| refused(rig.shadows.prepare(view, &camera), cause));
    refused(rig.shadows.bind_group(view), "prepare");

    let caster = rig.add(ground());
    let lights = [0.0, 1.0].map(|x| rig.shadows.add_light(Light::point([x, 3.0, 0.0])).unwrap());
    rig.shadows.prepare(view, &eye.camera()).unwrap();
    refused(rig.shadows.mask(view), "Camera::mask");
    refused(rig.shadows.measure(view, &mut encoder), "encoded");
    refused(rig.shadows.encode(view, &mut encoder), "encode_light");
    lights.into_iter().for_each(|light| rig.shadows.remove_light(light).unwrap());
    rig.shadows.remove_caster(caster).unwrap();
    still_works(rig);
}

#[test]
fn stale_and_foreign_handles() {
    let (mut rig, mut other) = (Rig::new(Settings::default()), Rig::new(Settings::default()));
    let (caster, light) = (rig.add(slab()), rig.shadows.add_light(Light::point([0.0; 3])).unwrap());
    rig.shadows.remove_light(light).unwrap();
    // The slot is taken again, and the old handle must not name the newcomer.
    let newcomer = rig.shadows.add_light(Light::point([1.0; 3])).unwrap();
    assert_eq!(newcomer.index(), light.index());
    refused(rig.shadows.set_light(light, Light::point([0.0; 3])), "light was removed");
    refused(other.shadows.remove_caster(caster), "another `Shadows`");
    refused(other.shadows.add_caster(Caster::new(rig.cube, slab())), "mesh");
    refused(other.shadows.prepare(rig.view, &Eye::default().camera()), "view");
    rig.shadows.remove_mesh(rig.cube).unwrap();
    refused(rig.shadows.remove_caster(caster), "caster was removed");
    still_works(other);
}

/// So the library need not check them.
#[cfg(wgpu_31)]
#[test]
fn the_limits_for_each_stage_follow_the_one_for_any_stage() {
    let limits = wgpu::Limits {
        max_storage_buffers_in_vertex_stage: 0,
        max_storage_buffers_in_fragment_stage: 0,
        ..Default::default()
    };
    let rig = Rig::within(Settings::default(), limits);
    assert_eq!(rig.device.limits(), wgpu::Limits::default());
    still_works(rig);
}
