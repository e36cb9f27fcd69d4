//! The panel under the picture: times, memory and errors.

use eframe::egui::{
    Align, Align2, FontId, Grid, Label, Layout, Panel, Rect, RichText, Sense, Ui, pos2, vec2,
};

use super::{FIGURES_HEIGHT, FRAME};
use crate::{
    commands::view::{
        pace::{HISTORY, Pace},
        painter::Frame,
        screen::Screen,
        state::State,
        theme::{ACCENT, BACKDROP, WEAK},
    },
    output::mebibytes,
};

const MISSING: &str = "–";

/// What the panel tells of.
pub struct Report<'a> {
    pub frame: Option<&'a Frame>,
    pub screen: &'a Screen,
    pub pace: &'a Pace,
    pub adapter: &'a str,
    pub activity: Option<&'a str>,
}

pub fn figures(ui: &mut Ui, state: &mut State, report: &Report) {
    Panel::bottom("figures").frame(FRAME).resizable(false).exact_size(FIGURES_HEIGHT).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.set_height(66.0);
            if let Some(frame) = report.frame {
                table(ui, frame, report.screen);
            }
            ui.add_space(10.0);
            plot(ui, report.pace);
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.checkbox(&mut state.continuous, "Keep drawing")
                .on_hover_text("Draw frame after frame with nothing cached, to time them.");
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if let Some(activity) = report.activity {
                    ui.label(RichText::new(format!("{activity}…")).color(ACCENT));
                }
                let size = report.frame.map(|frame| frame.sides[0].picture.size);
                let size = size.map_or(String::new(), |[width, height]| format!("{width}×{height} with "));
                ui.add(Label::new(RichText::new(size + report.adapter).weak()).truncate());
            });
        });
    });
}

fn table(ui: &mut Ui, frame: &Frame, screen: &Screen) {
    Grid::new("table").min_col_width(8.0).min_row_height(18.0).spacing([16.0, 4.0]).show(ui, |ui| {
        let headings = [("", 10.0), ("error", 48.0), ("leak", 48.0), ("acne", 48.0), ("frame", 62.0), ("memory", 60.0), ("maps", 70.0)];
        for (heading, width) in headings {
            // Room for the usual figures, so that the plot does not jump with them.
            ui.horizontal(|ui| {
                ui.set_min_width(width);
                ui.weak(heading);
            });
        }
        ui.end_row();
        for (index, (side, name)) in frame.sides.iter().zip(["A", "B"]).enumerate() {
            ui.weak(name);
            match screen.measures.get(index) {
                Some(measures) => [measures.error, measures.leak, measures.acne].iter().for_each(|percent| drop(ui.label(format!("{percent:.3}%")))),
                None => (0..3).for_each(|_| {
                    ui.weak(MISSING).on_hover_text("Measured with a wipe or the Error picture, where the chosen light faces a surface in view.");
                }),
            }
            ui.label(side.milliseconds.map_or(MISSING.into(), |time| format!("{time:.1} ms")));
            ui.label(format!("{:.1} MiB", mebibytes(side.shadow_bytes)))
                .on_hover_text("It includes what the meshes keep for filters that were tried before.");
            let maps = side.statistics;
            let text = format!("{} × {}²", maps.maps, maps.largest_map);
            let over = if maps.resolution < 1.0 { format!(", at {:.0}%", 100.0 * maps.resolution) } else { String::new() };
            ui.label(text + &over).on_hover_text("The number of maps, the largest one's size, and any resolution that the memory budget left.");
            ui.end_row();
        }
    });
}

/// A bar for each of the last frames. Drafts are grey.
fn plot(ui: &mut Ui, pace: &Pace) {
    if ui.available_width() < 100.0 {
        return;
    }
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 66.0), Sense::hover());
    response.on_hover_text("The time of each of A's frames. Grey ones are drafts, at a lower resolution.");
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 4.0, BACKDROP);
    let longest = pace.history.iter().map(|sample| sample.milliseconds).fold(0.0, f32::max);
    let (inner, font) = (area.shrink(4.0), FontId::proportional(11.5));
    let width = inner.width() / HISTORY as f32;
    for (age, sample) in pace.history.iter().rev().enumerate() {
        let right = inner.right() - age as f32 * width;
        let top = inner.bottom() - (sample.milliseconds / longest * (inner.height() - 15.0)).max(1.0);
        let bar = Rect::from_min_max(pos2(right - 0.75 * width, top), pos2(right, inner.bottom()));
        painter.rect_filled(bar, 0.0, if sample.is_draft { WEAK } else { ACCENT });
    }
    painter.text(
        inner.left_top() + vec2(3.0, 0.0),
        Align2::LEFT_TOP,
        format!("frame time, up to {longest:.1} ms"),
        font,
        WEAK,
    );
}
