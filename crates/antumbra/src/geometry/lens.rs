//! A camera's matrices as one, in wgpu's conventions; and the mistakes in them that can be recognised.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use crate::{
    Camera,
    error::{Error, require},
};

/// What a host's float arithmetic can leave of a 0 or a 1.
const ROUNDING: f64 = 1e-4;

pub(super) fn clip_from_world(camera: &Camera) -> Result<DMat4, Error> {
    let projection = camera.projection.as_dmat4();
    let matrix = match camera.view_from_world.map(|view| view.as_dmat4()) {
        Some(view) => {
            check_pair(view, projection, camera.size)?;
            projection * if is_affine(view) { with_last_row(view, DVec4::W * view.w_axis.w) } else { view }
        }
        None => {
            check_sound(projection, "combined")?;
            check_direction(projection, "combined", camera.size)?;
            projection
        }
    };
    let [x, y, z, w] = rows(matrix);
    let z = if camera.opengl_depth { (z + w) / 2.0 } else { z };
    let w = if w.xyz().length() < 1e-7 * x.xyz().length() { DVec4::W * w.w } else { w };
    Ok(DMat4::from_cols(x, y, z, w).transpose())
}

pub(super) fn rows(matrix: DMat4) -> [DVec4; 4] {
    [0, 1, 2, 3].map(|row| matrix.row(row))
}

fn with_last_row(matrix: DMat4, last: DVec4) -> DMat4 {
    DMat4 { w_axis: last, ..matrix.transpose() }.transpose()
}

fn check_sound(matrix: DMat4, name: &str) -> Result<(), Error> {
    let is_sound = matrix.is_finite() && matrix.determinant() != 0.0;
    require(is_sound, format_args!("the camera's {name} matrix must be finite and invertible"))
}

fn transposed(name: &str) -> String {
    format!("the camera's {name} matrix looks transposed: give it column by column, for column vectors")
}

fn check_pair(view: DMat4, projection: DMat4, size: [u32; 2]) -> Result<(), Error> {
    const SWAPPED: &str =
        "the camera's matrices look swapped: `Camera::new` takes the view first, and then the projection";
    check_sound(view, "view")?;
    check_sound(projection, "projection")?;
    if projection == DMat4::IDENTITY {
        return Ok(());
    }
    if !is_affine(view) {
        require(!is_affine(view.transpose()), transposed("view"))?;
        require(!is_affine(projection), SWAPPED)?;
        return require(
            false,
            "the camera's view matrix holds a perspective: for one matrix, use `Camera::combined`",
        );
    }
    if is_affine(projection) {
        return require(!(is_stretch(view) && is_rigid(projection)), SWAPPED);
    }
    check_direction(projection, "projection", size)
}

/// Refuses a matrix that is unusual, if its transpose or its inverse is just what a camera of this size would have.
fn check_direction(matrix: DMat4, name: &str, size: [u32; 2]) -> Result<(), Error> {
    let may_be_scaled = is_scaled_perspective(matrix);
    // An inverse's pixels are oblong.
    if is_ordinary(matrix) || (may_be_scaled && has_square_pixels(matrix, size)) {
        return Ok(());
    }
    let is_meant = |other| is_ordinary(other) && has_square_pixels(other, size);
    require(may_be_scaled || !is_meant(matrix.transpose()), transposed(name))?;
    require(
        !is_meant(matrix.inverse()),
        format_args!("the camera's {name} matrix looks inverted: it must lead to clip space, not from it"),
    )
}

fn is_affine(matrix: DMat4) -> bool {
    matrix.row(3).xyz().length() < 1e-6 * matrix.w_axis.w.abs()
}

/// Whether it only turns and moves.
fn is_rigid(matrix: DMat4) -> bool {
    let turn = DMat3::from_mat4(matrix);
    (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, ROUNDING)
}

/// Whether it scales the axes unequally, as an orthographic projection does.
fn is_stretch(matrix: DMat4) -> bool {
    let part = DMat3::from_mat4(matrix);
    let scale = part.diagonal();
    part == DMat3::from_diagonal(scale) && scale.abs().max_element() > 1.01 * scale.abs().min_element()
}

/// A perspective times 1 / near has the same zeros and ones as a transposed or inverted one. Only it has a far
/// plane well past its near one.
fn is_scaled_perspective(matrix: DMat4) -> bool {
    let [_, _, z, w] = rows(matrix);
    let depth_at_infinity = z.z / w.z;
    let at_eye = z.w - depth_at_infinity * w.w;
    let is_reversed = at_eye > 0.0 && (-0.2..=0.0).contains(&depth_at_infinity) && !(0.0..1.0).contains(&w.z);
    let is_forward = at_eye < 0.0 && (1.0..=1.2).contains(&depth_at_infinity);
    [z.xy(), w.xy()] == [DVec2::ZERO; 2] && (is_reversed || is_forward)
}

fn are_square(a: DVec3, b: DVec3) -> bool {
    a.dot(b).abs() <= ROUNDING * a.length() * b.length()
}

fn has_square_pixels(matrix: DMat4, [width, height]: [u32; 2]) -> bool {
    let [x, y, _, w] = rows(matrix).map(|row| row.xyz());
    let [x, y] = [x, y].map(|row| if is_affine(matrix) { row } else { row.reject_from(w) }.length());
    (x * f64::from(width) / (y * f64::from(height)) - 1.0).abs() < 0.05
}

/// Whether it is a rigid view, under a projection with no shear and no oblique plane.
fn is_ordinary(clip_from_world: DMat4) -> bool {
    let [x, y, z, w] = rows(clip_from_world).map(|row| row.xyz());
    if is_affine(clip_from_world) {
        return are_square(x, y) && are_square(y, z) && are_square(z, x);
    }
    (w.length() - 1.0).abs() < ROUNDING
        && z.cross(w).length() < ROUNDING
        && are_square(x.reject_from(w), y.reject_from(w))
}
