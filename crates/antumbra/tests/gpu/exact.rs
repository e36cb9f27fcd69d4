//! The exact filter and coloured shadows, through the API.

use antumbra::{Caster, Cutout, Filter, Light, Mesh, Settings, Shadows, Storage, VertexStream};
use glam::{Mat4, Vec4};
use proptest::prelude::*;

use crate::{
    rig::{Eye, Rig, buffer, cube_positions, cuboid, ground, refused, slab},
    seeded,
};

fn exact() -> Settings {
    Settings::default().filter(Filter::Exact)
}

fn under_a_sun(settings: Settings, sun: Light) -> Rig {
    let mut rig = Rig::new(settings);
    rig.add(ground());
    rig.shadows.add_light(sun).unwrap();
    rig
}

fn overhead() -> Light {
    Light::sun([0.0, -1.0, 0.0])
}

#[test]
fn rays_meet_just_the_casters_on_their_lights_layers_as_those_come_move_and_go() {
    const PLACES: usize = 36;
    let place = |index: usize, y: f32| [(index % 6) as f32 - 2.5, y, (index / 6) as f32 - 2.5];
    let rig = std::cell::RefCell::new(under_a_sun(exact().map_size(Some(32)), overhead().layers(0b01)));
    // A frame changes a few casters or most, so that they pass from one hierarchy to the other.
    let change = (0..PLACES, prop::option::of((0.5f32..3.0, 1u32..4)));
    let frames = prop::collection::vec(prop::collection::vec(change, 1..PLACES), 12);
    proptest!(seeded(4), |(frames in frames)| {
        let rig = &mut *rig.borrow_mut();
        let mut held = [None; PLACES];
        for (number, changes) in frames.into_iter().enumerate() {
            for (index, state) in changes.into_iter().take(if number % 4 == 0 { PLACES } else { 2 }) {
                // Far narrower than a texel.
                let caster = state.map(|(y, layers)| (Caster::new(rig.cube, cuboid(place(index, y), [0.01; 3])).layers(layers), layers));
                held[index] = match (held[index], caster) {
                    (Some((id, _)), Some((caster, layers))) => {
                        rig.shadows.set_caster(id, caster).unwrap();
                        Some((id, layers))
                    }
                    (None, Some((caster, layers))) => Some((rig.shadows.add_caster(caster).unwrap(), layers)),
                    (before, None) => {
                        before.iter().for_each(|&(id, _)| rig.shadows.remove_caster(id).unwrap());
                        None
                    }
                };
            }
            rig.frame(&Eye::default(), |camera| camera);
            let expected = held.map(|held| f32::from(held.is_none_or(|(_, layers)| layers & 1 == 0)));
            let points: [_; PLACES] = std::array::from_fn(|index| place(index, 0.0));
            prop_assert_eq!(rig.probe(0, &points), expected, "frame {}", number);
        }
        held.iter().flatten().for_each(|&(id, _)| rig.shadows.remove_caster(id).unwrap());
    });
}

#[test]
fn a_lookup_that_runs_out_of_steps_takes_the_maps_answer_and_is_counted() {
    // Every beam passes thousands of specks that stop none of its rays, and the roof is too far for a walk to reach.
    let specks = (0..120_000u32).map(|index| {
        let [x, z] = [index % 346, index / 346].map(|step| step as f32 / 86.0 - 2.0);
        [[x, 0.0, z], [x + 1e-5, 0.0, z], [x, 0.0, z + 1e-5]]
    });
    let positions: Vec<[f32; 3]> = specks.flatten().collect();
    let indices: Vec<u32> = (0..positions.len() as u32).collect();
    let points: Vec<_> = (-8..=8).map(|step| [step as f32 / 8.0, 0.0, 0.0]).collect();
    let [cut_short, from_maps] = [Filter::Exact, Filter::Pcss].map(|filter| {
        let mut rig =
            under_a_sun(Settings::default().filter(filter).map_size(Some(128)), overhead().size(0.3));
        let vertices = buffer(&rig.device, &positions, wgpu::BufferUsages::VERTEX);
        let mesh = Mesh::new(VertexStream::new(&vertices, 0, 12), &positions, &indices);
        let mesh = rig.shadows.add_mesh(mesh).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, cuboid([0.0, 6.0, 0.0], [1.0; 3]))).unwrap();
        rig.shadows.add_caster(Caster::new(rig.cube, cuboid([-4.0, 8.0, 0.0], [4.0, 0.01, 4.0]))).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        let probed = rig.probe(0, &points);
        let close = Eye { size: [6, 4], ..Eye::at([0.0, 0.5, 0.5]) };
        let unfinished = rig.frame(&close, |camera| camera.resolve(true)).unfinished_pixels;
        assert_eq!(unfinished > 0, filter == Filter::Exact, "{unfinished} pixels");
        probed
    });
    assert!(from_maps[4] < 0.4 && from_maps[12] > 0.6, "{from_maps:?}");
    assert_eq!(cut_short[8..], from_maps[8..]);
}

