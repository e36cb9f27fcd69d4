//! How far a shadow mask is from the truth.

/// Leak and acne count only pixels at least this far from a true shadow's edge.
const MARGIN: usize = 3;

/// One light's true visibility. Pixels run row by row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// From 0, shadowed, to 1, lit.
    pub visibility: Vec<f32>,
    /// Whether a pixel counts in the measures: it shows one surface, inside the light's reach, that faces the
    /// light by a cosine above 0.1.
    pub scored: Vec<bool>,
}

/// A mask's faults, in percent of the scored pixels. All are 0 where no pixel is scored.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measures {
    /// The mean distance from the true visibility.
    pub error: f64,
    /// Pixels above 0.1, three or more pixels inside true shadow.
    pub leak: f64,
    /// Pixels below 0.9, three or more pixels inside true light.
    pub acne: f64,
}

impl Measures {
    /// Measures a mask's red, green and blue against theirs, and keeps the worst of each figure.
    ///
    /// # Panics
    ///
    /// If a channel does not have one value for each pixel.
    pub fn of_worst_channel(references: &[Reference; 3], channels: &[Vec<f32>; 3]) -> Self {
        let each = references.iter().zip(channels).map(|(reference, channel)| reference.measure(channel));
        // `max` would drop a NaN.
        let worse = |a: f64, b: f64| if a > b || a.is_nan() { a } else { b };
        each.fold(Self::default(), |a, b| Self {
            error: worse(a.error, b.error),
            leak: worse(a.leak, b.leak),
            acne: worse(a.acne, b.acne),
        })
    }
}

impl Reference {
    /// The grey of a picture's red, green and blue.
    pub fn mean([red, green, blue]: &[Self; 3]) -> Self {
        let pixels = red.visibility.iter().zip(&green.visibility).zip(&blue.visibility);
        let visibility = pixels.map(|((red, green), blue)| (red + green + blue) / 3.0).collect();
        Self { size: red.size, visibility, scored: red.scored.clone() }
    }

    /// Measures a mask against this reference.
    ///
    /// # Panics
    ///
    /// If the mask does not have one value for each pixel.
    pub fn measure(&self, visibility: &[f32]) -> Measures {
        let (mut scored, mut error, mut leak, mut acne) = (0, 0.0, 0.0, 0.0);
        for (pixel, signed_error) in self.signed_errors(visibility).enumerate() {
            let Some(signed_error) = signed_error else { continue };
            scored += 1;
            error += f64::from(signed_error.abs());
            leak += f64::from(visibility[pixel] > 0.1 && self.is_deep_inside(pixel, 0.0));
            acne += f64::from(visibility[pixel] < 0.9 && self.is_deep_inside(pixel, 1.0));
        }
        Measures { error: percent(error, scored), leak: percent(leak, scored), acne: percent(acne, scored) }
    }

    /// A picture of a mask's errors over the truth in grey: red is too bright, blue too dark, black unscored.
    ///
    /// # Panics
    ///
    /// If the mask does not have one value for each pixel.
    pub fn difference(&self, visibility: &[f32]) -> Vec<[u8; 4]> {
        let color = |(signed_error, truth): (Option<f32>, &f32)| {
            let Some(error) = signed_error else { return [0, 0, 0, u8::MAX] };
            let grey = 0.15 + 0.35 * truth;
            let color = [grey + error.max(0.0), grey * (1.0 - error.abs()), grey - error.min(0.0), 1.0];
            color.map(|channel| (channel * 255.0).round() as u8)
        };
        self.signed_errors(visibility).zip(&self.visibility).map(color).collect()
    }

    /// The mask minus the truth, at each pixel that is scored.
    fn signed_errors(&self, visibility: &[f32]) -> impl Iterator<Item = Option<f32>> {
        assert_eq!(visibility.len(), self.visibility.len(), "the mask and the reference differ in size");
        let pixels = visibility.iter().zip(&self.visibility).zip(&self.scored);
        pixels.map(|((mask, truth), scored)| scored.then_some(mask - truth))
    }

