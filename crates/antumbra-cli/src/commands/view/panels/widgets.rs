//! Small controls that the panels share.

use std::ops::RangeInclusive;

use eframe::egui::{Align, Button, DragValue, Layout, Response, Ui, emath::Numeric, vec2};

const LABEL_WIDTH: f32 = 100.0;

/// One of a row of choices. With a `refusal` it is disabled, and shows that under the pointer.
pub fn chip(ui: &mut Ui, text: &str, is_chosen: bool, refusal: Option<&str>) -> Response {
    let response = ui.add_enabled(refusal.is_none(), Button::new(text).selected(is_chosen));
    response.on_disabled_hover_text(refusal.unwrap_or_default())
}

/// A label, and controls beside it. With a `refusal` they are disabled, and show that under the pointer.
pub fn row(ui: &mut Ui, label: &str, refusal: Option<&str>, contents: impl FnOnce(&mut Ui)) {
    let row = ui.add_enabled_ui(refusal.is_none(), |ui| {
        ui.horizontal(|ui| {
            let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.weak(label);
            });
            contents(ui);
        })
    });
    row.response.on_disabled_hover_text(refusal.unwrap_or_default());
}

/// How a number is edited.
pub struct Number<T> {
    pub name: &'static str,
    pub range: RangeInclusive<T>,
    /// The value that it takes when it stops being automatic.
    pub start: T,
    /// The change for each point that the pointer is dragged.
    pub speed: f64,
    pub unit: &'static str,
}

impl<T: Numeric> Number<T> {
    pub fn field(&self, ui: &mut Ui, value: &mut T) -> Response {
        let field =
            DragValue::new(value).range(self.range.clone()).clamp_existing_to_range(false).speed(self.speed);
        // Each new value compiles shaders, so one that is half typed is not tried.
        ui.add(field.suffix(self.unit).update_while_editing(false)).accessible_name(self.name)
    }

    /// A row for a value that may be left to the library.
    pub fn optional(&self, ui: &mut Ui, value: &mut Option<T>, refusal: Option<&str>) {
        row(ui, self.name, refusal, |ui| {
            self.automatic(ui, value, self.start);
            if let Some(value) = value {
                self.field(ui, value);
            }
        });
    }

    /// The box that switches between no value and `start`.
    pub fn automatic<V>(&self, ui: &mut Ui, value: &mut Option<V>, start: V) {
        let mut is_automatic = value.is_none();
        if ui
            .checkbox(&mut is_automatic, "default")
            .accessible_name(format!("{}: default", self.name))
            .changed()
        {
            *value = (!is_automatic).then_some(start);
        }
    }
}
