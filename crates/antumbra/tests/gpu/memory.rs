//! The library's memory: counted truly, within its budget, and flat over time.

use std::collections::VecDeque;

use antumbra::{Caster, Filter, Light, Lighting, MAX_LIGHTS, Settings, Shadows, Storage, VertexStream};

use crate::rig::{Eye, Rig, cube_positions, cuboid, ground, slab};

/// What wgpu has allocated, once it has freed what is no longer in use.
fn allocated(rig: &Rig) -> i64 {
    rig.submit(rig.encoder());
    let counters = rig.device.get_internal_counters().hal;
    (counters.buffer_memory.read() + counters.texture_memory.read()) as i64
}

#[test]
fn bytes_agrees_with_wgpus_own_counters() {
    let base = Settings::default().map_size(Some(512));
    for settings in
        [base, base.storage(Storage::Rg8), base.filter(Filter::Silhouette), base.filter(Filter::Blur)]
    {
        let rig = Rig::new(Settings::default());
        let before = allocated(&rig);
        let mut shadows = Shadows::new(&rig.device, &rig.queue, settings).unwrap();
        let mesh = antumbra::Mesh::new(
            VertexStream::new(&rig.vertices, 0, 12),
            &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]],
            &[0, 1, 2],
        );
        let mesh = shadows.add_mesh(mesh).unwrap();
        for _ in 0..3000 {
            shadows.add_caster(Caster::new(mesh, slab())).unwrap();
        }
        shadows.add_light(Light::point([0.0, 5.0, 0.0])).unwrap();
        let view = shadows.add_view();
        shadows.prepare(view, &Eye::default().camera().depth(&rig.depth).mask(true)).unwrap();
        let (counted, said) = (allocated(&rig) - before, shadows.bytes() as i64);
        // A driver pads the levels' table, which has one line here, to several.
        assert!(
            (counted - said).abs() < said / 50 + (64 << 10),
            "wgpu counts {counted} bytes, and the library {said}"
        );
    }
}

#[test]
fn over_budget_the_resolution_falls_and_every_light_keeps_its_shadow() {
    let mut rig = Rig::new(Settings::default().map_size(Some(256)).memory_budget(Some(8 << 20)));
    rig.add(ground());
    rig.add(slab());
    let mut last = 1.0;
    for count in 1..=MAX_LIGHTS as u32 {
        rig.shadows.add_light(Light::point([count as f32 / 1000.0, 6.0, 0.0])).unwrap();
        if count.is_power_of_two() {
            rig.frame(&Eye::default(), |camera| camera);
            let statistics = rig.shadows.statistics(rig.view).unwrap();
            assert!(
                statistics.lights == count && (0.6 * last..=last).contains(&statistics.resolution),
                "{statistics:?} after {last}"
            );
            assert!(u64::from(statistics.maps * statistics.largest_map.pow(2)) * 4 <= 8 << 20);
            assert_eq!(rig.probe(count - 1, &[[0.0; 3], [4.0, 0.0, 0.0]]), [0.0, 1.0], "{count} lights");
            last = statistics.resolution;
        }
    }
    assert!(last < 0.2);
    let error = rig.shadows.add_light(Light::point([0.0; 3])).unwrap_err().to_string();
    assert!(error.contains("257") && error.contains("256"), "{error}");
}

#[test]
fn thousands_of_frames_that_add_and_remove_things_hold_memory_flat() {
    let mut rig = Rig::new(Settings::default().map_size(Some(32)));
    rig.add(ground());
    rig.frame(&Eye::default(), |camera| camera);
    let (mut lights, mut meshes) = (VecDeque::new(), VecDeque::new());
    let mut peaks = [(0, 0); 4];
    for frame in 0..2000 {
        let x = (frame % 13) as f32 / 2.0 - 3.0;
        let mesh = rig.shadows.add_mesh(rig.cube_mesh(&cube_positions())).unwrap();
        for row in 0..=frame % 3 {
            rig.shadows.add_caster(Caster::new(mesh, cuboid([x, 1.0, row as f32], [0.3; 3]))).unwrap();
        }
        meshes.push_back(mesh);
        let light = if frame % 4 == 0 {
            Light::sun([x, -4.0, 1.0])
        } else {
            Light::spot([x, 4.0, 0.0], [0.0, -1.0, 0.0], 0.6)
        };
        lights.push_back(rig.shadows.add_light(light).unwrap());
        if frame % 5 == 4 {
            lights.drain(..lights.len() - 1).for_each(|light| rig.shadows.remove_light(light).unwrap());
            meshes.drain(..meshes.len() - 1).for_each(|mesh| rig.shadows.remove_mesh(mesh).unwrap());
        }
        rig.shadows.prepare(rig.view, &Eye::default().camera().depth(&rig.depth)).unwrap();
        let mut encoder = rig.encoder();
        rig.shadows.encode(rig.view, &mut encoder).unwrap();
        rig.submit(encoder);
        let peak = &mut peaks[frame / 500];
        *peak = (peak.0.max(rig.shadows.bytes()), peak.1.max(allocated(&rig)));
    }
    assert!(peaks[3].0 <= peaks[1].0 && peaks[3].1 <= peaks[1].1, "{peaks:?}");
}

#[test]
fn soft_lights_that_take_turns_stay_within_the_budget_however_many_there_are() {
    const BUDGET: u64 = 48 << 20;
    let mut rig = Rig::new(Settings::default().lighting(Lighting::Multipass).memory_budget(Some(BUDGET)));
    rig.add(ground());
    rig.add(slab());
    for index in 0..128 {
        rig.shadows.add_light(Light::point([index as f32 / 128.0, 6.0, 0.0]).size(0.1)).unwrap();
    }
    rig.shadows.prepare(rig.view, &Eye { size: [1920, 1280], ..Eye::default() }.camera()).unwrap();
    assert!((BUDGET / 2..BUDGET + (2 << 20)).contains(&rig.shadows.bytes()), "{}", rig.shadows.bytes());
}

#[test]
fn the_pipelines_of_hosts_shaders_go_soon_after_their_meshes() {
    let (mut rig, positions) = (Rig::new(Settings::default()), cube_positions());
    let pipelines = |rig: &Rig| rig.device.get_internal_counters().hal.render_pipelines.read();
    let before = pipelines(&rig);
    for scale in 1..=50 {
        let wgsl =
            format!("fn antumbra_deform(v: AntumbraVertex) -> vec3f {{ return v.position / {scale}.0; }}");
        let mesh = rig.shadows.add_mesh(rig.cube_mesh(&positions).vertex_shader(&wgsl)).unwrap();
        rig.shadows.remove_mesh(mesh).unwrap();
    }
    assert!((1..=17).contains(&(pipelines(&rig) - before)), "{} from {before}", pipelines(&rig));
}
