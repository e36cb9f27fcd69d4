//! One camera's maps on the GPU: `prepare` uploads a frame's plan, and `encode` records its passes.

pub(crate) mod diagnosis;
mod encode;
mod prepare;
mod receipts;
mod resolve;
mod resources;

use std::sync::{Mutex, MutexGuard, PoisonError};

use receipts::Receipts;
use resources::{FrameBuffers, MapStorage};

use crate::{
    Error,
    casters::{CasterBuffers, Casters},
    depth_buffer::DepthBuffer,
    gpu::{BindGroups, Binding, Ledger, Uploads},
    light::{LightSet, Lights},
    maps::pyramid,
    mask::Mask,
    plan::{Capacity, Content, FramePlan, Planner, World},
    records::{FrameRecord, MapsRecord, ROW_BYTES},
    resolve::ResolveStorage,
    technique::Technique,
};

/// What all views share.
#[derive(Clone, Copy)]
pub(crate) struct Shared<'a> {
    pub technique: &'a Technique,
    pub casters: &'a Casters,
    pub caster_buffers: &'a CasterBuffers,
    pub lights: &'a Lights,
}

impl<'a> Shared<'a> {
    fn world(self) -> World<'a> {
        let Technique { gpu, settings, description, .. } = self.technique;
        World {
            settings,
            format: description,
            limits: &gpu.limits,
            casters: self.casters,
            lights: self.lights,
        }
    }
}

#[derive(Debug)]
pub(crate) struct View {
    planner: Planner,
    /// `None` until a `prepare` has succeeded, and after one has failed.
    plan: Option<FramePlan>,
    /// Whether the plan before this one went unencoded, for a diagnosis.
    was_skipped: bool,
    buffers: FrameBuffers,
    uploads: Uploads,
    storage: MapStorage,
    pub resolved: Option<ResolveStorage>,
    depth: Option<DepthBuffer>,
    pub mask: Option<Mask>,
    pub binding: Binding,
    recording: Mutex<Recording>,
}

/// All that encoding changes.
#[derive(Debug)]
struct Recording {
    /// Whether the steps that all lights share have been encoded, and which lights have.
    is_begun: bool,
    lights: LightSet,
    /// Whether some light has been drawn into the pages.
    has_answers: bool,
    ledger: Ledger,
    groups: BindGroups,
    receipts: Receipts,
    /// What each layer of the mask holds, where that is known.
    mask_contents: Vec<Option<Content>>,
}

impl View {
    pub fn new(technique: &Technique) -> Self {
        let buffers = FrameBuffers::new(&technique.gpu);
        Self {
            planner: Planner::default(),
            plan: None,
            was_skipped: false,
            storage: MapStorage::new(technique, &buffers, Capacity::default()),
            buffers,
            uploads: Uploads::new(&technique.gpu),
            resolved: None,
            depth: None,
            mask: None,
            binding: Binding::default(),
            recording: Mutex::new(Recording {
                is_begun: false,
                lights: LightSet::NONE,
                has_answers: false,
                ledger: Ledger::new(&technique.gpu, technique.settings.timestamps),
                groups: BindGroups::default(),
                receipts: Receipts::default(),
                mask_contents: Vec::new(),
            }),
        }
    }

    pub fn plan(&self) -> Result<&FramePlan, Error> {
        self.plan.as_ref().ok_or(Error::NotPrepared)
    }

    fn recording(&self) -> MutexGuard<'_, Recording> {
        self.recording.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn atlas(&self) -> &wgpu::TextureView {
        &self.storage.textures.maps().array
    }

    /// The buffers that a lookup reads, and the first byte and the length of each part that is in use.
    pub fn record_spans(&self) -> Result<[(&wgpu::Buffer, u64, u64); 3], Error> {
        let plan = self.plan()?;
        let node_bytes = (1 + plan.pyramid_nodes as usize) * pyramid::NODE_BYTES;
        let spans = [
            (&self.buffers.frame, 0, size_of::<FrameRecord>() + size_of_val(&plan.packed_lights[..])),
            (&self.storage.store, 0, row_bytes(plan.record.light_count)),
            (&self.storage.store, pyramid::STORE_HEAD_BYTES, node_bytes.next_multiple_of(ROW_BYTES)),
        ];
        Ok(spans.map(|(buffer, first, bytes)| (&buffer.raw, first as u64, bytes as u64)))
    }

    pub fn bytes(&self) -> u64 {
        self.buffers.bytes()
            + self.uploads.bytes()
            + self.storage.bytes()
            + self.resolved.as_ref().map_or(0, |resolved| resolved.capacity.bytes())
            + self.mask.as_ref().map_or(0, |mask| mask.layers.bytes())
    }
}

/// Of so many lights' maps' rows.
fn row_bytes(lights: u32) -> usize {
    lights as usize * size_of::<MapsRecord>()
}
