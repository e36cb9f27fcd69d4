//! A map's projection as three planes through the light.

use glam::{DMat4, DVec2, DVec3, DVec4};

/// Rows of `clip_from_offset`, where an *offset* is a position less the light's origin. All three vanish at
/// the light, so every point of a light ray has the same x / w and y / w. Depth is a row of the light's own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rows {
    pub x: DVec4,
    pub y: DVec4,
    pub w: DVec4,
}

impl Rows {
    pub fn project(&self, offset: DVec3) -> DVec2 {
        let point = offset.extend(1.0);
        DVec2::new(self.x.dot(point), self.y.dot(point)) / self.w.dot(point)
    }

    /// The rows that stretch the rectangle `center ± half_size` over the whole map.
    pub fn framing(self, center: DVec2, half_size: DVec2) -> Self {
        Self {
            x: (self.x - self.w * center.x) / half_size.x,
            y: (self.y - self.w * center.y) / half_size.y,
            ..self
        }
    }

    /// The rows that just hold `offsets`, and `margin` more on each side.
    pub fn around(self, offsets: &[DVec3], margin: f64) -> Self {
        let (center, half_size) = self.rectangle(offsets);
        // Receivers seen edge-on from the light still need a map with some width.
        let thinnest = (half_size.max_element() / 1024.0).max(center.length() * 1e-6).max(1e-30);
        self.framing(center, half_size.max(DVec2::splat(thinnest)) + margin)
    }

    /// The rows, turned about the light's direction so that the rectangle around `offsets` is smallest.
    pub fn turned_to_fit(self, offsets: &[DVec3]) -> Self {
        const TURNS: u32 = 12;
        let turned = (0..TURNS).map(|turn| {
            let (sin, cos) = (f64::from(turn) * std::f64::consts::FRAC_PI_2 / f64::from(TURNS)).sin_cos();
            let rows = Self { x: self.x * cos + self.y * sin, y: self.y * cos - self.x * sin, ..self };
            (rows.rectangle(offsets).1.element_product(), rows)
        });
        turned.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(self, |(_, rows)| rows)
    }

    fn rectangle(&self, offsets: &[DVec3]) -> (DVec2, DVec2) {
        let (mut least, mut most) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        for point in offsets.iter().map(|&offset| self.project(offset)) {
            (least, most) = (least.min(point), most.max(point));
        }
        ((most + least) / 2.0, (most - least) / 2.0)
    }

    /// With x turned round if need be, so that what the light sees counter-clockwise is so in the map too. One rule of
    /// culling then serves every map, and so can a host's pipelines.
    pub fn unmirrored(self, depth: DVec4) -> Self {
        let is_mirrored = DMat4::from_cols(self.x, self.y, depth, self.w).determinant() < 0.0;
        Self { x: if is_mirrored { -self.x } else { self.x }, ..self }
    }

    /// The same projection, with w multiplied by `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, w: self.w * factor }
    }

    /// The four sides of what the map sees, as planes in world space.
    pub fn sides(&self, origin: DVec3) -> [DVec4; 4] {
        [self.w + self.x, self.w - self.x, self.w + self.y, self.w - self.y]
            .map(|plane| moved(plane, -origin))
    }
}

/// `plane` for coordinates measured from `origin`.
pub(super) fn moved(plane: DVec4, origin: DVec3) -> DVec4 {
    plane.with_w(plane.dot(origin.extend(1.0)))
}
