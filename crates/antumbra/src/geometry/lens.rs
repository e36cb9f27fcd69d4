//! A camera's matrices as one, in wgpu's conventions; and the mistakes in them that can be recognised.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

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
        None => check_combined(projection).map(|()| projection)?,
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

fn inverted(name: &str) -> String {
    format!("the camera's {name} matrix looks inverted: it must lead to clip space, not from it")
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
    if is_perspective(projection) || is_scaled_perspective(projection, size) {
        return Ok(());
    }
    let could_be_transposed = is_perspective(projection.transpose()) || is_affine(projection.transpose());
    let is_inverted =
        is_perspective(projection.inverse()) && !(could_be_transposed && has_square_pixels(projection, size));
    require(!is_inverted, inverted("projection"))?;
    require(!could_be_transposed, transposed("projection"))
}

fn check_combined(matrix: DMat4) -> Result<(), Error> {
    check_sound(matrix, "combined")?;
    require(is_ordinary(matrix) || !is_ordinary(matrix.transpose()), transposed("combined"))?;
    require(is_ordinary(matrix) || !is_ordinary(matrix.inverse()), inverted("combined"))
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

/// Whether w is plus or minus z, as every maths library makes it.
fn is_perspective(projection: DMat4) -> bool {
    projection.row(3).abs().abs_diff_eq(DVec4::Z, 1e-6)
}

/// A perspective times 1 / near has the same zeros and ones as a transposed or inverted one. Only it has square
/// pixels, and a far plane well past its near one.
fn is_scaled_perspective(projection: DMat4, size: [u32; 2]) -> bool {
    let [_, _, z, w] = rows(projection);
    let depth_at_infinity = z.z / w.z;
    let is_reversed = z.w > 0.0 && (-0.2..=0.0).contains(&depth_at_infinity) && !(0.0..1.0).contains(&w.z);
    let is_forward = z.w < 0.0 && (1.0..=1.2).contains(&depth_at_infinity);
    w.w == 0.0 && (is_reversed || is_forward) && has_square_pixels(projection, size)
}

fn has_square_pixels(projection: DMat4, [width, height]: [u32; 2]) -> bool {
    let aspect = projection.x_axis.x * f64::from(width) / (projection.y_axis.y * f64::from(height));
    (aspect.abs() - 1.0).abs() < 0.05
}

/// Whether it is a rigid view, under a projection with no shear and no oblique plane.
fn is_ordinary(clip_from_world: DMat4) -> bool {
    let [x, y, z, w] = rows(clip_from_world).map(|row| row.xyz());
    let are_square = |a: DVec3, b: DVec3| a.dot(b).abs() <= ROUNDING * a.length() * b.length();
    if is_affine(clip_from_world) {
        return are_square(x, y) && are_square(y, z) && are_square(z, x);
    }
    (w.length() - 1.0).abs() < ROUNDING
        && z.cross(w).length() < ROUNDING
        && are_square(x.reject_from(w), y.reject_from(w))
}
