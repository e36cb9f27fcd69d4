//! What the library works out for the pixels of the depth buffer, and how a host reads it.

use antumbra::{Caster, Filter, Light, Lighting, Projection, Settings, Storage};
use glam::{Mat4, Vec3, Vec4};

use crate::{
    rig::{self, Eye, Rig, SIZE, cuboid, ground, largest_difference, refused, slab},
    traced::check_mask,
};

const SUN: [f32; 3] = [0.5, -1.0, 0.3];
/// `input` is a point that faces up, and its pixel's index times 256 plus the light's.
pub const READ: &str = "
    let pixel = vec2f(vec2(u32(input.w) / 256u % 96u, u32(input.w) / 256u / 96u)) + 0.5;
    let receiver = antumbra_receiver_with_derivatives(input.xyz, vec3(0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), pixel);
    return antumbra_visibility(u32(input.w) % 256u, receiver);";

/// For [`READ`], with the default eye.
pub fn seen(light: u32, point: [f32; 3]) -> Vec4 {
    Vec3::from(point).extend((Eye::default().pixel(point) as u32 * 256 + light) as f32)
}

fn yard(settings: Settings, lights: impl IntoIterator<Item = Light>) -> Rig {
    let mut rig = Rig::new(settings);
    rig.add(ground());
    rig.add(slab());
    lights.into_iter().for_each(|light| _ = rig.shadows.add_light(light).unwrap());
    rig
}

fn read(rig: &Rig, light: u32, points: &[[f32; 3]]) -> Vec<f32> {
    rig.compute_resolved(READ, &Vec::from_iter(points.iter().map(|&point| seen(light, point))))
}

#[test]
fn one_pipeline_of_the_hosts_serves_every_technique() {
    let base = Settings::default().prepare_for(Filter::Exact).prepare_for(Filter::Silhouette);
    let mut rig = yard(base, [Light::sun([0.0, -1.0, 0.0]).size(0.02)]);
    let interface = |rig: &Rig| {
        let resolved = rig.shadows.resolved();
        (resolved.wgsl(1), resolved.bind_group_layout().clone(), resolved.layout_entries(3))
    };
    let (first, hosted) = (interface(&rig), rig.shadows.resolved().hosted_wgsl());
    let filters = Filter::ALL.iter().map(|&filter| base.filter(filter));
    for settings in filters.chain([base.colored_shadows(true), base.projection(Projection::Cascades)]) {
        rig.shadows.set_settings(settings).unwrap();
        assert!(interface(&rig) == first && rig.shadows.resolved().hosted_wgsl() == hosted, "{settings:?}");
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        assert_eq!(read(&rig, 0, &[[0.0; 3], [3.0, 0.0, 0.0]]), [0.0, 1.0], "{settings:?}");
    }
    rig.shadows.set_settings(base.storage(Storage::Rg8)).unwrap();
    assert!(interface(&rig) == first);
    refused(rig.shadows.resolved().hosted_wgsl(), "wgsl_at");
}

#[test]
fn a_point_outside_the_depth_buffer_gets_the_shadow_behind_it_or_none() {
    let mut rig =
        yard(Settings::default(), [Light::sun([0.0, -1.0, 0.0]), Light::point([0.0, 5.0, 6.0]).range(3.0)]);
    rig.frame(&Eye::default(), |camera| camera);
    refused(rig.shadows.resolved().bind_group(rig.view), "Camera::resolve");
    refused(rig.shadows.prepare(rig.view, &Eye::default().camera().resolve(true)), "Camera::depth");
    rig.frame(&Eye::default(), |camera| camera.resolve(true));
    // Before the slab's shadow, before lit ground, and before the sky. The lamp reaches them, and no surface.
    let points = [[0.0, 3.0, 6.75], [0.75, 3.0, 6.75], [0.0, 4.05, 7.0]];
    assert_eq!([0, 1, 7].map(|light| read(&rig, light, &points)), [[0.0, 1.0, 1.0], [1.0; 3], [1.0; 3]]);
    assert_eq!(read(&rig, 1, &[[3.0, 0.0, 0.0]]), [0.0], "out of range");
}

#[test]
fn each_surface_of_a_multisampled_pixel_has_its_own_answer() {
    let mut rig = yard(Settings::default(), [Light::sun([0.0, -1.0, 0.0])]);
    rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, SIZE, 4);
    // A lit sheet that casts nothing, whose slanted edge is seen against the slab's shadow.
    let sheet = Mat4::from_translation(Vec3::new(0.3, 2.0, 4.5)) * Mat4::from_rotation_y(0.3);
    rig.drawn.push(sheet * cuboid([0.0; 3], [0.3, 0.001, 1.0]));
    rig.frame(&Eye::default(), |camera| camera.resolve(true));
    let eye = Vec3::new(0.0, 4.0, 9.0);
    let pairs = (0..40).flat_map(|step| {
        let on_edge = sheet.transform_point3(Vec3::new(-0.3, 0.0, step as f32 / 80.0 - 0.25));
        [on_edge, eye + 2.0 * (on_edge - eye)].map(Vec3::into)
    });
    let answers = read(&rig, 0, &pairs.collect::<Vec<_>>());
    // A pixel that the edge only clips has no sample on one of the two.
    let parted = answers.chunks(2).filter(|&pair| pair == [1.0, 0.0]).count();
    assert!(parted >= 24 && answers.chunks(2).all(|pair| pair[0] >= pair[1]), "{answers:?}");
}

