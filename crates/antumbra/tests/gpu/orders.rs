//! No order of calls does lasting harm.

use antumbra::{Caster, Cutout, Filter, Light, Projection, Settings, ViewId};

use crate::{
    rig::{Eye, Rig, cube_positions, cuboid, ground, slab},
    traced::check_mask,
};

const SUN: [f32; 3] = [0.5, -1.0, 0.3];

/// One frame has been drawn, so there are texels to keep.
fn yard(settings: Settings) -> Rig {
    let mut rig = Rig::new(settings);
    rig.add(ground());
    rig.add(slab());
    rig.shadows.add_light(Light::sun(SUN)).unwrap();
    rig.frame(&Eye::default(), |camera| camera.mask(true));
    rig
}

fn each_yard() -> impl Iterator<Item = Rig> {
    [Projection::Auto, Projection::Cascades]
        .map(|projection| Settings::default().projection(projection).map_size(Some(256)))
        .into_iter()
        .map(yard)
}

fn add_roof(rig: &mut Rig) {
    rig.add(cuboid([-4.0, 2.0, 1.0], [1.5, 0.1, 2.0]));
}

fn prepare(rig: &mut Rig, view: ViewId) {
    rig.shadows.prepare(view, &Eye::default().camera().depth(&rig.depth).mask(true)).unwrap();
}

#[track_caller]
fn check(rig: &Rig, view: ViewId) {
    check_mask(
        &rig.mask(view, 0),
        &Eye::default(),
        &rig.drawn,
        SUN,
        &format!("{:?}", rig.shadows.settings()),
    );
}

#[track_caller]
fn check_next_frame(rig: &mut Rig) {
    rig.frame(&Eye::default(), |camera| camera.mask(true).depth_unchanged(true));
    check(rig, rig.view);
}

#[test]
fn a_caster_added_between_two_views_prepares_casts_in_both() {
    for mut rig in each_yard() {
        let views = [rig.view, rig.shadows.add_view()];
        prepare(&mut rig, views[0]);
        add_roof(&mut rig);
        prepare(&mut rig, views[1]);
        let mut encoder = rig.encoder();
        views.iter().for_each(|&view| rig.record(&mut encoder, view, &Eye::default()));
        rig.submit(encoder);
        views.iter().for_each(|&view| check(&rig, view));
        check_next_frame(&mut rig);
    }
}

#[test]
fn a_view_whose_casters_change_while_it_waits_in_an_encoder_is_right_in_its_next_frame() {
    for mut rig in each_yard() {
        let (views, mut encoder) = ([rig.view, rig.shadows.add_view()], rig.encoder());
        let moving =
            rig.shadows.add_caster(Caster::new(rig.cube, cuboid([4.0, 1.0, 2.0], [1.0; 3]))).unwrap();
        for view in views {
            prepare(&mut rig, view);
            rig.record(&mut encoder, view, &Eye::default());
            _ = rig.shadows.remove_caster(moving);
            add_roof(&mut rig);
        }
        rig.submit(encoder);
        check_next_frame(&mut rig);
    }
}

#[test]
fn after_two_frames_in_one_submit_the_next_is_right() {
    for mut rig in each_yard() {
        let (view, mut encoder) = (rig.view, rig.encoder());
        add_roof(&mut rig);
        for x in [3.0, 5.0] {
            rig.add(cuboid([x, 1.0, 2.0], [0.7, 0.1, 1.0]));
            prepare(&mut rig, view);
            rig.record(&mut encoder, view, &Eye::default());
        }
        rig.submit(encoder);
        check_next_frame(&mut rig);
    }
}

#[test]
fn after_a_frame_whose_encoder_is_dropped_the_next_is_right() {
    for mut rig in each_yard() {
        let view = rig.view;
        add_roof(&mut rig);
        prepare(&mut rig, view);
        rig.record(&mut rig.encoder(), view, &Eye::default());
        check_next_frame(&mut rig);
    }
}

#[test]
fn the_exact_filters_first_cut_out_may_come_between_prepare_and_encode() {
    let mut rig = yard(Settings::default().filter(Filter::Exact));
    let (view, positions) = (rig.view, cube_positions());
    prepare(&mut rig, view);
    for (opacity, x) in [(0.9, -4.0), (0.1, 3.0)] {
        let mesh = rig.cube_mesh(&positions).cutout(Cutout::mask(0.5).opacity(opacity));
        let mesh = rig.shadows.add_mesh(mesh).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, cuboid([x, 2.0, 0.0], [1.0, 0.1, 1.0]))).unwrap();
    }
    let mut encoder = rig.encoder();
    rig.record(&mut encoder, view, &Eye::default());
    rig.submit(encoder);
    rig.frame(&Eye::default(), |camera| camera);
    assert_eq!(rig.probe(0, &[[-3.0, 0.0, 0.6], [4.0, 0.0, 0.6]]), [0.0, 1.0]);
}
