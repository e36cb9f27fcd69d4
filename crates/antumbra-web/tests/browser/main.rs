//! The web page and the library in headless browsers. `scripts/browsers.sh` builds the page and runs these: those
//! with `firefox` in their names in Firefox, and the others in Chromium.

mod chromium;
mod firefox;
mod page;
mod process;

use std::{
    io::{BufRead, BufReader},
    process::{Command, Stdio},
};

use image::RgbImage;
use serde_json::json;

use crate::{
    chromium::{Chromium, NO_GPU, SWIFTSHADER},
    firefox::Firefox,
    page::Page,
    process::Process,
};

/// Small, since a software driver draws it.
const WINDOW: [u32; 2] = [720, 360];

/// The server, and its address.
fn serve() -> (Process, String) {
    let module = std::env::var_os("ANTUMBRA_WASM").expect("run these tests with `./dev browser`");
    let server =
        Command::new(env!("CARGO_BIN_EXE_serve")).arg(module).arg("0").stdout(Stdio::piped()).spawn();
    let mut server = Process(server.unwrap());
    let address = BufReader::new(server.0.stdout.take().unwrap()).lines().next();
    (server, address.expect("the server did not start").unwrap())
}

fn open<P: Page>(mut page: P, query: &str) -> (Process, P) {
    let (server, address) = serve();
    page.open(&format!("{address}{query}"), WINDOW);
    page.wait(|page| page.ask("page", "dataset.state") == "Idle");
    (server, page)
}

/// The share of the pixels that are plainly different.
fn changed(before: &RgbImage, after: &RgbImage) -> f64 {
    let pixels = before.pixels().zip(after.pixels());
    pixels.filter(|(a, b)| a[1].abs_diff(b[1]) > 16).count() as f64 / before.pixels().len() as f64
}

#[test]
fn every_case_of_the_check_agrees_with_the_ray_tracer() {
    let (_server, mut page) = open(Chromium::start(SWIFTSHADER), "?scene=shapes");
    assert_check_passes(&mut page, "check");
    assert_eq!(page.complaints(), [""; 0]);
}

#[test]
fn firefox_draws_on_the_canvas_and_agrees_with_the_ray_tracer() {
    let (_server, mut page) = open(Firefox::start(), "?scene=shapes");
    let before = page.screenshot("picture", "firefox-start");
    choose(&mut page, "show", "visibility");
    page.settle();
    assert!(changed(&before, &page.screenshot("picture", "firefox-visibility")) > 0.3);
    assert_eq!((page.text("notice"), page.complaints()), (String::new(), &[][..]));
    assert_check_passes(&mut page, "firefox-check");
    // One case has a bad mesh shader on purpose, and Firefox logs its errors even though they are caught.
    let is_of_that_shader = |complaint: &String| complaint.contains("antumbra casters");
    assert!(page.complaints().iter().all(is_of_that_shader), "{:#?}", page.complaints());
}

/// Presses the button that runs the cases, and saves a picture of the report under `name`.
fn assert_check_passes(page: &mut impl Page, name: &str) {
    page.click("check");
    page.wait(|page| page.ask("verdict", "className") != "");
    let table = page.text("table");
    println!("{table}");
    page.screenshot("report", name);
    assert_eq!(page.ask("verdict", "className"), "passed");
    for case in
        ["sun", "spot light", "point light", "cut-out", "filter exact", "glass", "after a bad mesh shader"]
    {
        let is_passing = |row: &str| row.starts_with(&format!("| {case} ")) && row.contains("| ok ");
        assert!(table.lines().any(is_passing), "{case}");
    }
    assert!(table.contains("BrowserWebGpu") && !table.contains("FAILED"));
}

#[test]
fn each_control_changes_the_picture_and_frames_are_timed() {
    let (_server, mut page) = open(Chromium::start(SWIFTSHADER), "?scene=shapes");
    let mut before = page.screenshot("picture", "start");
    let mut expect_change = |page: &mut Chromium, name: &str, least: f64| {
        page.settle();
        let after = page.screenshot("picture", name);
        assert!(changed(&before, &after) > least, "{name} changed {}", changed(&before, &after));
        assert_eq!((page.text("notice"), page.complaints()), (String::new(), &[][..]), "{name}");
        let milliseconds: f64 = page.text("frame").trim_end_matches(" ms").parse().unwrap();
        assert!(milliseconds > 0.0, "{name}");
        before = after;
    };
    page.drag("sky", [0.5, 0.5], [0.8, 0.3]);
    expect_change(&mut page, "sun", 0.03);
    page.drag("picture", [0.5, 0.5], [0.7, 0.55]);
    expect_change(&mut page, "orbit", 0.03);
    page.drag("softness", [0.05, 0.5], [1.0, 0.5]);
    expect_change(&mut page, "softness", 0.002);
    for (list, name, least) in [
        ("filter", "nearest", 0.002),
        ("show", "visibility", 0.3),
        ("show", "partitions", 0.3),
        ("show", "maps", 0.1),
        ("projection", "uniform", 0.03),
    ] {
        choose(&mut page, list, name);
        expect_change(&mut page, name, least);
    }
    choose(&mut page, "projection", "auto");
    choose(&mut page, "filter", "auto");
    choose(&mut page, "show", "lit");
    page.drag("softness", [0.9, 0.5], [0.0, 0.5]);
    for scene in ["interior", "garden", "night", "chapel", "town"] {
        choose(&mut page, "scene", scene);
        expect_change(&mut page, scene, 0.3);
    }
}

fn choose(page: &mut impl Page, list: &str, name: &str) {
    page.evaluate(&format!("document.getElementById({list:?}).value = {name:?}"));
}

#[test]
fn a_wrong_name_in_the_address_is_shown_as_text() {
    let (_server, mut page) = open(Chromium::start(SWIFTSHADER), "?scene=shapes&filter=<b>bold</b>");
    assert!(page.text("notice").starts_with("There is no filter \"<b>bold</b>\"; choose from auto, "));
    assert_eq!(page.ask("notice", "childElementCount"), 0);
}

#[test]
fn without_webgpu_the_page_says_so() {
    let ((_server, address), mut page) = (serve(), Chromium::start(NO_GPU));
    // First a browser with no adapter, and then one that has never heard of WebGPU.
    for (name, source) in [("no-adapter", ""), ("no-webgpu", "delete Navigator.prototype.gpu")] {
        page.call("Page.addScriptToEvaluateOnNewDocument", json!({ "source": source }));
        page.open(&format!("{address}?{name}"), WINDOW);
        page.wait(|page| page.ask("unsupported", "checkVisibility()") == true);
        assert!(page.text("unsupported").contains("no WebGPU"));
        page.screenshot("unsupported", name);
    }
}
