//! What one picture shows.

use antumbra_scene::{Camera, Look};

/// The kinds of picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Show {
    /// Materials, sky and all lights, with four samples a pixel, in sRGB.
    #[default]
    Lit,
    /// All lights on white Lambert surfaces, with one sample a pixel: the benchmark's frame.
    Lambert,
    /// One light's visibility, as linear grey. The background is white.
    Visibility,
    /// The same for red, green and blue, which differ behind glass.
    VisibilityRgb,
    /// One light's maps, side by side.
    Maps,
    /// Which of one light's maps serves each pixel, and how densely.
    Partitions,
    /// One light's visibility in grey, and in orange the pixels for which the exact filter tested triangles.
    Rays,
}

/// One picture of a scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Shot {
    /// Where it is seen from.
    pub camera: Camera,
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// What it shows.
    pub show: Show,
    /// The light, for pictures of only one.
    pub light: usize,
    /// Exposure and sky. By default they are metered in every frame, which is slow with lamps.
    pub look: Option<Look>,
    /// Whether the maps stay as the last frame left them, to be seen from elsewhere.
    pub frozen: bool,
    /// For a picture that is averaged with others: the exact filter takes other rays for each number.
    pub frame: u32,
    /// The most frames that are drawn for it, while a sky is still being refined. Only the last is shaded.
    pub settle: u32,
    /// The mesh that shows only the shadows on it, in a lit picture whose background is clear.
    pub catcher: Option<usize>,
}

impl Shot {
    /// A lit picture.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        Self {
            camera,
            size,
            show: Show::Lit,
            light: 0,
            look: None,
            frozen: false,
            frame: 0,
            settle: 1,
            catcher: None,
        }
    }
}
