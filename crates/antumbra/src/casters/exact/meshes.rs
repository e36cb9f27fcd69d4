//! A hierarchy over each mesh's quads, all in one table.
//!
//! | rows | x, y and z | w |
//! |---|---|---|
//! | 1 | the origin of the mesh's grid | the end of its nodes |
//! | 1 | the grid's step | a cut-out's first corner, or 0 |
//! | 1 | the greatest size of each coordinate | the first texel of its quads in the pool, plus 1 if it is one-sided |
//! | 2 × quads − 1 | a box on the grid: its centre in the low 16 bits, and half its size in the high | the node after all that is inside, or [`QUAD`] plus a quad's number |
//! | quads, for a cut-out | the numbers of its first three vertices | the fourth's |

use std::ops::Range;

use glam::{UVec3, Vec3};

use super::hierarchy::{self, Content};
use crate::{
    Error,
    casters::quads::Quad,
    geometry::Bounds,
    gpu::{Gpu, Ranges, Table, TableMirror},
};

/// A link from this on names a quad.
pub(crate) const QUAD: u32 = 1 << 31;
pub(crate) const HEAD_ROWS: u32 = 3;
/// A box's sides lie on every other step of the grid, so that its centre lies on a step too, and fits 16 bits.
const HALF_STEPS: f32 = 32_767.0;

/// What only a cut-out has.
pub(super) struct Corners<'a> {
    pub first: u32,
    pub of_quads: &'a [[u32; 4]],
}

#[derive(Debug)]
pub(super) struct MeshTrees {
    ranges: Ranges,
    pub rows: TableMirror,
}

impl MeshTrees {
    pub fn new(gpu: &Gpu) -> Self {
        Self { ranges: Ranges::default(), rows: TableMirror::new(gpu, "bytes of meshes' hierarchies") }
    }

    pub fn has_room(&self, gpu: &Gpu, triangles: usize) -> bool {
        u64::from(self.ranges.end() + HEAD_ROWS) + 3 * triangles as u64 <= Table::room(gpu)
    }

    /// Returns the mesh's rows.
    pub fn add(
        &mut self,
        quads: &[Quad],
        (first_texel, is_one_sided): (u32, bool),
        corners: Option<Corners>,
    ) -> Range<u32> {
        let Corners { first: first_corner, of_quads } =
            corners.unwrap_or(Corners { first: 0, of_quads: &[] });
        let node_count = 2 * quads.len() as u32 - 1;
        let range = self.ranges.take(HEAD_ROWS + node_count + of_quads.len() as u32);
        let whole = Bounds::around(quads.as_flattened().iter().copied());
        let step = whole.half_size() / HALF_STEPS;

        let mut next = range.start;
        let mut push = |words: UVec3, link: &dyn Fn(u32) -> u32| {
            self.rows.set(next, words.extend(link(next)));
            next += 1;
        };
        push(bytemuck::cast(whole.min), &|at| at + HEAD_ROWS + node_count);
        push(bytemuck::cast(step), &|_| first_corner);
        push(bytemuck::cast(whole.min.abs().max(whole.max.abs())), &|_| {
            first_texel + u32::from(is_one_sided)
        });
        let on_grid = |point: Vec3| (point - whole.min) / (2.0 * step).max(Vec3::splat(f32::MIN_POSITIVE));
        let mut items: Vec<_> = quads.iter().map(|&quad| Bounds::around(quad)).zip(0..).collect();
        hierarchy::build(&mut items, &mut |bounds, content| {
            let [least, most] = [on_grid(bounds.min).floor(), on_grid(bounds.max).ceil()]
                .map(|side| side.min(Vec3::splat(HALF_STEPS)).as_uvec3());
            // One step more is for the shader's rounding.
            push((least + most) | (most - least + 1) << 16, &|at| match content {
                Content::Item(quad) => QUAD + quad,
                Content::Nodes(count) => at + 1 + count,
            });
        });
        of_quads.iter().for_each(|&[a, b, c, d]| push(UVec3::new(a, b, c), &|_| d));
        range
    }

    pub fn remove(&mut self, rows: Range<u32>) {
        self.ranges.give_back(rows);
    }

    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.rows.upload(gpu)
    }
}
