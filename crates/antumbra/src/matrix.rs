//! The forms in which a host may hand over a matrix.

use glam::Mat4;

/// A 4×4 matrix that multiplies column vectors, stored column by column as in WGSL.
///
/// Implemented for `[[f32; 4]; 4]`, `[f32; 16]` and `glam::Mat4`. Every maths crate converts to the first.
pub trait Matrix {
    /// The four columns.
    fn columns(self) -> [[f32; 4]; 4];
}

impl Matrix for [[f32; 4]; 4] {
    fn columns(self) -> [[f32; 4]; 4] {
        self
    }
}

impl Matrix for [f32; 16] {
    fn columns(self) -> [[f32; 4]; 4] {
        bytemuck::cast(self)
    }
}

impl Matrix for Mat4 {
    fn columns(self) -> [[f32; 4]; 4] {
        self.to_cols_array_2d()
    }
}

pub(crate) fn to_mat4(matrix: impl Matrix) -> Mat4 {
    Mat4::from_cols_array_2d(&matrix.columns())
}
