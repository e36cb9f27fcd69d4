//! Draws casters into a map: all that are pooled with one indirect draw, and each other mesh with one of its own.

mod own_draws;
mod painter;
mod pipelines;
mod registry;
mod sheet;
mod variant;

pub(crate) use own_draws::OwnDraw;
#[cfg(test)]
pub(crate) use own_draws::TopologyRecord;
pub(crate) use painter::{Groups, Painter};
pub(crate) use pipelines::{BLOCK_CLUSTERS, CLUSTER_TRIANGLES, Pipelines, listed_parts};
pub(crate) use registry::OwnDraws;
pub(crate) use sheet::Sheet;
