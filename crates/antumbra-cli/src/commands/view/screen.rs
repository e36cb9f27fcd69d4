//! Joins a frame with what has been ray traced: the pictures on each side of the wipe, and their errors.

use antumbra_trace::{Measures, Reference};
use eframe::egui::{ColorImage, Context, TextureHandle, TextureOptions};

use super::{
    painter::{Frame, Picture, Side},
    state::Against,
    truth::Truth,
};
use crate::commands::render::Show;

#[derive(Default)]
pub struct Screen {
    /// Left and right of the wipe. The right one is missing while it is still to be drawn or traced.
    pub layers: Vec<Layer>,
    /// For each technique; empty until the reference is traced, and if it scores no pixel.
    pub measures: Vec<Measures>,
}

pub struct Layer {
    pub picture: Picture,
    pub texture: TextureHandle,
}

impl Screen {
    pub fn new(context: &Context, frame: &Frame, truth: &Truth, against: Against) -> Self {
        let Frame { job, sides, .. } = frame;
        let truth = Some(truth).filter(|truth| truth.subject.as_ref() == Some(&job.subject));
        let reference = truth.and_then(|truth| truth.reference.as_ref());
        let shown = |side: &Side| match (job.show, reference, &side.visibility) {
            (Show::Error, Some(reference), Some(visibility)) => difference(reference, visibility),
            _ => side.picture.clone(),
        };
        let mut pictures: Vec<_> = sides.iter().map(shown).collect();
        pictures.truncate(if against == Against::Technique { 2 } else { 1 });
        if against == Against::RayTracing {
            pictures.extend(match job.show {
                Show::Lit => truth.and_then(|truth| truth.lit.clone()),
                Show::VisibilityRgb => truth.and_then(|truth| truth.colors.clone()),
                Show::Error => reference.map(|reference| difference(reference, &reference.visibility)),
                _ => reference.map(grey),
            });
        }

        let layer = |picture: Picture| {
            let image = ColorImage::from_rgba_premultiplied(
                picture.size.map(|side| side as usize),
                picture.pixels.as_flattened(),
            );
            // A draft is stretched smoothly; the magnifier should show a full picture's own pixels.
            let options = if picture.size == job.subject.size {
                TextureOptions::NEAREST
            } else {
                TextureOptions::LINEAR
            };
            Layer { texture: context.load_texture("picture", image, options), picture }
        };
        let scoring = reference.filter(|reference| reference.scored.contains(&true));
        let measure = |side: &Side| Some(scoring?.measure(side.visibility.as_ref()?));
        Self {
            layers: pictures.into_iter().map(layer).collect(),
            measures: sides.iter().filter_map(measure).collect(),
        }
    }

    /// The layers as one picture, split where the wipe is. They must be of one size.
    pub fn flatten(&self, wipe: f32) -> Option<Picture> {
        let (mut left, right) = (self.layers.first()?.picture.clone(), &self.layers.last()?.picture);
        let width = left.size[0] as usize;
        let split = (wipe * width as f32).round() as usize;
        (left.size == right.size).then(|| {
            for (row, other) in left.pixels.chunks_mut(width).zip(right.pixels.chunks(width)) {
                row[split..].copy_from_slice(&other[split..]);
            }
            left
        })
    }
}

fn difference(reference: &Reference, visibility: &[f32]) -> Picture {
    Picture { size: reference.size, pixels: reference.difference(visibility) }
}

fn grey(reference: &Reference) -> Picture {
    let levels = reference.visibility.iter().map(|value| (value * 255.0).round() as u8);
    Picture { size: reference.size, pixels: levels.map(|level| [level, level, level, u8::MAX]).collect() }
}
