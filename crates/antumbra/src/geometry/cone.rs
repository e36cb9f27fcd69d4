//! The smallest cone around a set of directions.
//!
//! Welzl, "Smallest enclosing disks (balls and ellipsoids)", 1991, on the sphere: in random order, the
//! i-th direction lies outside the cone of those before it with a chance of at most 3/i, so the three
//! nested loops take expected linear time.

use glam::DVec3;

/// The directions within an angle of `axis`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cone {
    pub axis: DVec3,
    /// The straight distance from the axis to the rim on the unit sphere. Unlike a cosine, it keeps its
    /// precision for the very narrow cones of a nearly directional light.
    chord: f64,
}

impl Cone {
    pub fn cos(self) -> f64 {
        1.0 - self.chord * self.chord / 2.0
    }

    fn holds(self, direction: DVec3) -> bool {
        self.axis.distance(direction) <= self.chord * (1.0 + 1e-7) + 1e-14
    }

    fn through_two(a: DVec3, b: DVec3) -> Self {
        let axis = (a + b).normalize_or(a);
        Self { axis, chord: axis.distance(b) }
    }

    fn through_three(a: DVec3, b: DVec3, c: DVec3) -> Self {
        let normal = (b - a).cross(c - a).normalize_or(a);
        let axis = normal * normal.dot(a).signum();
        Self { axis, chord: axis.distance(a).max(axis.distance(b)).max(axis.distance(c)) }
    }
}

/// The smallest cone around unit `directions`, which it shuffles. If they do not fit in a hemisphere, the
/// cone holds them all but is not the smallest. `None` if there are none.
pub(crate) fn smallest_cone(directions: &mut [DVec3]) -> Option<Cone> {
    // A fixed seed keeps a still scene's frames identical.
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    for index in 1..directions.len() {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        directions.swap(index, (state >> 33) as usize % (index + 1));
    }
    let mut cone = Cone { axis: *directions.first()?, chord: 0.0 };
    for (i, &a) in directions.iter().enumerate() {
        if cone.holds(a) {
            continue;
        }
        cone = Cone { axis: a, chord: 0.0 };
        for (j, &b) in directions[..i].iter().enumerate() {
            if cone.holds(b) {
                continue;
            }
            cone = Cone::through_two(a, b);
            for &c in &directions[..j] {
                if !cone.holds(c) {
                    cone = Cone::through_three(a, b, c);
                }
            }
        }
        // Past a hemisphere no smallest cone exists, and the loops would no longer be linear.
        if cone.cos() < 0.0 || !directions[..i].iter().all(|&before| cone.axis.dot(before) > 0.0) {
            break;
        }
    }
    let chord = directions.iter().map(|&direction| cone.axis.distance(direction)).fold(0.0, f64::max);
    Some(Cone { chord, ..cone })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn no_other_axis_gives_a_narrower_cone(
            points in prop::collection::vec((-2.0..2.0, -2.0..2.0), 1..40),
            scale in prop::sample::select(vec![1.0, 1e-2, 1e-4]),
            nudge in (-1.0..1.0, -1.0..1.0),
        ) {
            let direction = |(x, y): (f64, f64)| DVec3::new(x * scale, y * scale, 1.0).normalize();
            let mut directions: Vec<DVec3> = points.into_iter().map(direction).collect();
            let cone = smallest_cone(&mut directions).unwrap();
            let other = (cone.axis + DVec3::new(nudge.0, nudge.1, 0.0) * scale * 0.05).normalize();
            let chord = directions.iter().map(|&direction| other.distance(direction)).fold(0.0, f64::max);
            prop_assert!(directions.iter().all(|&direction| cone.holds(direction)));
            prop_assert!(cone.chord <= chord * (1.0 + 1e-6));
        }
    }
}
