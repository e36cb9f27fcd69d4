//! What the tests do to the page in any browser.

use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use crate::process::PATIENCE;

pub trait Page {
    fn open(&mut self, url: &str, size: [u32; 2]);

    /// The value of some JavaScript, awaited if it is a promise; null if it is undefined.
    fn evaluate(&mut self, expression: &str) -> Value;

    fn click(&mut self, id: &str);

    /// The window, as a PNG in Base64.
    fn capture(&mut self) -> Value;

    /// Exceptions, and the errors and warnings in the console.
    fn complaints(&self) -> &[String];

    /// The value of `member` on the element with this id; null if there is none yet.
    fn ask(&mut self, id: &str, member: &str) -> Value {
        self.evaluate(&format!("document.getElementById({id:?})?.{member}"))
    }

    fn text(&mut self, id: &str) -> String {
        self.ask(id, "textContent").as_str().unwrap_or_default().into()
    }

    fn area(&mut self, id: &str) -> [f64; 4] {
        let area = self.ask(id, "getBoundingClientRect().toJSON()");
        ["x", "y", "width", "height"].map(|key| area[key].as_f64().unwrap())
    }

    /// Waits until `done`. It fails at once if the page stops.
    #[track_caller]
    fn wait(&mut self, done: impl Fn(&mut Self) -> bool) {
        let started = Instant::now();
        while !done(self) {
            let state = self.ask("page", "dataset.state");
            let goes_on = state != "Stopped" && state != "Unsupported" && started.elapsed() < PATIENCE;
            assert!(goes_on || done(self), "the page is {state}: {:#?}", self.complaints());
            std::thread::sleep(Duration::from_millis(200));
        }
    }

    /// Waits until the page has drawn all that it was asked to.
    #[track_caller]
    fn settle(&mut self) {
        // By the second animation frame, the page has seen the last input.
        for _ in 0..2 {
            self.evaluate("new Promise(requestAnimationFrame)");
        }
        self.wait(|page| page.ask("page", "dataset.state") == "Idle");
    }

    /// What the user sees where an element is. It is also saved in `target/tmp`, to be looked at.
    fn screenshot(&mut self, id: &str, name: &str) -> image::RgbImage {
        let png = BASE64_STANDARD.decode(self.capture().as_str().unwrap()).unwrap();
        std::fs::write(format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR")), &png).unwrap();
        let [x, y, width, height] = self.area(id).map(|pixels| pixels as u32);
        image::load_from_memory(&png).unwrap().crop_imm(x, y, width, height).into_rgb8()
    }
}
