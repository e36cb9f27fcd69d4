//! What is far from the camera: where shadows end, and what must not spoil those nearby.

use antumbra::{Caster, Filter, Light, Projection, Settings, Storage};

use crate::{
    resolve::{READ, seen},
    rig::{Eye, Rig, cuboid, ground, largest_difference, refused, slab},
};

#[test]
fn shadows_fade_out_at_the_greatest_distance() {
    let base = Settings::default().map_size(Some(256));
    for settings in [base, base.projection(Projection::Cascades), base.filter(Filter::Exact)] {
        let mut rig = Rig::new(settings);
        rig.add(ground());
        rig.add(slab());
        rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
        rig.shadows.add_light(Light::point([0.0, 5.0, 0.0])).unwrap();
        let to_origin = 4f32.hypot(9.0);
        for (share, expected) in [(0.8, 0.0), (0.95, 0.5), (1.1, 1.0)] {
            rig.frame(&Eye::default(), |camera| camera.resolve(true).shadow_distance(to_origin / share));
            for light in [0, 1] {
                let read = rig.compute_resolved(READ, &[seen(light, [0.0; 3])]);
                let both = [rig.probe(light, &[[0.0; 3]])[0], read[0]];
                // The resolve's point is the middle of a pixel, which is a sixth of the fade's length away.
                let is_right = (both[0] - expected).abs() < 0.01 && (both[1] - expected).abs() < 0.2;
                assert!(is_right, "{both:?} at {share}, light {light}, {settings:?}");
            }
        }
        for distance in [0.0, -1.0, f32::NAN] {
            refused(
                rig.shadows.prepare(rig.view, &Eye::default().camera().shadow_distance(distance)),
                "distance",
            );
        }
    }
}

#[test]
fn with_no_depth_buffer_a_wide_sea_or_a_caster_on_no_layer_takes_no_resolution() {
    let edge: Vec<_> = (0..200).map(|step| [1.9 + step as f32 / 1000.0, 0.0, 0.5]).collect();
    let [alone, with_sea, with_ghost] = [None, Some(!0), Some(0)].map(|layers| {
        let mut rig = Rig::new(Settings::default().map_size(Some(1024)));
        rig.add(ground());
        rig.add(slab());
        rig.shadows.add_light(Light::sun([0.5, -1.05, 0.3])).unwrap();
        let sea = Caster::new(rig.cube, cuboid([0.0, -3.0, 0.0], [15000.0, 0.5, 15000.0]));
        layers.map(|layers| rig.shadows.add_caster(sea.layers(layers)).unwrap());
        rig.shadows.prepare(rig.view, &Eye::default().camera()).unwrap();
        let mut encoder = rig.encoder();
        rig.shadows.encode(rig.view, &mut encoder).unwrap();
        rig.submit(encoder);
        rig.probe(0, &edge)
    });
    for profile in [&alone, &with_sea] {
        assert_eq!([profile[0], profile[199]], [0.0, 1.0], "the edge is under 0.2 units wide: {profile:?}");
    }
    assert_eq!(largest_difference(&alone, &with_ghost), 0.0);
}

#[test]
fn a_lights_own_distance_ends_only_its_shadows() {
    let base = Settings::default().map_size(Some(256));
    for settings in [base, base.projection(Projection::Cascades)] {
        let mut rig = Rig::new(settings);
        rig.add(ground());
        rig.add(slab());
        let to_origin = 4f32.hypot(9.0);
        for light in [Light::sun([0.0, -1.0, 0.0]), Light::point([0.0, 5.0, 0.0]).range(6.0)] {
            for share in [0.8, 0.95, 1.1, 4.0] {
                rig.shadows.add_light(light.shadow_distance(to_origin / share)).unwrap();
            }
            refused(rig.shadows.add_light(light.shadow_distance(0.0)), "distance");
        }
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        for (light, expected) in (0..8).zip([0.0, 0.5, 1.0, 1.0].into_iter().cycle()) {
            let both =
                [rig.probe(light, &[[0.0; 3]])[0], rig.compute_resolved(READ, &[seen(light, [0.0; 3])])[0]];
            let is_right = (both[0] - expected).abs() < 0.01 && (both[1] - expected).abs() < 0.2;
            assert!(is_right, "{both:?} for light {light}, {settings:?}");
        }
    }
}

#[test]
fn a_lamp_shines_through_what_lies_within_its_near_distance() {
    let base = Settings::default().map_size(Some(256));
    for settings in
        [base, base.filter(Filter::Exact), base.projection(Projection::Uniform).storage(Storage::R32f)]
    {
        let mut rig = Rig::new(settings);
        rig.add(ground());
        rig.add(slab());
        rig.shadows.add_caster(Caster::new(rig.cube, cuboid([0.0, 5.0, 0.0], [0.1; 3]))).unwrap();
        let lamp = Light::point([0.0, 5.0, 0.0]);
        rig.shadows.add_light(lamp.near(0.05)).unwrap();
        rig.shadows.add_light(lamp.near(0.2)).unwrap();
        refused(rig.shadows.add_light(lamp.near(-1.0)), "near distance");
        rig.frame(&Eye::default(), |camera| camera);
        let points = [[0.0; 3], [3.0, 0.0, 0.0]];
        assert_eq!([rig.probe(0, &points), rig.probe(1, &points)], [[0.0, 0.0], [0.0, 1.0]], "{settings:?}");
    }
}

#[test]
fn a_sky_that_is_drawn_far_behind_all_casters_leaves_their_shadows_sharp() {
    let edge: Vec<_> = (0..1000).map(|step| [step as f32 / 200.0, 0.0, 0.5]).collect();
    let eye = Eye::at([0.0, 2.5, 9.0]);
    for light in [Light::sun([0.5, -1.05, 0.3]), Light::point([-2.0, 7.0, -1.0])] {
        let [alone, with_sky] = [false, true].map(|has_sky| {
            let mut rig = Rig::new(Settings::default().map_size(Some(256)));
            rig.add(cuboid([0.0, -0.5, 0.0], [100.0, 0.5, 100.0]));
            rig.add(slab());
            rig.drawn.extend(has_sky.then(|| cuboid([0.0, 0.0, -5e5], [1e6, 1e6, 1.0])));
            rig.shadows.add_light(light).unwrap();
            rig.frame(&eye, |camera| camera);
            rig.probe(0, &edge).into_iter().filter(|lit| (0.01..0.99).contains(lit)).count()
        });
        assert!(
            alone > 0 && (1..=2 * alone).contains(&with_sky),
            "edges of {alone} and {with_sky} steps, {light:?}"
        );
    }
}