    /// Whether every scored pixel within the margin has the true visibility `level`, to eight bits.
    fn is_deep_inside(&self, pixel: usize, level: f32) -> bool {
        let [width, height] = self.size.map(|side| side as usize);
        let around = |at: usize, side: usize| at.saturating_sub(MARGIN)..side.min(at + MARGIN + 1);
        let agrees = |near: usize| !self.scored[near] || (self.visibility[near] - level).abs() < 0.5 / 255.0;
        around(pixel / width, height).all(|y| around(pixel % width, width).all(|x| agrees(y * width + x)))
    }
}

/// Measures how a mask's error changes over a sequence of frames. A steady error does not flicker.
#[derive(Clone, Debug, Default)]
pub struct Flicker {
    size: [u32; 2],
    previous: Vec<Option<f32>>,
    change: f64,
    pixels: u64,
}

impl Flicker {
    /// Adds the next frame. A frame of another size starts a new sequence.
    ///
    /// # Panics
    ///
    /// If the mask does not have one value for each of the reference's pixels.
    pub fn add(&mut self, reference: &Reference, visibility: &[f32]) {
        let errors: Vec<_> = reference.signed_errors(visibility).collect();
        if self.size == reference.size {
            for (before, now) in
                self.previous.iter().zip(&errors).filter_map(|(&before, &now)| before.zip(now))
            {
                self.change += f64::from((now - before).abs());
                self.pixels += 1;
            }
        }
        (self.size, self.previous) = (reference.size, errors);
    }

    /// The mean magnitude of the change in signed error from one frame to the next, in percent, over the
    /// pixels scored in both. It is 0 until there are two frames.
    pub fn mean(&self) -> f64 {
        percent(self.change, self.pixels)
    }
}

fn percent(sum: f64, count: u64) -> f64 {
    100.0 * sum / count.max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row of ten shadowed pixels, then ten lit ones.
    fn edge() -> Reference {
        Reference { size: [20, 1], visibility: [[0.0; 10], [1.0; 10]].concat(), scored: vec![true; 20] }
    }

    #[test]
    fn leak_and_acne_spare_three_pixels_beside_an_edge() {
        assert_eq!(edge().measure(&[1.0; 20]), Measures { error: 50.0, leak: 35.0, acne: 0.0 });
        assert_eq!(edge().measure(&[0.0; 20]), Measures { error: 50.0, leak: 0.0, acne: 35.0 });
    }

    #[test]
    fn unscored_pixels_neither_count_nor_make_an_edge() {
        let half = Reference { scored: [[true; 10], [false; 10]].concat(), ..edge() };
        assert_eq!(half.measure(&[0.5; 20]), Measures { error: 50.0, leak: 100.0, acne: 0.0 });
        assert_eq!(Reference { scored: vec![false; 20], ..edge() }.measure(&[0.5; 20]), Measures::default());
    }

    #[test]
    fn each_figure_of_a_coloured_mask_is_its_worst_channels() {
        let worst = |channels| Measures::of_worst_channel(&[edge(), edge(), edge()], &channels);
        let measures = worst([vec![1.0; 20], edge().visibility, vec![0.0; 20]]);
        assert_eq!(measures, Measures { error: 50.0, leak: 35.0, acne: 35.0 });
        assert!(worst([vec![f32::NAN; 20], edge().visibility, edge().visibility]).error.is_nan());
    }

    #[test]
    fn too_bright_is_red_and_too_dark_is_blue() {
        let picture = edge().difference(&[[1.0; 10], [0.0; 10]].concat());
        assert_eq!([picture[0], picture[19]], [[255, 0, 38, 255], [128, 0, 255, 255]]);
    }

    #[test]
    fn only_a_changing_error_flickers() {
        let mut flicker = Flicker::default();
        let uniform = |truth| Reference { visibility: vec![truth; 20], ..edge() };
        flicker.add(&uniform(0.25), &[0.5; 20]);
        flicker.add(&uniform(0.5), &[0.75; 20]);
        assert_eq!(flicker.mean(), 0.0);
        flicker.add(&uniform(0.5), &[0.25; 20]);
        assert_eq!(flicker.mean(), 25.0);
    }
}
