//! From one frame to the next.

use antumbra::{Projection, Settings};
use antumbra_scene::Scene;
use antumbra_trace::Flicker;
use glam::{Mat4, Quat, Vec3};

use crate::{hold, renderer, scenes::*, shot, truth};

#[test]
fn auto_flickers_no_more_than_cascades() {
    let pan: fn(&mut Scene) = |scene| {
        scene.cameras[0].world_from_view *=
            Mat4::from_rotation_translation(Quat::from_rotation_y(0.001), Vec3::X * 0.004)
    };
    let turn_sun: fn(&mut Scene) =
        |scene| scene.lights[0].direction = Quat::from_rotation_y(0.002) * scene.lights[0].direction;
    for (name, step) in [("a pan", pan), ("a turning sun", turn_sun)] {
        let mut scene = yard(each_kind()[0].clone());
        let mut runs = [Projection::Auto, Projection::Cascades].map(|projection| {
            (renderer(&scene, Settings::default().projection(projection)), Flicker::default())
        });
        for _ in 0..12 {
            step(&mut scene);
            let truth = truth(&scene);
            runs.iter_mut().for_each(|(renderer, flicker)| {
                flicker.add(&truth, &renderer.visibility(&scene, &shot(&scene)).unwrap())
            });
        }
        let [auto, cascades] = runs.map(|(_, flicker)| flicker.mean());
        println!("flicker in {name}: auto {auto:.4}%, cascades {cascades:.4}%");
        hold(format_args!("flicker in {name}"), auto);
        assert!(0.0 < auto && auto <= cascades, "{name}: {auto} against {cascades}");
    }
}

#[test]
fn a_still_scene_gives_identical_frames_whether_cached_or_not() {
    let mut scene = yard(each_kind()[0].clone());
    scene.lights = each_kind().map(|light| antumbra_scene::Light { size: 0.05, ..light }).into();
    let mut renderer = renderer(&scene, Settings::default());
    let [first, cached, fresh] = [false, false, true].map(|invalidate| {
        if invalidate {
            renderer.invalidate();
        }
        renderer.render(&scene, &shot(&scene)).unwrap();
        (renderer.read().unwrap(), renderer.work().unwrap().maps)
    });
    assert!(first == fresh && first.0 == cached.0);
    assert!(first.1 > 0 && cached.1 == 0);
}

#[test]
fn a_caster_that_moves_off_screen_moves_its_shadow_and_a_cut_is_right_at_once() {
    let mut scene = yard(sun([0.0, -1.0, 0.0]));
    add(&mut scene, cube(), placed([0.0, 30.0, 0.0], [1.0; 3]));
    let mut renderer = renderer(&scene, Settings::default());
    for (x, eye) in [(0.0, [1.0, 4.0, 8.0]), (3.0, [1.0, 4.0, 8.0]), (3.0, [-7.0, 2.0, -3.0])] {
        scene.instances.last_mut().unwrap().world_from_object.w_axis.x = x;
        scene.cameras[0] = camera(eye, [0.0; 3]);
        renderer.pose(&scene).unwrap();
        let measures = truth(&scene).measure(&renderer.visibility(&scene, &shot(&scene)).unwrap());
        hold(format_args!("at {x}, from {eye:?}"), measures.error);
        assert!(measures.error < 0.3, "{measures:?}");
    }
}
