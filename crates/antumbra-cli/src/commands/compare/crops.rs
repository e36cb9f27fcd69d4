//! Finds the places where techniques differ most.

use antumbra_trace::Reference;

const MOST_CROPS: usize = 3;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crop {
    pub corner: [usize; 2],
    pub size: [usize; 2],
}

impl Crop {
    /// Whether less than a crop's own width and height lie between the two.
    fn is_near(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.corner[axis].abs_diff(other.corner[axis]) < 2 * self.size[axis])
    }
}

/// A few crops well apart, the most disputed first. There are none if every mask equals the reference.
pub fn most_disputed(reference: &Reference, masks: &[&[f32]]) -> Vec<Crop> {
    let [width, height] = reference.size.map(|side| side as usize);
    let unit = (width / 100).clamp(8, 16);
    let size = [width.min(4 * unit), height.min(3 * unit)];
    let spread = spread(reference, masks);
    let score = |[left, top]: [usize; 2]| -> f32 {
        (top..top + size[1]).flat_map(|y| &spread[y * width + left..][..size[0]]).sum()
    };
    let starts = |room: usize| (0..=room).step_by(unit / 2);
    let corners = starts(height - size[1]).flat_map(|y| starts(width - size[0]).map(move |x| [x, y]));
    let mut candidates: Vec<_> = corners.map(|corner| (score(corner), Crop { corner, size })).collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut chosen: Vec<Crop> = Vec::new();
    for (score, crop) in candidates {
        if score > 0.0 && chosen.len() < MOST_CROPS && !chosen.iter().any(|other| other.is_near(&crop)) {
            chosen.push(crop);
        }
    }
    chosen
}

/// How far the masks and the reference lie from their median, at each scored pixel. Unlike a variance, this
/// prefers a place where many disagree to one where a single technique is far off.
fn spread(reference: &Reference, masks: &[&[f32]]) -> Vec<f32> {
    let mut values = Vec::new();
    let at = |(pixel, &scored): (usize, &bool)| {
        values.clear();
        values.push(reference.visibility[pixel]);
        values.extend(masks.iter().filter(|_| scored).map(|mask| mask[pixel]));
        values.sort_by(f32::total_cmp);
        values.iter().map(|value| (value - values[values.len() / 2]).abs()).sum()
    };
    reference.scored.iter().enumerate().map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lit([width, height]: [u32; 2]) -> Reference {
        let count = (width * height) as usize;
        Reference { size: [width, height], visibility: vec![1.0; count], scored: vec![true; count] }
    }

    #[test]
    fn crops_hold_the_worst_scored_disputes_in_order() {
        let mut reference = lit([200, 100]);
        let mut mask = reference.visibility.clone();
        (mask[10 * 200 + 10], mask[80 * 200 + 150], mask[80 * 200 + 20]) = (0.5, 0.0, 0.0);
        reference.scored[80 * 200 + 20] = false;
        let crops = most_disputed(&reference, &[&mask]);
        let holds = |crop: Crop, pixel: [usize; 2]| {
            (0..2).all(|axis| (crop.corner[axis]..crop.corner[axis] + crop.size[axis]).contains(&pixel[axis]))
        };
        assert!(crops.len() == 2 && holds(crops[0], [150, 80]) && holds(crops[1], [10, 10]), "{crops:?}");
    }

    #[test]
    fn a_tiny_picture_is_its_own_crop_unless_all_agree() {
        assert_eq!(most_disputed(&lit([2, 1]), &[&[0.0, 1.0]]), [Crop { corner: [0, 0], size: [2, 1] }]);
        assert_eq!(most_disputed(&lit([2, 1]), &[&[1.0, 1.0]]), []);
    }
}
