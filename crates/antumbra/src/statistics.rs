//! What a view holds, and what the GPU did for it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use crate::gpu::{Gpu, version};

/// What the CPU knows of a view as it was last prepared.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Lights that reach the view, and so have maps.
    pub lights: u32,
    /// Maps that have a place in the atlas. A fit may leave some of them unused.
    pub maps: u32,
    /// Texels on a side of the largest map.
    pub largest_map: u32,
    /// The share of the wanted resolution, along one side, that the memory budget allowed: 1 within budget.
    pub resolution: f32,
}

/// What the GPU did for one frame of a view. Cached maps cost nothing here.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GpuWork {
    /// Triangles left after culling, summed over the maps.
    pub triangles: u64,
    /// Draws that culling left some instance in.
    pub draws: u64,
    /// Maps drawn, in whole or in part.
    pub maps: u64,
    /// Texels in the parts that had to be drawn.
    pub texels: u64,
    /// Each step's name (`fit`, `cull`, `draw`, `mask`) and milliseconds; empty without
    /// [`Settings::timestamps`](crate::Settings::timestamps). When lights are encoded one by one, `draw`
    /// includes whatever the host encodes between them.
    pub milliseconds: Vec<(&'static str, f64)>,
}

const STEPS: [&str; 4] = ["fit", "cull", "draw", "mask"];
const MARKS: u32 = STEPS.len() as u32 + 1;
const COUNTER_BYTES: u64 = 16;
const MARK_BYTES: u64 = MARKS as u64 * 8;

/// Timestamps before, between and after the steps.
#[derive(Debug)]
pub(crate) struct Clock(wgpu::QuerySet);

impl Clock {
    /// `None` on a device without timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some("antumbra"),
            ty: wgpu::QueryType::Timestamp,
            count: MARKS,
        };
        gpu.device
            .features()
            .contains(wgpu::Features::TIMESTAMP_QUERY)
            .then(|| Self(gpu.device.create_query_set(&descriptor)))
    }

    /// An empty pass holds the timestamp, since a step may have many passes or none.
    pub fn mark(&self, encoder: &mut wgpu::CommandEncoder, mark: u32) {
        let writes = wgpu::ComputePassTimestampWrites {
            query_set: &self.0,
            beginning_of_pass_write_index: None,
            end_of_pass_write_index: Some(mark),
        };
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("antumbra clock"),
            timestamp_writes: Some(writes),
        });
    }
}

/// A [`GpuWork`] on its way back from the GPU.
#[derive(Debug)]
pub struct Measurement {
    buffer: wgpu::Buffer,
    arrived: Arc<AtomicBool>,
    /// Nanoseconds for each tick, if there are timestamps.
    period: Option<f64>,
}

impl Measurement {
    pub(crate) fn new(
        gpu: &Gpu,
        counters: &wgpu::Buffer,
        clock: Option<&Clock>,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Self {
        use wgpu::BufferUsages as Usage;
        let create = |size, usage| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("antumbra measurement"),
                size,
                usage,
                mapped_at_creation: false,
            })
        };
        let buffer = create(COUNTER_BYTES + MARK_BYTES, Usage::MAP_READ | Usage::COPY_DST);
        encoder.copy_buffer_to_buffer(counters, 0, &buffer, 0, COUNTER_BYTES);
        if let Some(Clock(marks)) = clock {
            let resolved = create(MARK_BYTES, Usage::QUERY_RESOLVE | Usage::COPY_SRC);
            encoder.resolve_query_set(marks, 0..MARKS, &resolved, 0);
            encoder.copy_buffer_to_buffer(&resolved, 0, &buffer, COUNTER_BYTES, MARK_BYTES);
        }
        let arrived = Arc::new(AtomicBool::new(false));
        let signal = arrived.clone();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            signal.store(result.is_ok(), Ordering::Release)
        });
        Self { buffer, arrived, period: clock.map(|_| gpu.queue.get_timestamp_period().into()) }
    }

    /// The figures, once the GPU has finished and the host has polled its device or submitted again.
    pub fn get(&self) -> Option<GpuWork> {
        let bytes = self.arrived.load(Ordering::Acquire).then(|| version::mapped(&self.buffer))??;
        let (counters, marks) = bytes.split_at(COUNTER_BYTES as usize);
        let [triangles, draws, maps, texels] =
            bytemuck::pod_read_unaligned::<[u32; 4]>(counters).map(u64::from);
        let marks: [u64; MARKS as usize] = bytemuck::pod_read_unaligned(marks);
        let ticks = marks.windows(2).map(|pair| pair[1].saturating_sub(pair[0]) as f64);
        let times = |period: f64| STEPS.into_iter().zip(ticks.map(|ticks| ticks * period / 1e6)).collect();
        Some(GpuWork {
            triangles,
            draws,
            maps,
            texels,
            milliseconds: self.period.map(times).unwrap_or_default(),
        })
    }
}
