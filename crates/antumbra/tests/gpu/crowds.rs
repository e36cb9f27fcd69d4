//! More receivers than the CPU's fit takes one by one.

use antumbra::{Caster, Light, Projection, Settings};
use glam::{Mat4, Vec3, Vec4};

use crate::rig::{Eye, Rig, cuboid};

/// The most that are fitted one by one.
const MOST_RECEIVERS: usize = 4096;

fn under_a_sun(projection: Projection) -> Rig {
    let mut rig = Rig::new(Settings::default().projection(projection).map_size(Some(512)));
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    rig
}

fn add_receivers(rig: &mut Rig, transforms: impl IntoIterator<Item = Mat4>) {
    for transform in transforms {
        rig.shadows.add_caster(Caster::new(rig.cube, transform)).unwrap();
    }
    rig.frame(&Eye::at([0.0, 20.0, 6.0]), |camera| camera);
}

#[test]
fn every_one_of_thousands_of_receivers_gets_its_shadow() {
    // A field of small tiles, and a bench too long to share a box. Roofs cover x < 0 and x > 6.
    let tiles =
        (0..70 * 70).map(|index| [(index % 70) as f32 * 0.1 - 3.45, 0.0, (index / 70) as f32 * 0.1 - 3.45]);
    let points: Vec<_> = tiles.clone().chain([[4.5, 0.0, 5.0], [7.5, 0.0, 5.0]]).collect();
    let expected: Vec<_> = points.iter().map(|&[x, ..]| f32::from((0.0..6.0).contains(&x))).collect();
    for projection in [Projection::Uniform, Projection::Psm] {
        let mut rig = under_a_sun(projection);
        for x in [-8.0, 14.0] {
            let roof = cuboid([x, 2.0, 0.0], [8.0, 0.0, 8.0]);
            rig.shadows.add_caster(Caster::new(rig.cube, roof).shadow_only(true)).unwrap();
        }
        let bench = cuboid([7.0, 0.0, 5.0], [5.0, 0.0, 0.2]);
        add_receivers(&mut rig, tiles.clone().map(|center| cuboid(center, [0.04, 0.0, 0.04])).chain([bench]));
        let seen = rig.probe(0, &points);
        let wrong =
            seen.iter().zip(&expected).filter(|(seen, expected)| (*seen - *expected).abs() > 0.4).count();
        assert_eq!(wrong, 0, "{projection}");
    }
}

#[test]
fn past_the_most_receivers_the_fit_follows_their_rough_shape() {
    // A map hugs a diagonal row of specks. Once neighbours share a box, it takes in those boxes' corners.
    let speck = |along: f32| cuboid([along, 0.0, along], [0.01; 3]);
    let served = |rig: &Rig| {
        let body = "let receiver = antumbra_receiver_in_volume(input.xyz, vec2(0.0));
            return f32(antumbra_inspect(0u, receiver).map >= 0);";
        let aside: [Vec4; 3] = [0.0, 0.02, 1.5].map(|aside| Vec3::new(aside, 0.0, -aside).extend(0.0));
        rig.compute(rig.view, None, body, &aside)
    };
    let mut rig = under_a_sun(Projection::Uniform);
    add_receivers(&mut rig, (0..MOST_RECEIVERS).map(|index| speck(index as f32 / 512.0 - 4.0)));
    assert_eq!(served(&rig), [1.0, 0.0, 0.0]);
    add_receivers(&mut rig, [speck(0.0)]);
    assert_eq!(served(&rig), [1.0, 1.0, 0.0]);
}
