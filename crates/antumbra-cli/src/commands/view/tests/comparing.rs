//! Choosing techniques, and holding them against each other and against ray tracing.

use eframe::egui::vec2;

use super::*;

#[test]
fn choices_change_the_picture_and_rule_others_out_with_a_reason() {
    let mut window = Window::on_shapes();
    let clean = window.picture();
    window.click("Bias none");
    assert!(difference(&clean.pixels, &window.picture().pixels) > 0.1, "no bias should bring acne");

    window.click("Storage rg8");
    assert!(window.refuses("Filter pcss", "it is built on a depth map"));
    window.click("Lighting multipass");
    assert!(window.refuses("Freeze maps", "no light keeps its maps"));
    window.click("The papers' options");
    assert!(window.refuses("while drawing", "Only bias world"));
    window.click("Bias world");
    window.click("while drawing");
    assert!(window.copy("Copy Rust").contains(".bias_while_drawing(true)"));
    window.click("Bias auto");
    assert!(!window.copy("Copy Rust").contains("bias"));
}

#[test]
fn the_wipe_measures_both_techniques_and_shows_ray_tracing() {
    let mut window = Window::on_shapes();
    window.click("Technique B");
    window.click("Projection uniform");
    window.click("Filter nearest");
    window.click("Bias none");
    window.settle();
    let [a, b] = window.app().screen.measures[..] else { panic!("both sides should be measured") };
    assert!(a.acne < 1.0 && b.acne > 10.0, "{a:?} {b:?}");
    assert!(window.says(&format!("{:.3}%", b.error)));

    let (grip, area) = (window.0.get_by_role_and_label(Role::Slider, "Wipe").rect(), window.rect("Picture"));
    window.drag(PointerButton::Primary, grip.center(), vec2(-area.width(), 0.0));
    assert_eq!(window.picture(), window.app().screen.layers[1].picture);

    window.click("Ray tracing");
    let traced = window.picture();
    assert!(
        (0.001..0.15).contains(&difference(&traced.pixels, &window.app().screen.layers[0].picture.pixels))
    );
    window.click("Error");
    window.click("Off");
    assert!(window.picture().pixels.iter().any(|[red, _, blue, _]| red.abs_diff(*blue) > 50));

    let loupes = |window: &Window| {
        let texture = window.app().screen.layers[0].texture.id();
        window.0.output().shapes.iter().filter(|shape| shape.shape.texture_id() == texture).count()
    };
    let before = loupes(&window);
    window.click("Magnifier");
    window.0.hover_at(area.center());
    window.0.run_steps(2);
    assert_eq!(loupes(&window), before + 1);
}

#[test]
fn frozen_maps_stay_while_the_camera_moves() {
    let mut window = Window::on_shapes();
    window.click("Maps");
    assert!(window.refuses("Ray tracing", "uses no maps"));
    let maps = window.picture();
    window.click("Freeze maps");
    window.drag(PointerButton::Primary, window.rect("Picture").center(), vec2(200.0, 30.0));
    assert_eq!(window.picture(), maps);
    window.click("Freeze maps");
    assert_ne!(window.picture(), maps);

    let timed = window.app().studio.pace.history.len();
    window.click("Keep drawing");
    while window.app().studio.pace.history.len() < timed + 3 {
        assert!(window.app().activity().is_some(), "it stopped drawing");
        window.0.step();
    }
}

#[test]
fn with_the_exact_filter_a_view_at_rest_is_averaged_toward_the_truth() {
    let mut window =
        Window::open(&["shapes", "--show", "error", "--filter", "exact", "--exact-samples", "4"]);
    assert_eq!(window.app().frame.as_ref().unwrap().job.earlier + 1, super::super::average::FRAMES);
    let averaged = window.app().screen.measures[0].error;
    assert!(window.copy("Copy Rust").contains(".exact_samples(4)"));
    assert!(window.copy("Copy command").contains("--filter exact --exact-samples 4"));

    // Frames that are drawn to be timed stand alone.
    window.click("Keep drawing");
    while window.app().frame.as_ref().unwrap().job.repeat.is_none() {
        assert!(window.app().activity().is_some(), "it stopped drawing");
        window.0.step();
    }
    let single = window.app().screen.measures[0].error;
    assert!(averaged < 0.6 * single, "{averaged} against {single}");
    window.click("Filter auto");
    assert!(window.refuses("Exact samples: default", "Only the filter exact"));
}

#[test]
fn glass_casts_colour_on_both_sides_of_the_wipe_until_that_is_turned_off() {
    let is_tinted =
        |picture: &Picture| picture.pixels.iter().any(|[red, _, blue, _]| red.abs_diff(*blue) > 50);
    let mut window = Window::open(&["chapel", "--show", "visibility-rgb", "--projection", "uniform"]);
    assert!(window.copy("Copy Rust").contains(".colored_shadows(true)"));
    window.click("Ray tracing");
    let tinted = |window: &mut Window| {
        window.settle();
        window.app().screen.layers.iter().map(|layer| is_tinted(&layer.picture)).collect::<Vec<_>>()
    };
    assert_eq!(tinted(&mut window), [true, true]);
    window.click("no coloured shadows");
    assert_eq!(tinted(&mut window), [false, true]);
    assert!(!window.copy("Copy Rust").contains("colored"));
}
