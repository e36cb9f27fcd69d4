//! A sun's shadows among boxes, in closed form.

use glam::{DMat4, DVec3, DVec4, Mat4, Vec3, Vec4Swizzles};

use crate::rig::Eye;

/// What a pixel shows: the number of a box's face, if any, and whether the sun reaches it.
type Seen = (Option<usize>, bool);

/// Holds a mask against the truth, wherever a pixel and its neighbours show one face in one light.
#[track_caller]
pub fn check_mask(mask: &[f32], eye: &Eye, boxes: &[Mat4], sun: [f32; 3], case: &str) {
    let [width, height] = eye.size.map(|pixels| pixels as usize);
    let world_from_clip = (eye.projection.as_dmat4() * eye.view.as_dmat4()).inverse();
    let boxes: Vec<_> = boxes.iter().map(|transform| transform.as_dmat4().inverse()).collect();
    let truth: Vec<_> = (0..width * height)
        .map(|pixel| {
            let x = ((pixel % width) as f64 + 0.5) / width as f64 * 2.0 - 1.0;
            let y = 1.0 - ((pixel / width) as f64 + 0.5) / height as f64 * 2.0;
            let ends = if eye.reversed { [1.0, 0.0] } else { [0.0, 1.0] };
            let ray = ends.map(|depth| world_from_clip * DVec4::new(x, y, depth, 1.0));
            trace(ray, &boxes, -Vec3::from(sun).as_dvec3())
        })
        .collect();
    let inner = (2..height - 2).flat_map(|y| (2..width - 2).map(move |x| y * width + x));
    let is_plain = |&pixel: &usize| {
        let rows = [pixel - width, pixel, pixel + width];
        // The mask finds a surface's slope from two pixels on either side.
        let arms = [pixel - 2 * width, pixel - 2, pixel + 2, pixel + 2 * width];
        rows.iter().flat_map(|&middle| &truth[middle - 1..=middle + 1]).all(|&seen| seen == truth[pixel])
            && arms.iter().all(|&other| truth[other].0 == truth[pixel].0)
    };
    let (lit, dark): (Vec<_>, Vec<_>) =
        inner.filter(is_plain).filter(|&pixel| truth[pixel].0.is_some()).partition(|&pixel| truth[pixel].1);
    assert!(lit.len().min(dark.len()) >= 20, "{case} shows {} lit and {} dark", lit.len(), dark.len());
    let acne = lit.iter().filter(|&&pixel| mask[pixel] < 0.6);
    let leaks = dark.iter().filter(|&&pixel| mask[pixel] > 0.4);
    let wrong: Vec<_> =
        acne.chain(leaks).map(|&pixel| (pixel % width, pixel / width, truth[pixel], mask[pixel])).collect();
    assert!(wrong.is_empty(), "{case}: {wrong:?}");
}

/// `ray` runs between two homogeneous points. Each box is given by its `object_from_world`.
fn trace([near, far]: [DVec4; 2], boxes: &[DMat4], to_sun: DVec3) -> Seen {
    let Some((share, face, normal)) = first_hit([near, far], boxes) else { return (None, true) };
    let point = near.lerp(far, share);
    let start = (point.xyz() / point.w + 1e-6 * normal).extend(1.0);
    (Some(face), normal.dot(to_sun) > 0.0 && first_hit([start, to_sun.extend(0.0)], boxes).is_none())
}

/// How far along the ray it first meets a face, that face's number, and its normal on the side that is met.
fn first_hit([from, to]: [DVec4; 2], boxes: &[DMat4]) -> Option<(f64, usize, DVec3)> {
    let hit = |face: usize| {
        let (object_from_world, axis) = (boxes[face / 6], face % 3);
        let side = if face % 6 < 3 { -1.0 } else { 1.0 };
        let plane = object_from_world.row(axis) - side * DVec4::W;
        let share = plane.dot(from) / plane.dot(from - to);
        let point = object_from_world * from.lerp(to, share);
        let is_on_face = point.xyz().abs().max_element() <= point.w * (1.0 + 1e-9);
        let normal = plane.xyz().normalize() * plane.dot(from).signum();
        ((0.0..1.0).contains(&share) && is_on_face).then_some((share, face, normal))
    };
    (0..6 * boxes.len()).filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
}
