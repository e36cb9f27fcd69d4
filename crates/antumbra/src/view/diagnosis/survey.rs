//! Reads back what only the GPU knows of a frame: what the depth buffer holds, and what the passes saw.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable, pod_read_unaligned};
use glam::UVec2;
use wgpu::BufferUsages;

use super::View;
use crate::{
    Error,
    gpu::{Author, Buffer, ComputePass, Kernel, ReadBack},
    maps::work::CountersRecord,
    records::FrameRecord,
    shader::{Shader, Slot},
    technique::Technique,
};

/// `Survey` in `survey.wgsl`, which says what each field means.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct SurveyRecord {
    pub inside: u32,
    pub drawn: u32,
    pub nearest: u32,
    pub astray: u32,
    pub drawn_outside: u32,
    pub unfitted: u32,
    pub serial: u32,
    pub stamp: u32,
    pub is_repeated: u32,
}

#[derive(Debug)]
pub(super) struct Survey {
    record: ReadBack,
    serial: u32,
    is_fitted: bool,
    has_casters: bool,
    /// Whether a viewport at the corner leaves some of the depth buffer out.
    may_be_stale: bool,
    sizes: [UVec2; 2],
}

impl Survey {
    pub fn new(
        technique: &Technique,
        view: &View,
        is_encoded: bool,
        has_casters: bool,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Self, Error> {
        let (gpu, plan, bytes) = (&technique.gpu, view.plan()?, size_of::<SurveyRecord>());
        let tallies = Buffer::with_size(
            gpu,
            Slot::Survey,
            "antumbra survey",
            BufferUsages::STORAGE | BufferUsages::COPY_SRC,
            bytes,
        );
        let viewport = UVec2::from(plan.sight.eye.size);
        let mut size = viewport;
        if let Some(depth) = &view.depth {
            let shader = Shader::Survey { multisampled: depth.is_multisampled() };
            let (kernel, _) =
                gpu.checked(Author::Library, || Kernel::new(gpu, &technique.shaders, shader))?;
            size = UVec2::new(depth.view.texture().width(), depth.view.texture().height());
            let groups = size.map(|pixels| pixels.div_ceil(8)).extend(1);
            let raw = encoder.begin_compute_pass(&Default::default());
            let mut pass = ComputePass { gpu, groups: &mut Default::default(), raw };
            pass.dispatch(
                &kernel,
                groups.into(),
                &[depth, &view.buffers.frame, &view.buffers.tiles, &tallies],
            );
        }
        let record = ReadBack::new(gpu, bytes);
        record.copy(encoder, &tallies.raw, 0, 0, bytes);
        let frame = &view.buffers.frame.raw;
        record.copy(encoder, frame, offset_of!(FrameRecord, serial), offset_of!(SurveyRecord, serial), 4);
        record.copy(encoder, frame, offset_of!(FrameRecord, stamp), offset_of!(SurveyRecord, stamp), 4);
        if is_encoded && !plan.work.jobs.is_empty() {
            let (from, to) = (offset_of!(CountersRecord, is_repeated), offset_of!(SurveyRecord, is_repeated));
            record.copy(encoder, &view.storage.counters.raw, from, to, 4);
        }
        record.request(encoder);
        let is_fitted = is_encoded && !plan.fit.jobs.is_empty();
        Ok(Self {
            record,
            serial: plan.record.serial,
            is_fitted,
            has_casters,
            may_be_stale: plan.sight.origin == [0; 2],
            sizes: [viewport, size],
        })
    }

    pub fn causes(&self) -> Option<Vec<String>> {
        let found: SurveyRecord = pod_read_unaligned(&self.record.bytes()?);
        if found.is_repeated != 0 || found.serial != self.serial {
            return Some(vec![
                "`Shadows::prepare` was called twice for one submit, so every pass sees the last camera: give each camera a \
                 view of its own"
                    .into(),
            ]);
        }
        if found.stamp != self.serial {
            return Some(vec![
                "casters changed between this view's `encode` and another's `prepare`, so some may be missing: make a \
                 submit's changes before its first `prepare`"
                    .into(),
            ]);
        }
        let [viewport, size] = self.sizes;
        let cause = if found.inside == 0 {
            None
        } else if found.drawn == 0 || found.nearest == found.inside {
            Some(
                "the depth buffer holds no surface: draw the depth pass before `encode`, with `StoreOp::Store`, into the \
                 texture that `Camera::depth` names"
                    .into(),
            )
        } else if self.is_fitted && found.unfitted > found.drawn / 2 {
            Some(
                "the depth buffer did not hold this picture when the maps were fitted: draw the depth pass before \
                 `encode`, with `StoreOp::Store`"
                    .into(),
            )
        } else if self.may_be_stale && found.drawn_outside > 0 {
            Some(format!(
                "the camera's size is {}x{}, but more of the {}x{} depth buffer is drawn: unless that is another \
                 viewport, the size is stale",
                viewport.x, viewport.y, size.x, size.y
            ))
        } else {
            (self.has_casters && found.astray > found.drawn / 2).then(|| {
                "most of what the depth buffer shows lies away from all casters: unless those surfaces cast nothing, the \
                 view matrix is inverted, the depth range is OpenGL's (see `Camera::opengl_depth`), or the depth was drawn \
                 with another camera"
                    .into()
            })
        };
        Some(cause.into_iter().collect())
    }
}
