//! The atlas, with no GPU.

use proptest::prelude::*;

use super::*;
use crate::Settings;

fn arranged(atlas: &mut Atlas, requests: &[Request], bytes: u64, is_smooth: bool) -> Vec<Vec4> {
    let bounds = AtlasBounds { bytes, longest_side: 8192, layers: 256 };
    atlas.arrange(requests, &Description::of(&Settings::default()), bounds, is_smooth).unwrap();
    requests.iter().flat_map(|request| atlas.tiles(request.light).1).collect()
}

#[test]
fn one_lights_maps_waste_nothing() {
    for (maps, size) in [(1, 2048), (4, 1280), (6, 1024), (6, 4096), (2, 8192)] {
        let mut atlas = Atlas::default();
        arranged(&mut atlas, &[Request { light: 0, maps, size }], u64::MAX, false);
        assert_eq!(atlas.size().iter().product::<u32>(), maps * size * size);
    }
}

#[test]
fn a_lamp_that_shrinks_leaves_the_others_in_place_and_a_little_change_moves_nothing() {
    let mut requests = [0, 1, 2].map(|light| Request { light, maps: 6, size: 256 });
    let mut atlas = Atlas::default();
    let before = arranged(&mut atlas, &requests, u64::MAX, false);
    requests[0].size = 224;
    assert_eq!(arranged(&mut atlas, &requests, u64::MAX, true), before);
    requests[0].size = 192;
    let after = arranged(&mut atlas, &requests, u64::MAX, true);
    assert_eq!((after[0].z, &after[6..]), (192.0, &before[6..]));
}

#[test]
fn over_budget_the_texture_stays_while_lamps_grow_shrink_come_and_go() {
    let (mut atlas, mut sizes) = (Atlas::default(), Vec::new());
    for frame in 0..100 {
        let wanted = |light: u32| 500.0 + 450.0 * (0.03 * frame as f32 + light as f32).sin();
        let lit = (0..64).filter(|&light| wanted(light) > 100.0);
        let requests: Vec<_> =
            lit.map(|light| Request { light, maps: 6, size: Request::round(wanted(light)) }).collect();
        arranged(&mut atlas, &requests, 80 << 20, frame > 0);
        sizes.push(atlas.size());
    }
    assert!(sizes.iter().all(|size| *size == sizes[0]) && (0.25..1.0).contains(&atlas.scale), "{sizes:?}");
}

#[test]
fn a_large_atlas_is_cut_into_a_few_layers_that_a_tile_based_gpu_can_skip() {
    for (lights, size) in [(1, 1152), (24, 384), (24, 640), (256, 112)] {
        let requests: Vec<_> = (0..lights).map(|light| Request { light, maps: 6, size }).collect();
        let mut atlas = Atlas::default();
        arranged(&mut atlas, &requests, u64::MAX, false);
        let [width, height, layers] = atlas.size();
        assert!((width * height <= 1 << 22 || layers >= 3) && layers <= 4, "{:?}", atlas.size());
        assert!(width * height * layers <= lights * 6 * size * size / 3 * 4, "{:?}", atlas.size());
    }
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn every_map_gets_its_own_texels_within_the_budget(
        frames in prop::collection::vec((prop::collection::vec((1..=6u32, 16.0..1500f32), 0..20), any::<bool>()), 1..5),
        budget in (1u64 << 20)..(1 << 27),
    ) {
        let mut atlas = Atlas::default();
        for (frame, is_smooth) in frames {
            let request = |((maps, size), light)| Request { light, maps, size: Request::round(size) };
            let requests: Vec<_> = frame.into_iter().zip(0..).map(request).collect();
            let tiles = arranged(&mut atlas, &requests, budget, is_smooth);
            let [width, height, layers] = atlas.size().map(|side| side as f32);
            prop_assert_eq!(tiles.len() as u32, requests.iter().map(|request| request.maps).sum::<u32>());
            prop_assert!(4.0 * width * height * layers <= budget as f32);
            for (index, a) in tiles.iter().enumerate() {
                prop_assert!(a.x + a.z <= width && a.y + a.z <= height && a.w < layers);
                let apart = |b: &Vec4| a.w != b.w || a.x + a.z <= b.x || b.x + b.z <= a.x || a.y + a.z <= b.y || b.y + b.z <= a.y;
                prop_assert!(tiles[..index].iter().all(apart));
            }
        }
    }
}
