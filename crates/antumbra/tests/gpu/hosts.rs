//! What renderers ask of the library beyond one camera and one light.

use antumbra::{Caster, Cutout, Indices, Light, Lighting, Mesh, Projection, Settings, VertexStream};
use glam::{Vec4, camera::rh::proj::directx};
use wgpu::TextureFormat;

use crate::rig::{self, Eye, Rig, SIZE, cube_positions, cuboid, ground, largest_difference, slab};

const DOWN: [f32; 3] = [0.0, -1.0, 0.0];
/// Under the slab, and beside it.
const POINTS: [[f32; 3]; 2] = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0]];

fn slab_over_ground(settings: Settings, lights: &[Light]) -> Rig {
    let mut rig = Rig::new(settings);
    rig.add(ground());
    rig.add(slab());
    for &light in lights {
        rig.shadows.add_light(light).unwrap();
    }
    rig
}

fn all_kinds() -> [Light; 3] {
    [Light::sun(DOWN), Light::point([0.0, 6.0, 0.0]), Light::spot([0.0, 6.0, 0.0], DOWN, 0.8)]
}

/// A ground under a sun from straight above.
fn bare_ground() -> Rig {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.shadows.add_light(Light::sun(DOWN)).unwrap();
    rig
}

#[test]
fn a_caster_blocks_only_the_lights_that_share_a_layer() {
    let mut rig = bare_ground();
    rig.shadows.add_caster(Caster::new(rig.cube, slab()).layers(0b01)).unwrap();
    let lights = [0b11, 0b10].map(|layers| rig.shadows.add_light(Light::sun(DOWN).layers(layers)).unwrap());
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(lights.map(|light| rig.probe(light.index(), &POINTS)), [[0.0, 1.0], [1.0, 1.0]]);
}

#[test]
fn a_shadow_only_caster_casts_and_takes_no_texels() {
    let density = |shadow_only| {
        let mut rig = Rig::new(Settings::default().projection(Projection::Uniform));
        rig.add(cuboid([0.0, -0.5, 0.0], [4.0, 0.5, 4.0]));
        let beam = cuboid([0.0, 2.0, -30.0], [1.0, 0.1, 32.0]);
        rig.shadows.add_caster(Caster::new(rig.cube, beam).shadow_only(shadow_only)).unwrap();
        rig.shadows.add_light(Light::sun(DOWN)).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.probe(0, &POINTS), [0.0, 1.0]);
        let body = "let receiver = antumbra_receiver_with_derivatives(input.xyz, input.wyy, input.yyw, input.ywy, vec2(0.0));
            return antumbra_inspect(0u, receiver).texels_per_pixel;";
        rig.compute(rig.view, None, body, &[Vec4::W])[0]
    };
    assert!(density(true) > 2.0 * density(false));
}

#[test]
fn two_cameras_share_one_depth_buffer_and_one_submit() {
    let mut rig = slab_over_ground(Settings::default(), &all_kinds());
    let eyes = [Eye::default(), Eye::at([-7.0, 3.0, -2.0])];
    let alone = eyes.map(|eye| {
        rig.frame(&eye, |camera| camera.mask(true));
        rig.mask(rig.view, 1)
    });
    let depth = rig::texture(&rig.device, TextureFormat::Depth32Float, [2 * SIZE[0], SIZE[1]], 1);
    let views = [rig.view, rig.shadows.add_view()];
    let mut encoder = rig.encoder();
    rig.draw_depth(&mut encoder, &depth, &[(eyes[0], 0), (eyes[1], SIZE[0])]);
    for (half, view) in views.into_iter().enumerate() {
        rig.shadows
            .prepare(
                view,
                &eyes[half].camera().depth(&depth).viewport_origin([half as u32 * SIZE[0], 0]).mask(true),
            )
            .unwrap();
        rig.shadows.encode(view, &mut encoder).unwrap();
    }
    rig.submit(encoder);
    for half in 0..2 {
        assert_eq!(alone[half][eyes[half].pixel(POINTS[0])], 0.0);
        assert!(largest_difference(&rig.mask(views[half], 1), &alone[half]) < 0.02);
    }
}

