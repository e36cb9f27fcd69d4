//! The three ways in which a host's shader can reach the maps, for the full lookup.

use super::Shadows;
use crate::{
    Error, ViewId,
    error::require,
    shader::{Access, Shader},
};

/// In a bind group of the library's.
impl Shadows {
    /// The full lookup, which runs the filter in the host's shader. It serves points that are not in the depth buffer,
    /// such as glass and fog, and hosts with no depth pass. For all others, [`resolved`](Self::resolved) is far cheaper.
    ///
    /// This is WGSL to put before or after the host's own. It defines `antumbra_receiver`, `antumbra_visibility` and
    /// `antumbra_visibility_rgb`, declares its bindings in `@group(group)`, and starts every name with `antumbra`, in some letter case.
    pub fn wgsl(&self, group: u32) -> String {
        self.wgsl_at(group, 0)
    }

    /// The layout of that group, for fragment and compute stages; and for the vertex stage with
    /// [`Settings::vertex_stage`](crate::Settings::vertex_stage).
    pub fn bind_group_layout(&self) -> &wgpu::BindGroupLayout {
        &self.technique.lookup.layout
    }

    /// What the [`wgsl`](Self::wgsl) reads. Any `prepare` may replace it, so ask in every frame.
    pub fn bind_group(&self, view: ViewId) -> Result<&wgpu::BindGroup, Error> {
        self.prepared(view)?.binding.group().ok_or(Error::NotPrepared)
    }

    /// A number that changes when [`set_settings`](Self::set_settings) changes the WGSL or the layout. The
    /// host must then build its pipelines again.
    ///
    /// The first [rectangle](crate::Light::rect) and the first [sky](crate::Light::sky) change it too, since the WGSL holds their
    /// code only from then on. An older pipeline stays valid, but takes them for a round lamp and a sun.
    pub fn shader_version(&self) -> u64 {
        self.shader_version
    }
}

/// Among the entries of one of the host's groups.
impl Shadows {
    /// As [`wgsl`](Self::wgsl), with bindings numbered from `first_binding` on. The default takes five, and no
    /// technique takes more than twelve.
    pub fn wgsl_at(&self, group: u32, first_binding: u32) -> String {
        self.technique.shaders.source(Shader::Lookup(Access::Bound { group, first_binding }))
    }

    /// The entries to add to the host's layout.
    pub fn layout_entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        self.technique.lookup.entries(first_binding)
    }

    /// The entries to add to the host's group. They stay good until [`bind_group`](Self::bind_group) is no longer
    /// equal to what it was.
    pub fn entries(&self, view: ViewId, first_binding: u32) -> Result<Vec<wgpu::BindGroupEntry<'_>>, Error> {
        Ok(self.prepared(view)?.binding.entries(first_binding))
    }
}

/// With no binding at all: the host lends a depth texture's binding, and room in one of its buffers.
impl Shadows {
    /// As [`wgsl`](Self::wgsl), but it declares no binding, and calls two functions of the host's:
    ///
    /// ```wgsl
    /// fn antumbra_host_record(index: u32) -> vec4u              // 16 bytes of what `copy_records` copied
    /// fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32   // a `textureLoad` from the `atlas`
    /// ```
    ///
    /// It is refused for a technique that reads more than one depth texture.
    pub fn hosted_wgsl(&self) -> Result<String, Error> {
        require(
            crate::filter::can_be_hosted(&self.technique.settings),
            "this technique reads more than a depth texture, so it needs bindings: use `Shadows::wgsl_at`",
        )?;
        Ok(self.technique.shaders.source(Shader::Lookup(Access::Hosted)))
    }

    /// A view's maps, as a 2D array. Any `prepare` may replace it.
    pub fn atlas(&self, view: ViewId) -> Result<&wgpu::TextureView, Error> {
        Ok(self.prepared(view)?.atlas())
    }

    /// The bytes that [`copy_records`](Self::copy_records) copies in this frame: a multiple of 16.
    pub fn record_bytes(&self, view: ViewId) -> Result<u64, Error> {
        Ok(self.prepared(view)?.record_spans()?.iter().map(|(_, _, bytes)| bytes).sum())
    }

    /// Records a copy of a view's records, whose layout is private, to `offset` in a buffer with the usage
    /// `COPY_DST`. Call it after [`encode`](Self::encode), in every frame.
    pub fn copy_records(
        &self,
        view: ViewId,
        encoder: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        offset: u64,
    ) -> Result<(), Error> {
        check_room(buffer, (offset, 4), self.record_bytes(view)?)?;
        copy_spans(encoder, &self.prepared(view)?.record_spans()?, buffer, offset);
        Ok(())
    }
}

pub(super) fn check_room(
    buffer: &wgpu::Buffer,
    (offset, alignment): (u64, u64),
    bytes: u64,
) -> Result<(), Error> {
    let size = buffer.size();
    require(
        buffer.usage().contains(wgpu::BufferUsages::COPY_DST),
        "the buffer for the records needs the usage COPY_DST",
    )?;
    require(
        offset.is_multiple_of(alignment),
        format_args!("the records' offset must be a multiple of {alignment}, not {offset}"),
    )?;
    require(
        offset.saturating_add(bytes) <= size,
        format_args!("{bytes} bytes of records do not fit at {offset} in a buffer of {size}"),
    )
}

/// One after the other. Returns the offset after the last.
pub(super) fn copy_spans(
    encoder: &mut wgpu::CommandEncoder,
    spans: &[(&wgpu::Buffer, u64, u64)],
    buffer: &wgpu::Buffer,
    offset: u64,
) -> u64 {
    spans.iter().fold(offset, |at, &(source, first, bytes)| {
        encoder.copy_buffer_to_buffer(source, first, buffer, at, bytes);
        at + bytes
    })
}
