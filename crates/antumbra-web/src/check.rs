//! `antumbra check`, on the browser's adapter.

use std::{cell::Cell, rc::Rc};

use antumbra_check::{Report, cases};
use antumbra_render::Gpu;
use web_sys::Event;

use crate::dom;

/// Becomes true when the button is pressed.
pub fn requested() -> Rc<Cell<bool>> {
    let requested = Rc::new(Cell::new(false));
    let pressed = requested.clone();
    dom::listen("check", "click", move |_: Event| pressed.set(true));
    requested
}

/// Runs every case, and shows the table as it grows.
pub async fn run(gpu: &Gpu) {
    let (cases, mut report) = (cases(), Report::new(gpu));
    dom::set_attribute("verdict", "class", "");
    dom::set_text("table", "");
    for (index, case) in cases.iter().enumerate() {
        dom::set_text("verdict", format_args!("Checking {} of {}: {}…", index + 1, cases.len(), case.name()));
        dom::painted().await;
        report.rows.push(case.run(gpu).await);
        dom::set_text("table", &report);
    }
    let (class, verdict) = match report.failures() {
        0 => ("passed", "Every case agrees with the ray tracer."),
        _ => (
            "failed",
            "Shadows are wrong here. Please put this table and your browser's version in a bug report.",
        ),
    };
    dom::set_text("verdict", verdict);
    dom::set_attribute("verdict", "class", class);
}
