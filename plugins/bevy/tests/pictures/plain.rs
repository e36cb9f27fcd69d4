//! Holds the plug-in's picture against plain Bevy's, for what the tracer does not model.

use bevy_antumbra::ShadowSource;

use crate::stage::{SIZE, Stage};

/// Pixels differ if they do by this share of the picture's mean brightness.
const NOTICED: f32 = 0.15;
/// Bevy's picture is smooth where nothing differs within so many pixels. That is as far as its bias moves an edge.
const EDGE: usize = 2;
/// Pixels that may differ where it is smooth.
const MOST_BLEMISHES: usize = 12;

pub type Picture = Vec<[f32; 3]>;

impl Stage {
    /// The picture has no blemish, and is much nearer to Bevy's own than one with no shadows is.
    #[track_caller]
    pub fn assert_like_bevys(&mut self, case: &str) {
        let plain = self.plain_pictures();
        self.assert_like(case, &plain);
    }

    /// Bevy's own, without shadows and with them.
    pub fn plain_pictures(&mut self) -> [Picture; 2] {
        self.settings().enabled = false;
        let pictures = [false, true].map(|on| {
            self.set_shadows(on);
            self.settled_picture()
        });
        self.settings().enabled = true;
        pictures
    }

    pub fn settled_picture(&mut self) -> Picture {
        self.settle();
        self.bevy.picture().unwrap()
    }

    #[track_caller]
    pub fn assert_like(&mut self, case: &str, [unshadowed, bevys]: &[Picture; 2]) {
        let ours = self.settled_picture();
        let (error, shadows, blemishes) =
            (distance(&ours, bevys), distance(unshadowed, bevys), blemishes(&ours, bevys));
        let report = format!(
            "{case}: {blemishes} blemishes, and {error:.1} from Bevy's picture, whose shadows come to {shadows:.1}"
        );
        println!("{report}");
        let path = save(case, [unshadowed, bevys, &ours]);
        assert!(error < 0.25 * shadows && blemishes <= MOST_BLEMISHES, "{report}; see {path}");
        assert_eq!(self.status().source(), ShadowSource::Antumbra);
        self.assert_warnings(&[]);
    }
}

pub fn distance(a: &Picture, b: &Picture) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a[1] - b[1]).abs()).sum()
}

fn mean(picture: &Picture) -> f32 {
    picture.iter().map(|pixel| pixel[1]).sum::<f32>() / picture.len() as f32
}

fn blemishes(ours: &Picture, bevys: &Picture) -> usize {
    let ([width, height], noticed) = (SIZE.map(|side| side as usize), NOTICED * mean(bevys));
    let is_blemish = |&(x, y): &(usize, usize)| {
        let differs = |other: [f32; 3]| (other[1] - bevys[y * width + x][1]).abs() > noticed;
        let mut around =
            (y - EDGE..=y + EDGE).flat_map(|y| &bevys[y * width + x - EDGE..=y * width + x + EDGE]);
        differs(ours[y * width + x]) && !around.any(|&pixel| differs(pixel))
    };
    (EDGE..height - EDGE).flat_map(|y| (EDGE..width - EDGE).map(move |x| (x, y))).filter(is_blemish).count()
}

/// One above the other. Returns the file's path.
fn save(case: &str, pictures: [&Picture; 3]) -> String {
    let (path, white) =
        (format!("{}/{}.ppm", env!("CARGO_TARGET_TMPDIR"), case.replace(' ', "-")), 2.0 * mean(pictures[0]));
    let head = format!("P6 {} {} 255\n", SIZE[0], 3 * SIZE[1]).into_bytes();
    let bytes = pictures.into_iter().flatten().flatten().map(|value| (255.0 * (value / white).sqrt()) as u8);
    std::fs::write(&path, Vec::from_iter(head.into_iter().chain(bytes))).unwrap();
    path
}
