//! The library's front: casters, lights and views by handle.

mod bindings;
mod lights;
mod meshes;
mod resolved;

pub use resolved::Resolved;

use crate::{
    Camera, Diagnosis, Error, Filter, HostMap, LightId, Measurement, Settings, Statistics, ViewId,
    casters::{CasterBuffers, Casters, exact::Exact},
    error::within,
    gpu::Gpu,
    handle::Arena,
    light::Lights,
    maps::draw::host::DrawMap,
    plan::Sight,
    settings::Kept,
    support,
    technique::Technique,
    view::{Shared, View},
};

/// Shadows for one scene, on the host's device.
///
/// Add meshes, casters, lights and a view. Then in each frame: [`prepare`](Self::prepare) the view, draw the
/// camera's depth, [`encode`](Self::encode), and shade with what was [`resolved`](Self::resolved).
/// It never submits, polls or waits. Every method that takes a handle refuses a stale one.
#[derive(Debug)]
pub struct Shadows {
    technique: Technique,
    casters: Casters,
    caster_buffers: CasterBuffers,
    /// What every mesh has, beyond what the default needs.
    kept: Kept,
    shader_version: u64,
    lights: Lights,
    views: Arena<View>,
}

impl Shadows {
    /// Says what `adapter` lacks, if anything, before a device is made from it. Core WebGPU is enough.
    pub fn check_adapter(adapter: &wgpu::Adapter) -> Result<(), Error> {
        support::check_backend(adapter.get_info().backend)?;
        support::check_flags(adapter.get_downlevel_capabilities().flags)?;
        support::check_limits(&adapter.limits())
    }

