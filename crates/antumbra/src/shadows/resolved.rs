//! The three ways in which a host's shader can reach the resolve's result.

use super::{
    Shadows,
    bindings::{check_room, copy_spans},
};
use crate::{
    Error, Filter, Projection, Settings, Storage, ViewId,
    error::require,
    records::ROW_BYTES,
    resolve::{HostLayout, ResolveStorage, result_bytes},
    shader::{Access, Shader},
    technique,
};

/// The shadows of the pixels in the depth buffer, for a view that was prepared with
/// [`Camera::resolve`](crate::Camera::resolve).
///
/// The host's shader only reads them. So it stays small, and neither its WGSL nor its layout changes with the
/// [`Settings`]. A point that is not in the depth buffer gets the shadow of the surface behind it, or none if the light
/// reaches no surface there. Glass and fog should use the [full lookup](Shadows::wgsl), in pipelines of their own.
#[derive(Clone, Copy, Debug)]
pub struct Resolved<'a>(&'a Shadows);

impl Shadows {
    /// The WGSL and the bindings through which a host reads the shadows of the pixels in its depth buffer.
    pub fn resolved(&self) -> Resolved<'_> {
        Resolved(self)
    }
}

/// In a bind group of the library's.
impl<'a> Resolved<'a> {
    /// WGSL to put before or after the host's own. It defines `antumbra_receiver`, `antumbra_visibility` and
    /// `antumbra_visibility_rgb`, declares its bindings in `@group(group)`, and starts every name with `antumbra`, in some
    /// letter case. A receiver's `pixel` must be its place in the depth buffer.
    pub fn wgsl(self, group: u32) -> String {
        self.wgsl_at(group, 0)
    }

    /// The layout of that group, for fragment and compute stages.
    pub fn bind_group_layout(self) -> &'a wgpu::BindGroupLayout {
        &self.0.technique.host_layout.layout
    }

    /// What the [`wgsl`](Self::wgsl) reads. Any `prepare` may replace it, so ask in every frame.
    pub fn bind_group(self, view: ViewId) -> Result<&'a wgpu::BindGroup, Error> {
        self.storage(view)?.binding.group().ok_or(Error::NotPrepared)
    }

    fn storage(self, view: ViewId) -> Result<&'a ResolveStorage, Error> {
        self.0.prepared(view)?.resolved.as_ref().ok_or_else(|| {
            Error::Invalid("the view is not resolved: prepare it with `Camera::resolve(true)`".into())
        })
    }
}

/// Among the entries of one of the host's groups.
impl<'a> Resolved<'a> {
    /// As [`wgsl`](Self::wgsl), with four bindings numbered from `first_binding` on: a uniform buffer and three textures.
    pub fn wgsl_at(self, group: u32, first_binding: u32) -> String {
        self.0.technique.shaders.source(Shader::Read(Access::Bound { group, first_binding }))
    }

    /// The entries to add to the host's layout.
    pub fn layout_entries(self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        HostLayout::entries(first_binding)
    }

    /// The entries to add to the host's group. They stay good until [`bind_group`](Self::bind_group) is no longer equal
    /// to what it was.
    pub fn entries(self, view: ViewId, first_binding: u32) -> Result<Vec<wgpu::BindGroupEntry<'a>>, Error> {
        Ok(self.storage(view)?.binding.entries(first_binding))
    }
}

/// With no binding at all, as with [`Shadows::hosted_wgsl`].
impl<'a> Resolved<'a> {
    /// As [`wgsl`](Self::wgsl), but it calls the host's `antumbra_host_record` and `antumbra_host_texel`. For what is not
    /// in the depth buffer it also defines `antumbra_visibility_in_maps`, which takes the same arguments as
    /// `antumbra_visibility`, and `antumbra_visibility_at`.
    ///
    /// It changes only between the perspective projections and the others, and with the first rectangle or sky. Maps that store distance are refused.
    pub fn hosted_wgsl(self) -> Result<String, Error> {
        let Settings { storage, projection, .. } = self.0.settings();
        require(
            storage == Storage::Depth,
            "this technique's maps are no depth texture, so it needs bindings: use `Resolved::wgsl_at`",
        )?;
        let is_warped = matches!(projection, Projection::Psm | Projection::PsmCube);
        let projection = if is_warped { Projection::Psm } else { Projection::Auto };
        let for_any_maps = Settings::default().filter(Filter::Pcss).projection(projection);
        let area_lights = self.0.technique.shaders.area_lights;
        Ok(technique::shaders(&for_any_maps, area_lights).source(Shader::Read(Access::Hosted)))
    }

    /// The bytes that [`copy_records`](Self::copy_records) copies in this frame: a multiple of 16.
    pub fn record_bytes(self, view: ViewId) -> Result<u64, Error> {
        let textures =
            self.0.prepared(view)?.resolved.iter().flat_map(|storage| storage.capacity.texture_bytes());
        Ok(self.spans(view)?.iter().map(|&(_, _, bytes)| bytes).chain(textures).sum())
    }

    /// Records a copy of a view's result, whose layout is private, to `offset`, a multiple of 16, in a buffer with the
    /// usage `COPY_DST`. Call it after [`Shadows::encode`]. For a view with no resolve, it copies just what
    /// `antumbra_visibility_in_maps` and `antumbra_visibility_at` read.
    pub fn copy_records(
        self,
        view: ViewId,
        encoder: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        offset: u64,
    ) -> Result<(), Error> {
        check_room(buffer, (offset, ROW_BYTES as u64), self.record_bytes(view)?)?;
        let end = copy_spans(encoder, &self.spans(view)?, buffer, offset);
        self.0
            .prepared(view)?
            .resolved
            .iter()
            .for_each(|storage| storage.copy_textures(encoder, buffer, end));
        Ok(())
    }

    /// Whether a prepared view's records are those of its last frame, so that a copy which the host has kept is still good.
    pub fn is_unchanged(self, view: ViewId) -> Result<bool, Error> {
        let plan = self.0.prepared(view)?.plan()?;
        Ok(plan.keeps_result)
    }

    fn spans(self, view: ViewId) -> Result<Vec<(&'a wgpu::Buffer, u64, u64)>, Error> {
        let view = self.0.prepared(view)?;
        let [frame, maps, _] = view.record_spans()?;
        let bytes = result_bytes(view.plan()?.record.light_count as usize) as u64;
        let result = view.resolved.iter().map(|storage| (&storage.result.raw, 0, bytes));
        Ok([frame, maps].into_iter().chain(result).collect())
    }
}
