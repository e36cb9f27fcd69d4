//! Plain geometry on plain data. A plane is a `DVec4` whose dot product with `(point, 1)` is positive inside.

mod bounds;
mod cone;
mod eye;
mod lens;
mod polytope;
mod region;

pub(crate) use bounds::Bounds;
pub(crate) use cone::smallest_cone;
pub(crate) use eye::Eye;
pub(crate) use polytope::corners_within;
pub(crate) use region::Region;
