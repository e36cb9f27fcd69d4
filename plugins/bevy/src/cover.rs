//! The boxes in which a camera reads shadows although its depth shows nothing there: glass and fog.

use bevy::math::Affine3A;

use crate::version::{Aabb3d, BoundingVolume};

/// Halving the boxes this often leaves the 16 that a camera can name.
const HALVINGS: u32 = 4;

/// The box around `bounds` once it is transformed.
pub(crate) fn placed(bounds: Aabb3d, transform: Affine3A) -> Aabb3d {
    Aabb3d::new(transform.transform_point3a(bounds.center()), transform.matrix3.abs() * bounds.half_size())
}

pub(crate) fn corners(bounds: Aabb3d) -> [[f32; 3]; 2] {
    [bounds.min.into(), bounds.max.into()]
}

/// At most 16 boxes that hold all of `boxes`.
pub(crate) fn merged(boxes: &mut [Aabb3d]) -> Vec<[[f32; 3]; 2]> {
    let mut volumes = Vec::new();
    halve(boxes, HALVINGS, &mut volumes);
    volumes
}

fn halve(boxes: &mut [Aabb3d], halvings: u32, volumes: &mut Vec<[[f32; 3]; 2]>) {
    let Some(all) = boxes.iter().copied().reduce(|all, one| all.merge(&one)) else { return };
    if halvings == 0 || boxes.len() == 1 {
        return volumes.push(corners(all));
    }
    let (axis, middle) = (all.half_size().max_position(), boxes.len() / 2);
    boxes.select_nth_unstable_by(middle, |a, b| a.center()[axis].total_cmp(&b.center()[axis]));
    let (low, high) = boxes.split_at_mut(middle);
    halve(low, halvings - 1, volumes);
    halve(high, halvings - 1, volumes);
}

#[cfg(test)]
mod tests {
    use bevy::math::Vec3;

    use super::*;

    #[test]
    fn any_number_of_boxes_fit_in_sixteen_and_a_few_stay_as_they_are() {
        for count in [0, 1, 5, 16, 17, 300] {
            let at = |index| Vec3::new((index * 37 % 101) as f32, (index % 7) as f32, index as f32);
            let mut boxes: Vec<_> =
                (0..count).map(|index| Aabb3d::new(at(index), Vec3::splat(0.5))).collect();
            let volumes = merged(&mut boxes);
            assert_eq!(volumes.len(), count.min(16));
            for one in boxes {
                let holds =
                    |&[min, max]: &[[f32; 3]; 2]| Aabb3d { min: min.into(), max: max.into() }.contains(&one);
                assert!(volumes.iter().any(holds));
                assert!(count > 16 || volumes.contains(&corners(one)));
            }
        }
    }
}
