//! The camera, the lights and the window's size.

use eframe::egui::{Key, MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};

use super::*;

#[test]
fn the_camera_orbits_looks_pans_zooms_flies_and_goes_back() {
    let mut window = Window::on_shapes();
    let (first, middle) = (window.picture(), window.rect("Picture").center());
    let mut after = |act: &dyn Fn(&mut Window)| {
        let before = window.scene().orbit();
        act(&mut window);
        let now = window.scene().orbit();
        let nearer = now.distance() < 0.99 * before.distance();
        (now.eye.distance(before.eye) > 0.1, now.target.distance(before.target) > 0.1, nearer)
    };
    assert_eq!(
        after(&|window| window.drag(PointerButton::Primary, middle, vec2(80.0, 20.0))),
        (true, false, false)
    );
    assert_eq!(
        after(&|window| window.drag(PointerButton::Secondary, middle, vec2(40.0, 0.0))),
        (false, true, false)
    );
    assert_eq!(
        after(&|window| window.drag(PointerButton::Middle, middle, vec2(40.0, 0.0))),
        (true, true, false)
    );
    let fly = |window: &mut Window| {
        window.0.key_down(Key::W);
        window.0.run_steps(3);
        window.0.key_up(Key::W);
        window.0.step();
    };
    assert_eq!(after(&fly), (true, true, false));
    let scroll = |window: &mut Window| {
        let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
        window.0.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 100.0),
            source: MouseWheelSource::Unknown,
            phase,
            modifiers,
        });
        window.0.run_steps(8);
    };
    assert_eq!(after(&scroll), (true, false, true));

    assert_ne!(window.picture(), first);
    window.click("Reset");
    assert_eq!(window.picture(), first);

    window.0.set_size(vec2(200.0, 100.0));
    assert!(window.picture().pixels.len() < 10);
    window.0.set_size(vec2(1110.0, 1200.0));
    assert_eq!(window.picture(), first);
}

#[test]
fn the_copied_command_draws_what_the_lights_controls_made() {
    let mut window = Window::on_shapes();
    let (first, sun) = (window.picture(), window.scene().lights()[0].direction);
    window.drag(PointerButton::Primary, window.rect("Sky").center(), vec2(20.0, 0.0));
    let right = window.scene().camera().world_from_view.x_axis.truncate();
    assert!(sun.dot(right) > 0.0 && window.scene().lights()[0].direction.dot(right) < -0.5);
    assert!(difference(&first.pixels, &window.picture().pixels) > 0.02);
    assert!(window.refuses("Remove", "cannot be removed"));

    window.click("Add spot");
    window.click("Add lamp");
    window.click("Remove");
    let (ring, before) = (window.rect("Move light 1").center(), window.picture());
    window.drag(PointerButton::Primary, ring, vec2(90.0, -40.0));
    window.0.step();
    assert!(window.rect("Move light 1").center().distance(ring + vec2(90.0, -40.0)) < 2.0);
    window.slide_to_middle("Lamps' radius");
    window.drag(
        PointerButton::Primary,
        window.rect("Picture").left_bottom() + vec2(30.0, -30.0),
        vec2(30.0, 10.0),
    );
    let lights = window.scene().lights();
    assert!(lights.len() == 2 && lights[0].size == 0.0 && lights[1].size > 0.0, "{lights:?}");
    window.click("Add sky");
    window.click("Remove");
    window.click("Add rectangle");
    assert_eq!(
        Vec::from_iter(window.scene().lights().iter().map(|light| light.kind.name())),
        ["sun", "spot", "rect"]
    );
    let shown = window.picture();
    assert!(difference(&before.pixels, &shown.pixels) > 0.02);

    window.assert_copied_command_draws(&shown);
}
