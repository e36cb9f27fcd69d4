//! A mesh's positions and indices on the CPU, as the host holds them.

use glam::Vec3;

use crate::{
    error::{Error, require},
    geometry::Bounds,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct MeshData<'a> {
    pub positions: &'a [[f32; 3]],
    pub indices: &'a [u32],
}

impl MeshData<'_> {
    pub fn vertex_count(&self) -> usize {
        self.positions.len()
    }

    pub fn position(&self, index: u32) -> [f32; 3] {
        self.positions[index as usize]
    }

    pub fn indices(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.indices.iter().copied()
    }

    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [u32; 3]> + Clone {
        self.indices.as_chunks().0.iter().copied()
    }

    /// How many vertices the indices reach, and the box around those that they use.
    pub(super) fn validate(&self) -> Result<(u64, Bounds), Error> {
        let (highest, count) = (self.indices().max(), self.vertex_count());
        let known = highest.is_none_or(|highest| (highest as usize) < count);
        let highest = highest.unwrap_or(0);
        require(known, format_args!("the index {highest} is past the mesh's {count} positions"))?;
        let used = self.indices().map(|index| Vec3::from(self.position(index)));
        require(used.clone().all(Vec3::is_finite), "a mesh's positions must be finite")?;
        Ok((u64::from(highest) + 1, Bounds::around(used)))
    }
}
