//! The mean of the frames drawn of a view at rest, in which the exact filter's noise dies away.

use antumbra_scene::Texture;

use super::painter::Side;

/// Frames after which the picture is left as it is.
pub const FRAMES: u32 = 32;

/// Sums, in linear light, of frames of one size and kind.
#[derive(Default)]
pub struct Average {
    count: f32,
    pixels: Vec<f32>,
    visibility: Vec<f32>,
}

impl Average {
    /// Adds a frame, and replaces it with the mean so far. A picture that is not `in_srgb` is linear.
    pub fn blend(&mut self, side: &mut Side, in_srgb: bool) {
        self.count += 1.0;
        let bytes = side.picture.pixels.as_flattened_mut();
        self.pixels.resize(bytes.len(), 0.0);
        for (byte, sum) in bytes.iter_mut().zip(&mut self.pixels) {
            *sum += if in_srgb { Texture::decode(*byte) } else { f32::from(*byte) };
            let mean = *sum / self.count;
            *byte = if in_srgb { Texture::encode(mean) } else { mean.round() as u8 };
        }
        let visibility = side.visibility.as_deref_mut().unwrap_or_default();
        self.visibility.resize(visibility.len(), 0.0);
        for (value, sum) in visibility.iter_mut().zip(&mut self.visibility) {
            *sum += *value;
            *value = *sum / self.count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::painter::Picture, *};

    #[test]
    fn black_and_white_give_half_the_light() {
        for (in_srgb, half) in [(false, 128), (true, 188)] {
            let mut average = Average::default();
            let [first, second] = [0, u8::MAX].map(|level| {
                let mut side = Side {
                    picture: Picture { size: [1, 1], pixels: vec![[level, 40, 0, u8::MAX]] },
                    visibility: Some(vec![f32::from(level) / 255.0]),
                    milliseconds: None,
                    shadow_bytes: 0,
                    statistics: Default::default(),
                };
                average.blend(&mut side, in_srgb);
                (side.picture.pixels[0], side.visibility.unwrap()[0])
            });
            assert_eq!([first, second], [([0, 40, 0, 255], 0.0), ([half, 40, 0, 255], 0.5)]);
        }
    }
}
