//! The device.

use bytemuck::Pod;
use futures_channel::oneshot;
use wgpu::util::DeviceExt;

use crate::Error;

/// A device and its queue. A browser cannot block, so it has only the `async` ways to open and wait for one.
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
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new() -> Result<Self, Error> {
        pollster::block_on(Self::request(&Self::instance()))
    }

    /// As [`new`](Self::new), with default limits and no optional feature.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn portable() -> Result<Self, Error> {
        pollster::block_on(Self::open(&Self::instance(), |_| Default::default()))
    }

    /// The best adapter of `instance`, with its largest buffers and textures, and timestamps if it has them.
    pub async fn request(instance: &wgpu::Instance) -> Result<Self, Error> {
        Self::open(instance, Self::descriptor).await
    }

    /// An instance that respects wgpu's variables.
    pub fn instance() -> wgpu::Instance {
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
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

    async fn open(
        instance: &wgpu::Instance,
        describe: fn(&wgpu::Adapter) -> wgpu::DeviceDescriptor<'static>,
    ) -> Result<Self, Error> {
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let adapter = match std::env::var("WGPU_ADAPTER_NAME") {
            Ok(name) => instance
                .enumerate_adapters(wgpu::Backends::all())
                .await
                .into_iter()
                .find(|adapter| adapter.get_info().name.to_lowercase().contains(&name.to_lowercase()))
                .ok_or_else(|| {
                    Error::Invalid(format!(
                        "no adapter's name contains {name:?}, which WGPU_ADAPTER_NAME asks for"
                    ))
                })?,
            Err(_) => instance
                .request_adapter(&wgpu::RequestAdapterOptions { power_preference, ..Default::default() })
                .await
                .map_err(|_| Error::NoAdapter)?,
        };
        antumbra::Shadows::check_adapter(&adapter)?;
        let (device, queue) = adapter.request_device(&describe(&adapter)).await.map_err(Error::device)?;
        Ok(Self { device, queue })
    }

    /// The adapter's name and back end, and whether it is a software driver.
    pub fn describe(&self) -> String {
        let info = self.device.adapter_info();
        let software = if info.device_type == wgpu::DeviceType::Cpu { ", a software driver" } else { "" };
        // Browsers keep the name to themselves.
        let name = if info.name.is_empty() { "an unnamed adapter" } else { &info.name };
        format!("{name} on {:?}{software}", info.backend)
    }

    /// Blocks until everything submitted is done.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn wait(&self) -> Result<(), Error> {
        self.poll()
    }

    /// Ends when everything submitted is done. Outside a browser it blocks.
    pub async fn finished(&self) -> Result<(), Error> {
        let (sender, done) = oneshot::channel();
        self.queue.on_submitted_work_done(move || _ = sender.send(()));
        self.poll()?;
        done.await.map_err(|_| Error::device("the device was lost"))
    }

    /// Waits for the device and runs its callbacks. A browser does that by itself, and this returns at once.
    fn poll(&self) -> Result<(), Error> {
        self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop).map_err(Error::device)
    }

    /// The texels of a texture's first layer, row by row. It needs the usage `COPY_SRC`.
    pub async fn read<T: Pod>(&self, texture: &wgpu::Texture) -> Result<Vec<T>, Error> {
        let (sender, mapped) = oneshot::channel();
        let row = texture.width() as usize * size_of::<T>();
        let padded = (row as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self
            .checked(|| {
                let buffer = self
                    .buffer(u64::from(padded) * u64::from(texture.height()), wgpu::BufferUsages::MAP_READ);
                let mut encoder = self.device.create_command_encoder(&Default::default());
                let layout =
                    wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded), ..Default::default() };
                let size = wgpu::Extent3d { depth_or_array_layers: 1, ..texture.size() };
                encoder.copy_texture_to_buffer(
                    texture.as_image_copy(),
                    wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                    size,
                );
                encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
                    _ = sender.send(result)
                });
                self.queue.submit([encoder.finish()]);
                Ok(buffer)
            })
            .await?;
        self.poll()?;
        mapped.await.map_err(|_| Error::device("the device was lost"))?.map_err(Error::device)?;
        let bytes = buffer.get_mapped_range(..).map_err(Error::device)?;
        let texels = bytes.chunks(padded as usize).flat_map(|line| line[..row].chunks(size_of::<T>()));
        Ok(texels.map(bytemuck::pod_read_unaligned).collect())
    }

    /// Runs `work`, and turns what would make wgpu panic, or a browser complain, into an error.
    pub async fn checked<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let [outer, middle, inner] =
            [Validation, Internal, OutOfMemory].map(|kind| self.device.push_error_scope(kind));
        let result = work();
        // All are popped before any is awaited, so that they catch no other task's errors.
        let (memory, internal, validation) = (inner.pop(), middle.pop(), outer.pop());
        if memory.await.is_some() {
            return Err(Error::device("it is out of memory; try a smaller picture or smaller maps"));
        }
        internal.await.or(validation.await).map_or(result, |error| Err(Error::device(error)))
    }

    /// As [`checked`](Self::checked), at once. A browser answers later, so there the errors are left for a
    /// `checked` of the caller's.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        cfg_select! {
            target_arch = "wasm32" => work(),
            _ => pollster::block_on(self.checked(work)),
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
