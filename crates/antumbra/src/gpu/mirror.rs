//! An array on the CPU with a copy on the GPU, to which only what changed is sent.

use std::ops::{Deref, Range};

use bytemuck::Pod;

use super::{Buffer, Gpu};
use crate::Error;

/// A write costs about as much as copying this many bytes, so changes that lie closer are sent as one.
const GAP_BYTES: usize = 16 << 10;

#[derive(Debug)]
pub(crate) struct Mirror<T> {
    values: Vec<T>,
    unsent: Vec<Range<usize>>,
    pub buffer: Buffer,
}

impl<T: Pod> Mirror<T> {
    pub fn new(gpu: &Gpu, label: &'static str) -> Self {
        let buffer = Buffer::storage(gpu, label);
        Self { values: Vec::new(), unsent: Vec::new(), buffer }
    }

    /// The array grows to hold `index`, with zeros.
    pub fn set(&mut self, index: usize, value: T) {
        if index >= self.values.len() {
            self.values.resize(index + 1, T::zeroed());
        }
        self.values[index] = value;
        let is_long = self.unsent.len() > self.values.len();
        match self.unsent.last_mut() {
            Some(last) if (last.start..=last.end).contains(&index) => last.end = last.end.max(index + 1),
            Some(last) if is_long => *last = 0..self.values.len(),
            _ => self.unsent.push(index..index + 1),
        }
    }

    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        if self.buffer.reserve(gpu, size_of_val(&self.values[..]))? {
            self.unsent.push(0..self.values.len());
        }
        self.unsent.sort_unstable_by_key(|range| range.start);
        self.unsent.dedup_by(|next, run| {
            let is_near = next.start <= run.end + GAP_BYTES / size_of::<T>();
            run.end = if is_near { run.end.max(next.end) } else { run.end };
            is_near
        });
        for run in self.unsent.drain(..) {
            self.buffer.write(gpu, run.start, &self.values[run]);
        }
        Ok(())
    }
}

impl<T> Deref for Mirror<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}