#[test]
fn memory_follows_the_lights_that_overlap_and_not_their_number() {
    let resolve_bytes = |count: u32| {
        let lamp = |index: u32| {
            Light::point([(index % 16) as f32 - 7.5, 0.3, (index / 16) as f32 - 12.0]).range(0.5)
        };
        let mut rig = yard(Settings::default().map_size(Some(16)), (0..count).map(lamp));
        rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, [1200, 800], 1);
        let eye = Eye { size: [1200, 800], ..Eye::default() };
        let [without, with] = [false, true].map(|resolve| {
            rig.shadows.prepare(rig.view, &eye.camera().depth(&rig.depth).resolve(resolve)).unwrap();
            rig.shadows.bytes()
        });
        with - without
    };
    assert!(resolve_bytes(256) < 13 * 1200 * 800, "{}", resolve_bytes(256));
}

#[test]
fn a_full_store_coarsens_the_lamps_and_loses_no_shadow() {
    let lamps = (1..200).map(|index| Light::point([index as f32 / 2000.0, 6.0, 0.0]));
    let settings = Settings::default().map_size(Some(64)).memory_budget(Some(1 << 30));
    let mut rig = yard(settings, [Light::sun(SUN)].into_iter().chain(lamps));
    rig.frame(&Eye::default(), |camera| camera.mask(true));
    for light in [1, 100, 199] {
        // A coarse answer is that of a pixel nearby, here one near the edge of a shadow that is six pixels tall.
        let answers = read(&rig, light, &[[0.0; 3], [4.0, 0.0, 0.0]]);
        assert!(answers[0] < 0.05 && answers[1] == 1.0, "light {light}: {answers:?}");
    }
    let is_coarse = |mask: Vec<f32>| mask.chunks(2).all(|pair| pair[0] == pair[1] || pair.contains(&1.0));
    assert!(is_coarse(rig.mask(rig.view, 199)) && !is_coarse(rig.mask(rig.view, 0)));
    let crowded = rig.mask(rig.view, 0);
    let mut alone = yard(settings, [Light::sun(SUN)]);
    alone.frame(&Eye::default(), |camera| camera.mask(true));
    assert_eq!(largest_difference(&crowded, &alone.mask(alone.view, 0)), 0.0);
}

#[test]
fn a_still_frame_resolves_nothing_and_any_change_resolves_again() {
    let mut rig = yard(Settings::default(), [Light::sun(SUN)]);
    let eye = Eye::default();
    let still = |rig: &mut Rig| {
        let work = rig.frame(&eye, |camera| camera.mask(true).depth_unchanged(true));
        check_mask(&rig.mask(rig.view, 0), &eye, &rig.drawn, SUN, "a still frame");
        (work.draws_issued > 0, rig.shadows.resolved().is_unchanged(rig.view).unwrap())
    };
    assert_eq!([still(&mut rig), still(&mut rig)], [(true, false), (false, true)]);
    // It is seen, and casts too little to be missed.
    rig.drawn.push(cuboid([-2.0, 0.01, 3.0], [1.0, 0.001, 1.0]));
    rig.frame(&eye, |camera| camera.mask(true));
    assert_eq!(still(&mut rig), (false, true));
    rig.shadows.add_caster(Caster::new(rig.cube, cuboid([-30.0, 1.0, 0.0], [1.0; 3]))).unwrap();
    assert_eq!([still(&mut rig), still(&mut rig)], [(true, false), (false, true)]);
    rig.shadows.prepare(rig.view, &eye.camera().depth(&rig.depth).mask(true)).unwrap();
    assert_eq!(still(&mut rig), (true, false), "after a frame that was never encoded");
}

#[test]
fn lights_that_are_encoded_one_by_one_keep_their_answers_unless_they_take_turns() {
    let lights = [Light::sun([0.0, -1.0, 0.0]), Light::point([-4.0, 4.0, 0.0])];
    for lighting in [Lighting::SinglePass, Lighting::Multipass] {
        let mut rig = yard(Settings::default().lighting(lighting), []);
        rig.in_turn = lights.map(|light| rig.shadows.add_light(light).unwrap()).into();
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        let points = [[0.0; 3], [4.0, 0.0, 0.0]];
        assert_eq!(read(&rig, 1, &points), [1.0, 0.0]);
        assert!(lighting == Lighting::Multipass || read(&rig, 0, &points) == [0.0, 1.0]);
    }
}
