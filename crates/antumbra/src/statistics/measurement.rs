//! Reads a frame's indirect draws back, and sums them. So a frame that nobody measures counts nothing.

use bytemuck::pod_read_unaligned;
use wgpu::BufferUsages;

use super::GpuWork;
use crate::{
    gpu::{Buffer, Gpu, Ledger, ReadBack, STEPS},
    maps::work::{CountersRecord, MapDrawRecord, OwnDrawRecord, Work},
    records::MAPS_PER_LIGHT,
    resolve::TalliesRecord,
};

/// A step's two timestamps.
const STEP_BYTES: usize = 16;
const TIME_BYTES: usize = STEPS.len() * STEP_BYTES;
const RESOLVE_BYTES: usize = size_of::<TalliesRecord>();

/// Where a frame's figures are.
pub(crate) struct Tallies<'a> {
    pub work: &'a Work,
    pub counters: &'a Buffer,
    pub own_draws: &'a Buffer,
    pub resolve: Option<&'a Buffer>,
    pub ledger: &'a Ledger,
}

/// A [`GpuWork`] on its way back from the GPU.
#[derive(Debug)]
pub struct Measurement {
    /// The timestamps, the maps' draws, the meshes' own, and the resolve's tallies.
    draws: ReadBack,
    map_bytes: usize,
    draws_issued: u32,
    /// Nanoseconds for each tick, if there are timestamps.
    period: Option<f64>,
}

impl Measurement {
    pub(crate) fn new(gpu: &Gpu, tallies: &Tallies, encoder: &mut wgpu::CommandEncoder) -> Self {
        let Tallies { work, counters, own_draws, resolve, ledger } = *tallies;
        let map_bytes = work.jobs.len() * MAPS_PER_LIGHT * size_of::<MapDrawRecord>();
        let own_bytes = size_of_val(&work.own_draws[..]);
        let draws = ReadBack::new(gpu, TIME_BYTES + map_bytes + own_bytes + RESOLVE_BYTES);
        if let Some(resolve) = resolve {
            draws.copy(encoder, &resolve.raw, 0, TIME_BYTES + map_bytes + own_bytes, RESOLVE_BYTES);
        }
        draws.copy(encoder, &counters.raw, size_of::<CountersRecord>(), TIME_BYTES, map_bytes);
        draws.copy(encoder, &own_draws.raw, 0, TIME_BYTES + map_bytes, own_bytes);
        let resolved = gpu.buffer(
            "antumbra times",
            BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
            STEP_BYTES as u64,
        );
        for step in (0..STEPS.len() as u32).filter(|&step| ledger.has_begun(step)) {
            if let Some(queries) = &ledger.queries {
                encoder.resolve_query_set(queries, 2 * step..2 * step + 2, &resolved, 0);
                draws.copy(encoder, &resolved, 0, step as usize * STEP_BYTES, STEP_BYTES);
            }
        }
        draws.request(encoder);
        let period = ledger.queries.as_ref().map(|_| gpu.queue.get_timestamp_period().into());
        Self { draws, map_bytes, draws_issued: ledger.draws(), period }
    }

    /// The figures, once the GPU has finished and the host has polled its device or submitted again.
    pub fn get(&self) -> Option<GpuWork> {
        let bytes = self.draws.bytes()?;
        let (times, draws) = bytes.split_at(TIME_BYTES);
        let (draws, resolve) = draws.split_at(draws.len() - RESOLVE_BYTES);
        let (maps, own) = draws.split_at(self.map_bytes);
        let mut work = GpuWork { draws_issued: self.draws_issued.into(), ..GpuWork::default() };
        work.unfinished_pixels = pod_read_unaligned::<TalliesRecord>(resolve).unfinished.into();
        for map in maps.chunks(size_of::<MapDrawRecord>()).map(pod_read_unaligned::<MapDrawRecord>) {
            let draws = map.pool.iter().filter(|draw| draw.instance_count > 0).count() as u64;
            work.triangles += map.pool.iter().map(|draw| u64::from(draw.triangles)).sum::<u64>();
            work.draws += draws;
            work.maps += u64::from(map.texels > 0 || draws > 0);
            work.texels += u64::from(map.texels);
        }
        for draw in own.chunks(size_of::<OwnDrawRecord>()).map(pod_read_unaligned::<OwnDrawRecord>) {
            work.triangles += u64::from(draw.instance_count) * u64::from(draw.index_count / 3);
            work.draws += u64::from(draw.instance_count > 0);
        }
        if let Some(period) = self.period {
            let ticks = times
                .chunks(STEP_BYTES)
                .map(pod_read_unaligned::<[u64; 2]>)
                .map(|[start, end]| end.saturating_sub(start));
            work.milliseconds =
                STEPS.into_iter().zip(ticks.map(|ticks| ticks as f64 * period / 1e6)).collect();
        }
        Some(work)
    }
}
