//! Draws casters into a map: all that are pooled with one indirect draw, or two if some are one-sided, and each other mesh with one of its own.

pub(crate) mod host;
mod meshes;
mod painter;
mod pipelines;
mod sheet;

#[cfg(test)]
pub(crate) use meshes::TopologyRecord;
pub(crate) use meshes::{outline, topology_layout};
pub(crate) use painter::{Groups, Painter};
pub(crate) use pipelines::{Pipelines, listed_parts, peel_layout};
pub(crate) use sheet::{Sheet, TINT};

use crate::{casters::Kind, shader::Shaders};

pub(super) fn define(shaders: &mut Shaders) {
    let uncached = Kind::ALL.into_iter().filter(|&kind| Sheet::of(kind, &shaders.settings) != Sheet::Main);
    let flags: u32 = uncached.map(Kind::flag).sum();
    let dithered = if shaders.settings.colored_shadows { 0 } else { Kind::SeeThrough.flag() };
    shaders.define("UNCACHED_KINDS", flags).define("DITHERED_KINDS", dithered);
}
