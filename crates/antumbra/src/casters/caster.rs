//! A mesh placed in the world.

use glam::{Mat4, Vec4};

use crate::{
    MeshId,
    error::{Error, require},
    geometry::Bounds,
    matrix::{Matrix, to_mat4},
};

/// The number after the last blur channel.
pub(crate) const NO_BLUR_CHANNEL: u32 = 4;

/// One instance of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Caster {
    pub(crate) mesh: MeshId,
    pub(crate) world_from_object: Mat4,
    pub(crate) layers: u32,
    pub(crate) shadow_only: bool,
    pub(crate) blur_channel: Option<u32>,
    pub(crate) data: u32,
    pub(crate) bounds: Option<Bounds>,
}

impl Caster {
    /// Places `mesh` by an affine transform, which may mirror.
    pub fn new(mesh: MeshId, world_from_object: impl Matrix) -> Self {
        let world_from_object = to_mat4(world_from_object);
        Self {
            mesh,
            world_from_object,
            layers: !0,
            shadow_only: false,
            blur_channel: None,
            data: 0,
            bounds: None,
        }
    }

    /// The caster blocks a light only if their layers share a bit, so 0 hides its shadow. By default
    /// every bit is set.
    #[must_use]
    pub fn layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// Says that the host never draws this caster, so that no texels are spent on shadows that fall on it.
    /// Default: `false`.
    #[must_use]
    pub fn shadow_only(self, shadow_only: bool) -> Self {
        Self { shadow_only, ..self }
    }

    /// Gives a receiver that does not shadow itself, such as the ground, a channel (0 to 3) of
    /// [`Filter::Blur`](crate::Filter::Blur). Its shader passes the same number. Default: none.
    #[must_use]
    pub fn blur_channel(self, blur_channel: Option<u32>) -> Self {
        Self { blur_channel, ..self }
    }

    /// A number for the mesh's [`vertex_shader`](crate::Mesh::vertex_shader). Default: 0.
    #[must_use]
    pub fn data(self, data: u32) -> Self {
        Self { data, ..self }
    }

    /// The object-space box `[min, max]` around this caster's own pose, in place of its mesh's. A rigid, opaque mesh
    /// from the CPU needs none, and ignores it.
    #[must_use]
    pub fn bounds(self, [min, max]: [[f32; 3]; 2]) -> Self {
        Self { bounds: Some(Bounds { min: min.into(), max: max.into() }), ..self }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        self.bounds.iter().try_for_each(|bounds| bounds.validate("a caster's bounds"))?;
        require(self.world_from_object.is_finite(), "a caster's transform holds a NaN or an infinity")?;
        let affine = self.world_from_object.row(3).abs_diff_eq(Vec4::W, 1e-4);
        require(
            affine,
            "a caster's transform must be affine and stored by columns: its last row is 0, 0, 0, 1",
        )?;
        require(
            self.blur_channel.is_none_or(|channel| channel < NO_BLUR_CHANNEL),
            "a blur channel must be 0, 1, 2 or 3",
        )
    }
}