#[test]
fn a_host_that_chooses_neither_gets_no_memory_binding_or_code_for_them() {
    let made = |settings: Settings| {
        let mut rig = under_a_sun(settings.map_size(Some(64)), overhead());
        let positions = cube_positions();
        let pane = rig.cube_mesh(&positions).cutout(Cutout::mask(0.0).transmission([0.9, 0.2, 0.1]));
        let (wgsl, pane) = (rig.shadows.wgsl(0), rig.shadows.add_mesh(pane).unwrap());
        rig.shadows.add_caster(Caster::new(pane, slab())).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.shadows.wgsl(0), wgsl, "glass should not change the WGSL");
        (rig.shadows.bytes(), rig.shadows.layout_entries(0).len(), wgsl)
    };
    let plain = made(Settings::default());
    for (settings, function) in
        [(exact(), "antumbra_walk"), (Settings::default().colored_shadows(true), "antumbra_tints")]
    {
        let chosen = made(settings);
        assert!(plain.0 < chosen.0 && plain.1 < chosen.1, "{function}");
        assert!(!plain.2.contains(function) && chosen.2.contains(function), "{function}");
    }
}

#[test]
fn glass_tints_only_the_lights_on_its_layers_and_visibility_is_the_mean_of_the_channels() {
    let mut rig = under_a_sun(Settings::default().colored_shadows(true), overhead().layers(0b01));
    rig.shadows.add_light(overhead().layers(0b10)).unwrap();
    let positions = cube_positions();
    let pane = rig.cube_mesh(&positions).cutout(Cutout::mask(0.0).transmission([0.9, 0.6, 0.3]));
    let pane = rig.shadows.add_mesh(pane).unwrap();
    let caster = rig.shadows.add_caster(Caster::new(pane, slab()).layers(0b01)).unwrap();
    let seen = |rig: &mut Rig, light: f32| {
        rig.frame(&Eye::default(), |camera| camera);
        let body = "let receiver = antumbra_receiver_in_volume(vec3(0.1, 0.001, 0.3), vec2(0.0));
            let light = u32(input.y);
            return vec4(antumbra_visibility_rgb(light, receiver), antumbra_visibility(light, receiver))[u32(input.x)];";
        let inputs = [0.0, 1.0, 2.0, 3.0].map(|channel| Vec4::new(channel, light, 0.0, 0.0));
        Vec4::from_slice(&rig.compute(rig.view, None, body, &inputs))
    };
    // The light passes the slab's top and its bottom.
    let tinted = seen(&mut rig, 0.0);
    assert!(tinted.abs_diff_eq(Vec4::new(0.81, 0.36, 0.09, 0.42), 0.01), "{tinted}");
    assert_eq!(seen(&mut rig, 1.0), Vec4::ONE);
    rig.shadows
        .set_caster(caster, Caster::new(pane, Mat4::from_translation([4.0, 0.0, 0.0].into()) * slab()))
        .unwrap();
    assert_eq!(seen(&mut rig, 0.0), Vec4::ONE);
}

#[test]
fn what_neither_can_work_with_is_refused_by_name() {
    let rig = Rig::new(Settings::default());
    let colored = Settings::default().colored_shadows(true);
    for (settings, cause) in [
        (exact().exact_samples(3), "exact samples"),
        (exact().exact_samples(33), "exact samples"),
        (exact().storage(Storage::R32f), "r32f"),
        (colored.storage(Storage::Rg8), "coloured shadows"),
        (colored.filter(Filter::Silhouette), "coloured shadows"),
    ] {
        refused(Shadows::new(&rig.device, &rig.queue, settings), cause);
    }
}

#[test]
fn a_bare_floor_has_no_acne_where_the_host_rebuilds_its_positions_from_depth() {
    let mut rig = under_a_sun(exact(), Light::sun([0.5, -0.4, 0.3]));
    rig.frame(&Eye::default(), |camera| camera.mask(true));
    assert!(rig.mask(rig.view, 0).iter().all(|&visibility| visibility == 1.0));
    // As far below the floor as snapping to a sixteenth of a pixel can leave it.
    let body = "let dx = vec3(0.01, 0.0, 0.0);
        return antumbra_visibility(0u, antumbra_receiver_with_derivatives(input.xyz, dx, dx.zyx, vec3(0.0, 1.0, 0.0), vec2(0.0)));";
    let points: Vec<_> = (-8..8).map(|step| Vec4::new(step as f32 / 100.0, -0.01 / 33.0, 0.0, 0.0)).collect();
    assert_eq!(rig.compute(rig.view, None, body, &points), [1.0; 16]);
}
