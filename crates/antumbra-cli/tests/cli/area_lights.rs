//! `--rect`, `--sky`, `--settle` and `--catcher`.

use crate::{Folder, mean_difference};

#[test]
fn a_rectangle_and_a_sky_match_the_tracer_and_settling_helps() {
    let folder = Folder::new();
    let error = |flags: &str| {
        mean_difference(&folder.visibility(flags), &folder.visibility(&format!("{flags} --traced")))
    };
    let [rect, sky, first_frame] = ["--rect 1,4,1:0,0,0:2x0.5", "--sky", "--sky --settle 1"].map(error);
    assert!(rect < 0.01 && sky < 0.01 && sky < first_frame, "{rect}, {sky} and {first_frame}");
}

#[test]
fn a_rectangle_that_makes_no_sense_is_refused_with_the_cause() {
    let folder = Folder::new();
    let cases = [
        ("0,1,0:0,0,0:0x1", "above 0"),
        ("0,1,0:0,0,0:1xinf", "finite"),
        ("0,1,0:0,1,0:1x1", "other than"),
        ("0,1,0", "WxH"),
    ];
    for (rect, cause) in cases {
        let outcome = folder.run_with(&format!("render table.obj -o out.png --rect {rect}"), &[]);
        assert!(outcome.code == 2 && outcome.err.contains(cause), "{rect}: {}", outcome.err);
    }
}

#[test]
fn a_catcher_leaves_the_model_its_shadow_and_a_clear_background() {
    let folder = Folder::new();
    folder.succeed("render table.obj --size 96x64 --sky --settle 1 --catcher -o out.png");
    let image = image::open(folder.0.path().join("out.png")).unwrap().into_rgba8();
    let count = |is_kind: fn([u8; 4]) -> bool| image.pixels().filter(|pixel| is_kind(pixel.0)).count();
    let clear = count(|[.., alpha]| alpha == 0);
    let model = count(|[_, green, _, alpha]| alpha == 255 && green > 50);
    let shadow =
        count(|[red, green, blue, alpha]| (20..255).contains(&alpha) && [red, green, blue] == [0; 3]);
    assert!(clear > 300 && model > 300 && shadow > 300, "{clear}, {model} and {shadow}");
}
