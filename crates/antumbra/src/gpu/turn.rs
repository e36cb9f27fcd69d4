//! Tells a kernel which lights or jobs it is for, since core WebGPU has no immediates.

use bytemuck::{Pod, Zeroable};

use super::{Entry, Gpu};
use crate::{MAX_LIGHTS, shader::Slot};

/// It suits any device's alignment for a uniform buffer's offset.
const STRIDE: usize = 256;

/// `Turn` in `turn.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TurnRecord {
    pub first: u32,
    pub end: u32,
}

/// A record for each single number, and one for them all.
#[derive(Debug)]
pub(crate) struct Turns(wgpu::Buffer);

impl Turns {
    pub fn new(gpu: &Gpu) -> Self {
        let end = MAX_LIGHTS as u32;
        let single = (0..end).map(|first| TurnRecord { first, end: first + 1 });
        let padded = |record| [record; STRIDE / size_of::<TurnRecord>()];
        let records: Vec<_> = single.chain([TurnRecord { first: 0, end }]).map(padded).collect();
        Self(gpu.constant_buffer("antumbra turns", wgpu::BufferUsages::UNIFORM, &records))
    }

    /// For one number, or else for all.
    pub fn entry(&self, only: Option<u32>) -> Entry {
        let offset = u64::from(only.unwrap_or(MAX_LIGHTS as u32)) * STRIDE as u64;
        Entry::BufferRange { slot: Slot::Turn, buffer: self.0.clone(), offset, size: STRIDE as u64 }
    }

    /// The dynamic offset that takes the entry for 0 to that for `number`.
    pub fn offset(number: u32) -> u32 {
        number * STRIDE as u32
    }

    pub fn bytes(&self) -> u64 {
        self.0.size()
    }
}
