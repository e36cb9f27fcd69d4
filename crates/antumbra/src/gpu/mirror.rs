//! An array on the CPU, of which only what changed is sent to its copy on the GPU.

use std::ops::{Deref, Range};

use bytemuck::Pod;

use super::{Buffer, Gpu};
use crate::Error;

/// The GPU waits before each write, for a few microseconds. Copying this many bytes takes about as long, so changes that lie
/// closer are sent as one.
const GAP_BYTES: usize = 64 << 10;

#[derive(Debug)]
pub(crate) struct Mirror<T> {
    values: Vec<T>,
    unsent: Vec<Range<usize>>,
}

impl<T> Default for Mirror<T> {
    fn default() -> Self {
        Self { values: Vec::new(), unsent: Vec::new() }
    }
}

impl<T: Pod> Mirror<T> {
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

    pub fn upload(&mut self, gpu: &Gpu, buffer: &mut Buffer) -> Result<(), Error> {
        if buffer.reserve(gpu, size_of_val(&self.values[..]))? {
            self.unsent.push(0..self.values.len());
        }
        self.unsent.sort_unstable_by_key(|range| range.start);
        self.unsent.dedup_by(|next, range| {
            let is_near = next.start <= range.end + GAP_BYTES / size_of::<T>();
            range.end = if is_near { range.end.max(next.end) } else { range.end };
            is_near
        });
        for range in self.unsent.drain(..) {
            buffer.write(gpu, range.start, &self.values[range]);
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
