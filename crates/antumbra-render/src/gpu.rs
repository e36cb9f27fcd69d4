//! The device.

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use crate::Error;

/// A device and its queue.
#[derive(Clone, Debug)]
pub struct Gpu {
    /// The device.
    pub device: wgpu::Device,
    /// Its queue.
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// The best adapter, with its largest buffers and textures, and timestamps if it has them. wgpu's
    /// variables, such as `WGPU_BACKEND` and `WGPU_ADAPTER_NAME`, are respected.
    pub fn new() -> Result<Self, Error> {
        Self::open(Self::descriptor)
    }

    /// As [`new`](Self::new), with default limits and no optional feature.
    pub fn portable() -> Result<Self, Error> {
        Self::open(|_| Default::default())
    }

    fn descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
        let wgpu::Limits { max_buffer_size, max_storage_buffer_binding_size, .. } = adapter.limits();
        let limits = wgpu::Limits { max_buffer_size, max_storage_buffer_binding_size, ..Default::default() };
        wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: limits.using_resolution(adapter.limits()),
            ..Default::default()
        }
    }

    fn open(describe: fn(&wgpu::Adapter) -> wgpu::DeviceDescriptor<'static>) -> Result<Self, Error> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        // The only indirect draws are the library's own, so only debug builds pay to check them.
        descriptor.flags.set(wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL, cfg!(debug_assertions));
        let instance = wgpu::Instance::new(descriptor.with_env());
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let adapter = match std::env::var("WGPU_ADAPTER_NAME") {
            Ok(name) => pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()))
                .into_iter()
                .find(|adapter| adapter.get_info().name.to_lowercase().contains(&name.to_lowercase()))
                .ok_or_else(|| {
                    Error::Invalid(format!(
                        "no adapter's name contains {name:?}, which WGPU_ADAPTER_NAME asks for"
                    ))
                })?,
            Err(_) => pollster::block_on(
                instance
                    .request_adapter(&wgpu::RequestAdapterOptions { power_preference, ..Default::default() }),
            )
            .map_err(|_| Error::NoAdapter)?,
        };
        antumbra::Shadows::check_adapter(&adapter)?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&describe(&adapter))).map_err(Error::device)?;
        Ok(Self { device, queue })
    }

    /// The adapter's name and back end, and whether it is a software driver.
    pub fn describe(&self) -> String {
        let info = self.device.adapter_info();
        let software = if info.device_type == wgpu::DeviceType::Cpu { ", a software driver" } else { "" };
        format!("{} on {:?}{software}", info.name, info.backend)
    }

    /// Blocks until everything submitted is done.
    pub fn wait(&self) -> Result<(), Error> {
        self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop).map_err(Error::device)
    }

    /// The texels of a texture's first layer, row by row. It needs the usage `COPY_SRC`.
    pub(crate) fn read<T: Pod>(&self, texture: &wgpu::Texture) -> Result<Vec<T>, Error> {
        let row = texture.width() as usize * size_of::<T>();
        let padded = (row as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.guarded(|| {
            let buffer =
                self.buffer(u64::from(padded) * u64::from(texture.height()), wgpu::BufferUsages::MAP_READ);
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded), ..Default::default() };
            let size = wgpu::Extent3d { depth_or_array_layers: 1, ..texture.size() };
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                size,
            );
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
            self.queue.submit([encoder.finish()]);
            Ok(buffer)
        })?;
        self.wait()?;
        let bytes = buffer.get_mapped_range(..).map_err(Error::device)?;
        let texels = bytes.chunks(padded as usize).flat_map(|line| line[..row].chunks(size_of::<T>()));
        Ok(texels.map(bytemuck::pod_read_unaligned).collect())
    }

    /// Runs `work`, and turns what would make wgpu panic into an error.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let [outer, inner] = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::OutOfMemory]
            .map(|kind| self.device.push_error_scope(kind));
        let result = work();
        match [inner, outer].map(|scope| pollster::block_on(scope.pop())) {
            [Some(_), _] => Err(Error::device("it is out of memory; try a smaller picture or smaller maps")),
            [_, Some(error)] => Err(Error::device(error)),
            _ => result,
        }
    }

    pub(crate) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    pub(crate) fn filled_buffer(
        &self,
        data: &[impl Pod],
        usage: wgpu::BufferUsages,
    ) -> Result<wgpu::Buffer, Error> {
        let (contents, limit): (&[u8], _) =
            (bytemuck::cast_slice(data), self.device.limits().max_buffer_size);
        if contents.len() as u64 > limit {
            return Err(Error::Invalid(format!(
                "a mesh needs a buffer of {} bytes, and the device's limit is {limit}",
                contents.len()
            )));
        }
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        Ok(self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage }))
    }

    /// A layout, with bindings numbered in order.
    pub(crate) fn layout(&self, types: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
        let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
        let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = types.iter().zip(0..).map(entry).collect();
        self.device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
    }

    /// A group, with bindings numbered in order.
    pub(crate) fn bind<const N: usize>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entry = |(resource, binding)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = resources.into_iter().zip(0..).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}
