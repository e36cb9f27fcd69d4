//! The blur filter: which side is lit, and which receiver has which channel.

use antumbra::{Caster, Filter, Light, Projection, Settings};
use glam::Vec4;

use crate::rig::{Eye, Rig, cuboid, largest_difference};

/// Where along z the strip of ground with a channel lies.
fn strip(channel: u32) -> f32 {
    2.0 * channel as f32 - 3.0
}

/// Four strips of ground, each with its own channel, under a sun. A sheet above them covers x < 0.
fn half_covered_strips() -> Rig {
    let settings =
        Settings::default().filter(Filter::Blur).projection(Projection::Uniform).map_size(Some(256));
    let mut rig = Rig::new(settings);
    for channel in 0..4 {
        let ground = cuboid([0.0, -0.1, strip(channel)], [3.0, 0.1, 1.0]);
        rig.shadows.add_caster(Caster::new(rig.cube, ground).blur_channel(Some(channel))).unwrap();
    }
    let sheet = cuboid([-4.0, 2.0, 0.0], [4.0, 0.0, 6.0]);
    rig.shadows.add_caster(Caster::new(rig.cube, sheet).shadow_only(true)).unwrap();
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    rig.frame(&Eye::at([0.0, 12.0, 6.0]), |camera| camera);
    rig
}

/// Each input is x and z on the ground, and the channel to read.
fn visibility(rig: &Rig, inputs: impl Iterator<Item = (f32, f32, u32)>) -> Vec<f32> {
    let body = "var receiver = antumbra_receiver_with_derivatives(
            vec3(input.x, 0.0, input.y), vec3(0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), vec2(0.0));
        receiver.blur_channel = u32(input.z);
        return antumbra_visibility(0u, receiver);";
    let inputs: Vec<_> = inputs.map(|(x, z, channel)| Vec4::new(x, z, channel as f32, 0.0)).collect();
    rig.compute(rig.view, None, body, &inputs)
}

#[test]
fn a_blurred_edge_climbs_from_shadow_to_light_in_every_channel() {
    let rig = half_covered_strips();
    let across = |z, channel| visibility(&rig, (-50..=50).map(|step| (step as f32 / 50.0, z, channel)));
    let soft = |profile: &[f32]| profile.iter().filter(|value| (0.05..0.95).contains(*value)).count();
    let unblurred = soft(&across(strip(0), 4));
    for channel in 0..4 {
        let profile = across(strip(channel), channel);
        let marks = [profile[0], profile[50], profile[100]];
        assert!(marks[0] < 0.01 && (marks[1] - 0.5).abs() < 0.1 && marks[2] > 0.99, "{channel}: {marks:?}");
        assert!(profile.is_sorted_by(|before, after| *before <= after + 1e-3), "{channel}: {profile:?}");
        assert!(soft(&profile) > 2 * unblurred, "{channel}: {} against {unblurred}", soft(&profile));
    }
}

#[test]
fn a_blur_channel_is_lit_only_where_the_light_meets_its_own_receiver() {
    let pairs = (0..4).flat_map(|own| (0..4).map(move |read| (own, read)));
    let seen = visibility(&half_covered_strips(), pairs.clone().map(|(own, read)| (1.5, strip(own), read)));
    let expected: Vec<_> = pairs.map(|(own, read)| f32::from(own == read)).collect();
    assert!(largest_difference(&seen, &expected) < 0.01, "{seen:?}");
}