#[test]
fn any_kind_of_camera_and_depth_buffer_gives_the_shadow_and_no_acne() {
    let mut rig = slab_over_ground(Settings::default(), &all_kinds());
    let cameras = [
        (directx::perspective(0.9, 1.5, 0.5, 50.0), false, TextureFormat::Depth16Unorm, 1),
        (directx::perspective(0.9, 1.5, 50.0, 0.1), true, TextureFormat::Depth32Float, 4),
        (directx::perspective_infinite(0.9, 1.5, 0.1), false, TextureFormat::Depth24PlusStencil8, 1),
        (directx::orthographic(-6.0, 6.0, -4.0, 4.0, 0.0, 30.0), false, TextureFormat::Depth24Plus, 4),
        (directx::orthographic(-6.0, 6.0, -4.0, 4.0, 30.0, -5.0), true, TextureFormat::Depth32Float, 1),
    ];
    for (projection, reversed, format, samples) in cameras {
        let eye = Eye { projection, reversed, ..Eye::default() };
        rig.depth = rig::texture(&rig.device, format, SIZE, samples);
        rig.frame(&eye, |camera| camera.mask(true));
        for light in 0..3 {
            let mask = rig.mask(rig.view, light);
            let lit =
                (0..20).map(|step| mask[eye.pixel([2.2 + 0.1 * step as f32, 0.0, 0.1 * step as f32 - 1.0])]);
            assert_eq!(
                (mask[eye.pixel(POINTS[0])], lit.fold(1.0, f32::min)),
                (0.0, 1.0),
                "light {light}, {format:?} × {samples}"
            );
            assert_eq!(rig.probe(light, &POINTS), [0.0, 1.0]);
        }
    }
}

#[test]
fn fog_and_glass_are_shadowed_inside_a_covered_volume() {
    const VOLUME: [[[f32; 3]; 2]; 1] = [[[-2.0, 0.0, -2.0], [2.0, 1.8, 2.0]]];
    let mut rig = slab_over_ground(Settings::default(), &all_kinds());
    // Nothing at all is in the depth buffer.
    rig.drawn.clear();
    let in_fog = |rig: &Rig, light: f32| {
        let body =
            "return antumbra_visibility(u32(input.w), antumbra_receiver_in_volume(input.xyz, vec2(0.0)));";
        rig.compute(rig.view, None, body, &[Vec4::new(0.0, 1.0, 0.0, light), Vec4::new(1.9, 1.0, 0.0, light)])
    };
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(in_fog(&rig, 0.0), [1.0, 1.0], "what no map covers is lit");
    rig.frame(&Eye::default(), |camera| camera.cover(&VOLUME));
    for light in 0..3 {
        assert_eq!(in_fog(&rig, light as f32), [0.0, 1.0]);
        assert_eq!(rig.probe(light, &[[0.5, 1.5, 0.0], [1.9, 1.5, 0.0]]), [0.0, 1.0]);
    }
}

#[test]
fn without_a_depth_buffer_every_kind_of_light_still_casts() {
    let mut rig = slab_over_ground(Settings::default(), &all_kinds());
    rig.frame(&Eye::default(), |_| Eye::default().camera());
    (0..3).for_each(|light| assert_eq!(rig.probe(light, &POINTS), [0.0, 1.0]));
}

#[test]
fn lights_that_take_turns_give_the_same_mask() {
    let [together, in_turns] = [Lighting::SinglePass, Lighting::Multipass].map(|lighting| {
        let mut rig =
            slab_over_ground(Settings::default().lighting(lighting).map_size(Some(128)), &all_kinds());
        rig.frame(&Eye::default(), |camera| camera.mask(true));
        (
            (0..3).flat_map(|light| rig.mask(rig.view, light)).collect::<Vec<_>>(),
            rig.shadows.statistics(rig.view).unwrap().maps,
        )
    });
    assert!(largest_difference(&together.0, &in_turns.0) < 0.01 && together.0.contains(&0.0));
    assert!(in_turns.1 < together.1);
}

