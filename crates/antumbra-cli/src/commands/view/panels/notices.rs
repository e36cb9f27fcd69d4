//! Messages over the picture.

use eframe::egui::{Align2, Area, Color32, Context, Frame, Id, Label, Rect, Stroke, Ui, vec2};

use crate::{
    commands::view::theme::{ACCENT, ALARM},
    output::printable,
};

/// Seconds for which a confirmation shows.
const BRIEF: f64 = 5.0;
const MOST_WARNINGS: usize = 4;
const MOST_LETTERS: usize = 900;

pub struct Notice {
    text: String,
    color: Color32,
    /// When it goes, on the window's clock. Without this it stays until it is dismissed.
    until: Option<f64>,
}

impl Notice {
    pub fn done(context: &Context, text: impl Into<String>) -> Self {
        Self { text: text.into(), color: ACCENT, until: Some(context.input(|input| input.time) + BRIEF) }
    }

    pub fn error(error: &anyhow::Error) -> Self {
        Self { text: format!("{error:#}"), color: ALARM, until: None }
    }

    /// What a loader left out, if anything.
    pub fn warnings(warnings: &[String]) -> Option<Self> {
        let (shown, rest) = warnings.split_at(warnings.len().min(MOST_WARNINGS));
        let more = if rest.is_empty() {
            String::new()
        } else {
            format!("\nThe terminal lists {} more.", rest.len())
        };
        (!shown.is_empty()).then(|| Self { text: shown.join("\n") + &more, color: ACCENT, until: None })
    }
}

/// Shows the notice, and why the picture could not be drawn. That `failure` stays until a frame succeeds.
pub fn notices(ui: &Ui, area: Rect, notice: &mut Option<Notice>, failure: Option<&str>) {
    let now = ui.input(|input| input.time);
    notice.take_if(|notice| notice.until.is_some_and(|until| until <= now));
    if notice.is_none() && failure.is_none() {
        return;
    }
    let place = area.center_top() + vec2(0.0, 48.0);
    Area::new(Id::unique("notices")).pivot(Align2::CENTER_TOP).fixed_pos(place).show(ui.ctx(), |ui| {
        ui.set_max_width((area.width() - 48.0).clamp(100.0, 560.0));
        if let Some(failure) = failure {
            plate(ui, &format!("The picture could not be drawn: {failure}"), ALARM, false);
        }
        notice.take_if(|Notice { text, color, until }| {
            until.inspect(|until| ui.ctx().request_repaint_after_secs((until - now) as f32));
            plate(ui, text, *color, until.is_none())
        });
    });
}

/// Says whether it was dismissed.
fn plate(ui: &mut Ui, text: &str, color: Color32, has_button: bool) -> bool {
    let frame = Frame::popup(ui.style()).stroke(Stroke::new(1.0, color)).inner_margin(12);
    let contents = |ui: &mut Ui| {
        ui.add(Label::new(printable(text).chars().take(MOST_LETTERS).collect::<String>()).wrap());
        has_button && ui.button("Dismiss").clicked()
    };
    frame.show(ui, contents).inner
}
