//! Buffer views compressed with `EXT_meshopt_compression` or `KHR_meshopt_compression`.

use meshoptimizer_rs::codec::{self, Mode};
use meshoptimizer_rs::{Limits, Workspace};

use super::json;
use crate::load::budget::Budget;
use crate::load::error::{Cause, Result, Within, bail, quoted};

/// The most that a stream can expand: a run of 1,024 unchanged bytes still takes one byte of control bits.
const GREATEST_RATIO: usize = 1024;

pub(super) fn decode(view: &json::Meshopt, packed: &[u8], budget: &Budget) -> Result<Vec<u8>> {
    let (count, stride) = (view.count, view.byte_stride);
    if count.saturating_mul(stride) / GREATEST_RATIO > packed.len() {
        bail!("{} bytes of meshopt data cannot hold {count} elements", packed.len());
    }
    budget.bytes.spend(count, stride)?;

    let decode = match Mode::parse(&view.mode) {
        Ok(Mode::Attributes) => codec::decode_vertex_buffer,
        Ok(Mode::Triangles) => codec::decode_index_buffer,
        Ok(Mode::Indices) => codec::decode_index_sequence,
        Err(_) => bail!("the meshopt mode {} is unknown", quoted(&view.mode)),
    };
    let filter = match view.filter.as_deref() {
        None | Some("NONE") => |_: &mut [u8], _, _, _: &mut Workspace| Ok(()),
        Some("OCTAHEDRAL") => codec::decode_filter_oct,
        Some("QUATERNION") => codec::decode_filter_quat,
        Some("EXPONENTIAL") => codec::decode_filter_exp,
        Some("COLOR") => codec::decode_filter_color,
        Some(other) => bail!("the meshopt filter {} is unknown", quoted(other)),
    };
    let mut workspace = Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    decode(count, stride, packed, &mut workspace)
        .and_then(|mut bytes| filter(&mut bytes, count, stride, &mut workspace).map(|()| bytes))
        .map_err(Cause::new)
        .within("its meshopt data is damaged")
}
