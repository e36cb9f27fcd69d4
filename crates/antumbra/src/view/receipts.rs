//! Learns, a little later, whether a frame ran as it was planned, so that no wrong order of calls does lasting harm.
//!
//! `prepare` writes through the queue, and those writes land before *all* commands of the next submit. So a frame that
//! waits in an encoder runs on the records of any `prepare` that comes before its submit. The CPU cannot see a submit.
//! Instead each frame copies its record's *stamp* out, and that is compared with the plan's when it arrives.

use std::mem::offset_of;

use crate::{
    gpu::{Buffer, Gpu, ReadBack},
    records::FrameRecord,
};

/// Takes the place of a frame's stamp when the casters' buffers change under it.
pub(super) const OVERTAKEN: u32 = u32::MAX;
const STAMP_BYTES: usize = size_of::<u32>();

#[derive(Debug, Default)]
pub(super) struct Receipts {
    /// Each with the stamp that it should hold.
    awaited: Vec<(ReadBack, u32)>,
    idle: Vec<ReadBack>,
}

impl Receipts {
    pub fn request(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: &Buffer, stamp: u32) {
        let receipt = self.idle.pop().unwrap_or_else(|| ReadBack::new(gpu, STAMP_BYTES));
        receipt.copy(encoder, &frame.raw, offset_of!(FrameRecord, stamp), 0, STAMP_BYTES);
        receipt.request(encoder);
        self.awaited.push((receipt, stamp));
    }

    pub fn are_awaited(&self) -> bool {
        !self.awaited.is_empty()
    }

    /// Reads those that have come. False if some frame ran on other records, or will never run.
    pub fn audit(&mut self) -> bool {
        let mut is_sound = true;
        for (mut receipt, expected) in self.awaited.extract_if(.., |(receipt, _)| !receipt.is_awaited()) {
            let Some(stamp) = receipt.bytes().map(|bytes| bytemuck::pod_read_unaligned::<u32>(&bytes)) else {
                is_sound = false;
                continue;
            };
            // A driver that only records commands, as a profiler's may, copies nothing.
            is_sound &= stamp == expected || stamp == 0;
            receipt.reuse();
            self.idle.push(receipt);
        }
        is_sound
    }
}