#[test]
fn a_mesh_that_exists_only_on_the_gpu_casts() {
    let mut rig = bare_ground();
    let indices = Indices::new(&rig.indices, wgpu::IndexFormat::Uint32, 0..36);
    let indexed = Mesh::from_buffers(VertexStream::new(&rig.vertices, 0, 12), indices, [[-1.0; 3], [1.0; 3]]);
    // Each position is preceded by a float that is not part of it.
    let triangle = rig::buffer(
        &rig.device,
        &[9.0f32, -1.0, 0.0, -1.0, 9.0, 1.0, 0.0, -1.0, 9.0, 0.0, 0.0, 1.0],
        wgpu::BufferUsages::VERTEX,
    );
    let sequential = Mesh::from_buffers(
        VertexStream::new(&triangle, 4, 16),
        Indices::sequential(0..3),
        [[-1.0; 3], [1.0; 3]],
    );
    for mesh in [indexed, sequential] {
        let mesh = rig.shadows.add_mesh(mesh).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, slab())).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.probe(0, &POINTS), [0.0, 1.0]);
        rig.shadows.remove_mesh(mesh).unwrap();
    }
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(rig.probe(0, &POINTS), [1.0, 1.0]);
}

#[test]
fn a_cut_out_blocks_by_its_opacity() {
    let mut rig = bare_ground();
    let patch: Vec<_> = (0..2500)
        .map(|index| [(index % 50) as f32 / 47.0 - 0.5, 0.0, (index / 50) as f32 / 47.0 - 0.5])
        .collect();
    let cases = [
        (Cutout::mask(0.5).opacity(0.4), 1.0),
        (Cutout::mask(0.5).opacity(0.6), 0.0),
        (Cutout::blend().opacity(0.25), 0.75),
    ];
    for (cutout, expected) in cases {
        let mesh = rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).cutout(cutout)).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, slab())).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        let seen = rig.probe(0, &patch);
        let mean = seen.iter().sum::<f32>() / seen.len() as f32;
        let pattern = largest_difference(&seen, &vec![expected; seen.len()]);
        assert!((mean - expected).abs() < 0.01 && pattern < 0.1, "{mean} ± {pattern} for {expected}");
        rig.shadows.remove_mesh(mesh).unwrap();
    }
}

#[test]
fn a_scene_far_from_the_origin_has_its_shadow_and_no_acne() {
    let away = glam::Mat4::from_translation(glam::vec3(20_000.0, 3_000.0, -20_000.0));
    let mut rig = Rig::new(Settings::default());
    rig.add(away * ground());
    rig.add(away * slab());
    rig.shadows.add_light(Light::sun([0.3, -1.0, 0.1])).unwrap();
    rig.frame(&Eye { view: Eye::default().view * away.inverse(), ..Eye::default() }, |camera| camera);
    let points: Vec<_> = (0..60)
        .map(|step| {
            away.transform_point3(glam::vec3(
                if step == 0 { 0.6 } else { -4.0 + step as f32 / 20.0 },
                0.0,
                0.2,
            ))
            .to_array()
        })
        .collect();
    let seen = rig.probe(0, &points);
    assert!(seen[0] == 0.0 && seen[1..].iter().all(|&lit| lit == 1.0), "{seen:?}");
}

#[test]
fn an_empty_scene_and_one_without_lights_are_lit() {
    for projection in Projection::ALL {
        let mut rig = Rig::new(Settings::default().projection(*projection));
        rig.frame(&Eye::default(), |camera| camera);
        let sun = rig.shadows.add_light(Light::sun(DOWN)).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.probe(0, &POINTS), [1.0, 1.0]);
        rig.shadows.remove_light(sun).unwrap();
        rig.add(slab());
        assert_eq!(rig.frame(&Eye::default(), |camera| camera).maps, 0);
        assert_eq!([rig.probe(0, &POINTS), rig.probe(300, &POINTS)], [[1.0, 1.0]; 2]);
    }
}

#[test]
fn a_device_with_six_storage_buffers_is_served() {
    let limits = wgpu::Limits { max_storage_buffers_per_shader_stage: 6, ..Default::default() };
    let mut rig = Rig::within(Settings::default(), limits);
    rig.add(ground());
    rig.add(slab());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0]).size(0.01)).unwrap();
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(rig.probe(0, &[[0.0; 3], [3.0, 0.0, 0.0]]), [0.0, 1.0]);
}