    /// Makes the pipelines for one technique. [`set_settings`](Self::set_settings) changes it.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, settings: Settings) -> Result<Self, Error> {
        let gpu = Gpu {
            device: device.clone(),
            queue: queue.clone(),
            limits: device.limits(),
            backend: device.adapter_info().backend,
        };
        support::check_backend(gpu.backend)?;
        support::check_limits(&gpu.limits)?;
        check_settings(&gpu, &settings)?;
        let mut casters = Casters::new();
        casters.keep_triangles(&gpu, settings.kept().triangles);
        Ok(Self {
            casters,
            caster_buffers: CasterBuffers::new(&gpu),
            technique: Technique::new(gpu, settings)?,
            kept: settings.kept(),
            shader_version: 0,
            lights: Lights::new(),
            views: Arena::new("view"),
        })
    }

    /// The technique.
    pub fn settings(&self) -> Settings {
        self.technique.settings
    }

    /// Changes the technique or its quality, and keeps every handle. Each view must then be prepared again, and
    /// redraws its maps. If the [`shader_version`](Self::shader_version) changed, the host must rebuild the pipelines
    /// that hold the full lookup. Those that read what was [`resolved`](Self::resolved) stay good.
    ///
    /// A new map size or memory budget compiles nothing. A filter that needs more of each mesh is refused, unless it
    /// was named by [`Settings::prepare_for`] before the meshes were added.
    pub fn set_settings(&mut self, settings: Settings) -> Result<(), Error> {
        if settings == self.settings() {
            return Ok(());
        }
        check_settings(&self.technique.gpu, &settings)?;
        self.lights.sky.iter().try_for_each(|_| settings.check_sky())?;
        let kept = if self.casters.has_meshes() { self.kept } else { self.kept.and(settings.kept()) };
        if kept.and_for(settings.filter) != kept {
            return Err(Error::Incompatible {
                first: format!("filter {}", settings.filter),
                second: "meshes that were added without it".into(),
                reason: "it needs more of each mesh than was kept",
                instead: "`Settings::prepare_for` before adding them",
            });
        }
        let before = (self.wgsl(0), self.layout_entries(0));
        if !settings.compiles_as(&self.technique.settings) {
            let mut technique = self.technique.remade(settings)?;
            self.casters.remake_draws(|streamed| technique.draw.adopt(&technique.gpu, streamed))?;
            self.technique = technique;
        }
        (self.technique.settings, self.kept) = (settings, kept);
        self.casters.keep_triangles(&self.technique.gpu, kept.triangles);
        self.shader_version += u64::from(before != (self.wgsl(0), self.layout_entries(0)));
        self.views.values_mut().for_each(|view| *view = View::new(&self.technique));
        Ok(())
    }

    /// Adds the maps of one camera. Cameras that are drawn in the same submit each need their own.
    pub fn add_view(&mut self) -> ViewId {
        ViewId(self.views.insert(View::new(&self.technique)))
    }

    /// Frees a view's maps.
    pub fn remove_view(&mut self, view: ViewId) -> Result<(), Error> {
        self.views.remove(view.0).map(drop)
    }

    /// Empties every cache. Call it after changing a cut-out's texture.
    pub fn invalidate(&mut self) {
        self.casters.changes.forget();
        self.casters.stores.exact.iter_mut().for_each(Exact::invalidate);
    }

    /// Plans a view's frame and writes its buffers, through the queue. Call it after the frame's changes to
    /// casters and lights, and once for each submit. If it fails, the view is not prepared.
    ///
    /// Calls out of that order do no lasting harm. A view that waits to be encoded is planned again, with nothing
    /// cached, if casters changed. A frame that waits in an encoder may be wrong, and is drawn again once the GPU has
    /// run it, or the encoder is dropped.
    pub fn prepare(&mut self, view: ViewId, camera: &Camera) -> Result<(), Error> {
        let own = self.views.get_mut(view.0)?;
        let mut last = own.retire_plan();
        if !own.audit() {
            last = None;
            self.casters.stores.exact.iter_mut().for_each(Exact::invalidate);
        }
        camera.validate(&self.technique.gpu.limits)?;
        camera
            .lights
            .unwrap_or_default()
            .iter()
            .try_for_each(|light| self.lights.all.get(light.0).map(drop))?;
        let sight = Sight::new(camera)?;
        let multisampled = camera.depth.is_some_and(|depth| depth.sample_count() > 1);
        if camera.mask {
            self.compile_mask(multisampled)?;
        } else if camera.resolve {
            self.compile_resolve(multisampled)?;
        }
        self.technique.compile_fit()?;
        self.technique.check()?;
        self.upload_casters()?;
        let Self { technique, casters, caster_buffers, lights, views, .. } = self;
        let shared = Shared { technique, casters, caster_buffers, lights };
        views.values_mut().for_each(|other| other.catch_up(shared));
        views.get_mut(view.0)?.prepare(shared, sight, camera.depth, last)
    }

    /// Records the passes that bring a prepared view's maps, its resolve and its mask up to date.
    pub fn encode(&self, view: ViewId, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        self.encode_lights(view, None, encoder, None)
    }

    /// As [`encode`](Self::encode), for a scene with [meshes that the host draws](Self::add_host_mesh). It calls `draw` for
    /// each map that may need those, once the library's own casters are in it.
    pub fn encode_with(
        &self,
        view: ViewId,
        encoder: &mut wgpu::CommandEncoder,
        mut draw: impl FnMut(&mut wgpu::CommandEncoder, HostMap),
    ) -> Result<(), Error> {
        self.encode_lights(view, None, encoder, Some(&mut draw))
    }

    /// As [`encode`](Self::encode), for one light. The first call after `prepare` also fits and culls for all
    /// lights. With [`Lighting::Multipass`](crate::Lighting::Multipass), shade with each light before the next.
    pub fn encode_light(
        &self,
        view: ViewId,
        light: LightId,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<(), Error> {
        self.lights.all.get(light.0)?;
        self.encode_lights(view, Some(light.index()), encoder, None)
    }

    /// As [`encode_with`](Self::encode_with), for one light.
    pub fn encode_light_with(
        &self,
        view: ViewId,
        light: LightId,
        encoder: &mut wgpu::CommandEncoder,
        mut draw: impl FnMut(&mut wgpu::CommandEncoder, HostMap),
    ) -> Result<(), Error> {
        self.lights.all.get(light.0)?;
        self.encode_lights(view, Some(light.index()), encoder, Some(&mut draw))
    }

    /// Makes the resolve's pipelines for a kind of depth buffer. Call it while loading, or else the first frame that
    /// asks for the resolve waits for the compiler.
    pub fn compile_resolve(&mut self, multisampled: bool) -> Result<(), Error> {
        self.technique.compile_resolve(multisampled)
    }

    /// As [`compile_resolve`](Self::compile_resolve), with the mask's pipeline too.
    pub fn compile_mask(&mut self, multisampled: bool) -> Result<(), Error> {
        self.technique.compile_mask(multisampled)
    }

    /// The mask of a view prepared with [`Camera::mask`]: a `texture_2d_array<f32>` of the viewport's size,
    /// whose layer [`LightId::index`] holds that light's visibility in red. It is replaced when the viewport's
    /// size changes, or a light takes a higher index than any before.
    ///
    /// It takes a byte for each pixel and index. A lamp that reaches nothing in view is all 0, and takes no pass.
    pub fn mask(&self, view: ViewId) -> Result<&wgpu::TextureView, Error> {
        let mask = self.prepared(view)?.mask.as_ref().map(|mask| &mask.layers.array);
        mask.ok_or_else(|| {
            Error::Invalid("the view has no mask: prepare it with `Camera::mask(true)`".into())
        })
    }

    /// What a prepared view holds.
    pub fn statistics(&self, view: ViewId) -> Result<Statistics, Error> {
        Ok(self.views.get(view.0)?.plan()?.statistics)
    }

    /// Records a read-back of the work just encoded for a view. It allocates, so it is meant for tools.
    pub fn measure(&self, view: ViewId, encoder: &mut wgpu::CommandEncoder) -> Result<Measurement, Error> {
        self.prepared(view)?.measure(&self.technique, encoder)
    }

    /// Looks for the reasons why the light with the index `light`, as the host's shader passes it, casts no shadows or
    /// wrong ones in a view. Call it at the end of a frame, before the submit. It compiles a shader and allocates, so
    /// it is meant for debugging.
    pub fn diagnose(
        &self,
        view: ViewId,
        light: u32,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Diagnosis, Error> {
        self.prepared(view)?.diagnose(self.shared(), light, encoder)
    }

    /// The bytes in all the buffers and textures that the library has made and holds.
    pub fn bytes(&self) -> u64 {
        self.casters.bytes()
            + self.caster_buffers.bytes()
            + self.technique.turns.bytes()
            + self.technique.draw.bytes()
            + self.views.values().map(View::bytes).sum::<u64>()
    }

    fn upload_casters(&mut self) -> Result<(), Error> {
        self.casters.hear_verdicts()?;
        if self.technique.settings.simplifies() {
            self.casters.simplify(&self.technique.gpu)?;
        }
        self.casters.settle();
        self.caster_buffers.upload(&self.technique.gpu, &mut self.casters)?;
        match &mut self.casters.stores.exact {
            Some(exact) if self.technique.settings.filter == Filter::Exact => exact.upload(),
            _ => Ok(()),
        }
    }

    fn encode_lights(
        &self,
        view: ViewId,
        light: Option<u32>,
        encoder: &mut wgpu::CommandEncoder,
        host: Option<DrawMap>,
    ) -> Result<(), Error> {
        let view = self.prepared(view)?;
        if let Some(exact) = &self.casters.stores.exact
            && self.technique.settings.filter == Filter::Exact
        {
            exact.encode(encoder);
        }
        view.encode(self.shared(), light, encoder, host)
    }

    fn shared(&self) -> Shared<'_> {
        let Self { technique, casters, caster_buffers, lights, .. } = self;
        Shared { technique, casters, caster_buffers, lights }
    }

    fn prepared(&self, view: ViewId) -> Result<&View, Error> {
        let view = self.views.get(view.0)?;
        view.plan().map(|_| view)
    }
}

fn check_settings(gpu: &Gpu, settings: &Settings) -> Result<(), Error> {
    settings.validate()?;
    if settings.colored_shadows && gpu.limits.max_bind_groups < 4 {
        return Err(Error::Unsupported("a `max_bind_groups` of 4, for coloured shadows".into()));
    }
    within(
        "texels on a side of a map",
        settings.map_size.unwrap_or(0).into(),
        gpu.limits.max_texture_dimension_2d.into(),
    )
}
