//! What some filters need of a mesh, and can get only while it is added.

use super::Filter;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Kept {
    pub outlines: bool,
    pub triangles: bool,
}

impl Kept {
    pub fn and(self, other: Self) -> Self {
        Self { outlines: self.outlines || other.outlines, triangles: self.triangles || other.triangles }
    }

    pub fn and_for(self, filter: Filter) -> Self {
        Self {
            outlines: self.outlines || matches!(filter, Filter::Silhouette | Filter::SilhouetteSoft),
            triangles: self.triangles || filter == Filter::Exact,
        }
    }
}
