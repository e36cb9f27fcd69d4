//! The choice of projection, filter, storage, bias and lighting.

use std::{fmt::Display, mem::discriminant};

use antumbra::{Bias, Filter, Lighting, Projection, Storage};
use eframe::egui::Ui;

use super::{
    options,
    widgets::{Number, chip, row},
};
use crate::{args::Technique, commands::view::state::State};

pub fn show(ui: &mut Ui, state: &mut State) {
    if state.shown().len() > 1 {
        row(ui, "Edit", None, |ui| {
            for (index, name) in ["A, on the left", "B, on the right"].into_iter().enumerate() {
                if chip(ui, name, state.edited == index, None).clicked() {
                    state.edited = index;
                }
            }
        });
    }
    let technique = &mut state.techniques[state.edited];
    axis(ui, "Projection", Projection::ALL, technique, |technique| &mut technique.projection);
    axis(ui, "Filter", Filter::ALL, technique, |technique| &mut technique.filter);
    axis(ui, "Storage", Storage::ALL, technique, |technique| &mut technique.storage);
    axis(ui, "Bias", Bias::ALL, technique, |technique| &mut technique.bias);
    bias_amount(ui, &mut technique.bias);
    axis(ui, "Lighting", Lighting::ALL, technique, |technique| &mut technique.lighting);
    ui.add_space(4.0);
    let size = Number { name: "Map size", range: 16..=8192, start: 1024, speed: 8.0, unit: " texels" };
    size.optional(ui, &mut technique.map_size, None);
    let budget = Number { name: "Memory budget", range: 1..=4096, start: 32, speed: 0.5, unit: " MiB" };
    budget.optional(ui, &mut technique.memory_budget, None);
    options::own(ui, technique);
}

/// Every choice on one axis. The library says which of them cannot work with the rest, and why.
fn axis<T: Copy + Display>(
    ui: &mut Ui,
    name: &str,
    all: &[T],
    technique: &mut Technique,
    part: fn(&mut Technique) -> &mut T,
) {
    ui.weak(name);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for &choice in all {
            let is_chosen = discriminant(part(technique)) == discriminant(&choice);
            let mut candidate = technique.clone();
            *part(&mut candidate) = choice;
            options::drop_unused(&mut candidate);
            let refusal = candidate.settings().err().map(|error| error.0);
            let response = chip(ui, &choice.to_string(), is_chosen, refusal.as_deref());
            if response.accessible_name(format!("{name} {choice}")).clicked() && !is_chosen {
                *technique = candidate;
            }
        }
    });
}

fn bias_amount(ui: &mut Ui, bias: &mut Bias) {
    let amount = |range, start, speed, unit| Number { name: "Amount", range, start, speed, unit };
    match bias {
        Bias::Constant(value) => amount(0.0..=1.0, 0.001, 1e-5, "").optional(ui, value, None),
        Bias::Slope(value) => amount(0.0..=64.0, 2.0, 0.02, " texels").optional(ui, value, None),
        Bias::Relative(value) => amount(0.001..=1.0, 0.99, 1e-4, "").optional(ui, value, None),
        Bias::World(values) => row(ui, "Amount", None, |ui| {
            let texels = amount(0.0..=64.0, 4.0, 0.02, " texels");
            texels.automatic(ui, values, [0.0, texels.start]);
            if let Some([a, b]) = values {
                Number { name: "Distance", ..amount(0.0..=f32::MAX, 0.0, 0.01, " +") }.field(ui, a);
                texels.field(ui, b);
            }
        }),
        _ => {}
    }
}
