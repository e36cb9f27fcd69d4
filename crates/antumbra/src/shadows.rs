//! The library's front: casters, lights and views by handle.

use crate::{
    Camera, Caster, CasterId, Error, Light, LightId, MAX_LIGHTS, Measurement, Mesh, MeshId, Settings,
    Statistics, ViewId,
    casters::Casters,
    error::within,
    geometry::Bounds,
    gpu::Gpu,
    handle::Arena,
    maps::draw::{OwnDraw, OwnDraws},
    shader::Shader,
    support,
    technique::Technique,
    view::{View, World},
};

/// Shadows for one scene, on the host's device.
///
/// Add meshes, casters, lights and a view. Then in each frame: [`prepare`](Self::prepare) the view, draw the
/// camera's depth, [`encode`](Self::encode), and shade with the view's [`bind_group`](Self::bind_group).
/// It never submits, polls or waits. Every method that takes a handle refuses a stale one.
#[derive(Debug)]
pub struct Shadows {
    technique: Technique,
    casters: Casters,
    own_draws: OwnDraws,
    lights: Arena<Light>,
    views: Arena<View>,
}

impl Shadows {
    /// Says what `adapter` lacks, if anything, before a device is made from it. Core WebGPU is enough.
    pub fn check_adapter(adapter: &wgpu::Adapter) -> Result<(), Error> {
        support::check_backend(adapter.get_info().backend)?;
        support::check_flags(adapter.get_downlevel_capabilities().flags)?;
        support::check_limits(&adapter.limits())
    }

    /// Makes the pipelines for one technique. To change the technique, make another `Shadows`.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, settings: Settings) -> Result<Self, Error> {
        settings.validate()?;
        let gpu = Gpu {
            device: device.clone(),
            queue: queue.clone(),
            limits: device.limits(),
            backend: device.adapter_info().backend,
        };
        support::check_backend(gpu.backend)?;
        support::check_limits(&gpu.limits)?;
        within(
            "texels on a side of a map",
            settings.map_size.unwrap_or(0).into(),
            gpu.limits.max_texture_dimension_2d.into(),
        )?;
        Ok(Self {
            casters: Casters::new(&gpu),
            technique: Technique::new(gpu, settings)?,
            own_draws: OwnDraws::default(),
            lights: Arena::new("light"),
            views: Arena::new("view"),
        })
    }

    /// The technique.
    pub fn settings(&self) -> Settings {
        self.technique.settings
    }

    /// WGSL to put before or after the host's own. It defines `antumbra_receiver` and `antumbra_visibility`,
    /// declares its bindings in `@group(group)`, and starts every name with `antumbra`, in some letter case.
    pub fn wgsl(&self, group: u32) -> String {
        Shader::Lookup { group }.source(&self.technique.settings)
    }

    /// The layout of that group, for fragment and compute stages.
    pub fn bind_group_layout(&self) -> &wgpu::BindGroupLayout {
        &self.technique.lookup.layout
    }

    /// Adds geometry for casters to place. One that needs a draw of its own may make a pipeline.
    ///
    /// A browser judges a pipeline a moment later. If it refuses, a later [`prepare`](Self::prepare) returns the
    /// error once, and removes the mesh. There, a mesh with a new [`vertex_shader`](Mesh::vertex_shader) casts
    /// only once that is known to be valid, since an invalid one would spoil the host's encoder.
    pub fn add_mesh(&mut self, mesh: Mesh) -> Result<MeshId, Error> {
        let Technique { gpu, format, draw, .. } = &mut self.technique;
        let bounds = mesh.validate(gpu)?;
        let is_pooled = self.casters.can_pool(gpu, &mesh);
        let body = (!is_pooled).then(|| OwnDraw::body(gpu, draw, &mesh)).transpose()?;
        let outline = format.outline_layout().and_then(|layout| OwnDraw::outline(gpu, layout, &mesh));
        let add = |numbers| self.casters.add_mesh(&mesh, bounds, numbers, is_pooled);
        Ok(self.own_draws.add(body.into_iter().chain(outline), add))
    }

    /// Says that the host rewrote the positions of a [`deforming`](Mesh::deforming) mesh, which now lie in
    /// the object-space box `[min, max]`.
    pub fn update_mesh(&mut self, mesh: MeshId, [min, max]: [[f32; 3]; 2]) -> Result<(), Error> {
        self.casters.update_mesh(mesh, Bounds { min: min.into(), max: max.into() })
    }

    /// Removes a mesh and every caster of it.
    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
        self.casters.remove_mesh(mesh)?.into_iter().for_each(|number| self.own_draws.remove(number));
        Ok(())
    }

    /// Places a mesh in the world.
    pub fn add_caster(&mut self, caster: Caster) -> Result<CasterId, Error> {
        self.casters.add(caster)
    }

    /// Moves or otherwise changes a caster. Setting what it already is costs nothing.
    pub fn set_caster(&mut self, id: CasterId, caster: Caster) -> Result<(), Error> {
        self.casters.set(id, caster)
    }

    /// Takes a caster out of the world.
    pub fn remove_caster(&mut self, id: CasterId) -> Result<(), Error> {
        self.casters.remove(id)
    }

    /// Adds a light, up to [`MAX_LIGHTS`].
    pub fn add_light(&mut self, light: Light) -> Result<LightId, Error> {
        within("lights with shadows", self.lights.len() as u64 + 1, MAX_LIGHTS as u64)?;
        Ok(LightId(self.lights.insert(light.checked()?)))
    }

    /// Moves or otherwise changes a light. Setting what it already is costs nothing.
    pub fn set_light(&mut self, id: LightId, light: Light) -> Result<(), Error> {
        *self.lights.get_mut(id.0)? = light.checked()?;
        Ok(())
    }

    /// Removes a light, and frees its [`index`](LightId::index).
    pub fn remove_light(&mut self, id: LightId) -> Result<(), Error> {
        self.lights.remove(id.0).map(drop)
    }

    /// Adds the maps of one camera. Cameras that are drawn in the same submit each need their own.
    pub fn add_view(&mut self) -> ViewId {
        ViewId(self.views.insert(View::new(&self.technique)))
    }

    /// Frees a view's maps.
    pub fn remove_view(&mut self, view: ViewId) -> Result<(), Error> {
        self.views.remove(view.0).map(drop)
    }

    /// Empties every cache. Call it after changing a cut-out's texture, or dropping an encoder unsubmitted.
    pub fn invalidate(&mut self) {
        self.casters.changes.forget();
    }

    /// Plans a view's frame and writes its buffers, through the queue. Call it after the frame's changes to
    /// casters and lights, and once for each submit. If it fails, the view is not prepared.
    pub fn prepare(&mut self, view: ViewId, camera: &Camera) -> Result<(), Error> {
        let was_prepared = std::mem::take(&mut self.views.get_mut(view.0)?.is_prepared);
        camera.validate(&self.technique.gpu.limits)?;
        if let Some(depth) = camera.depth.filter(|_| camera.mask) {
            self.compile_mask(depth.sample_count() > 1)?;
        }
        self.technique.check()?;
        if let Some((mesh, error)) = self.own_draws.hear_verdicts() {
            return self.remove_mesh(mesh).and(Err(error));
        }
        self.casters.upload(&self.technique.gpu)?;
        let world = World { casters: &self.casters, own_draws: &self.own_draws, lights: &self.lights };
        self.views.get_mut(view.0)?.prepare(&self.technique, world, camera, was_prepared)
    }

    /// Records the passes that bring a prepared view's maps, and its mask, up to date.
    pub fn encode(&self, view: ViewId, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        self.prepared(view)?.encode(&self.technique, encoder)
    }

    /// As [`encode`](Self::encode), for one light. The first call after `prepare` also fits and culls for all
    /// lights. With [`Lighting::Multipass`](crate::Lighting::Multipass), shade with each light before the next.
    pub fn encode_light(
        &self,
        view: ViewId,
        light: LightId,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<(), Error> {
        self.lights.get(light.0)?;
        self.prepared(view)?.encode_light(&self.technique, light.index(), encoder);
        Ok(())
    }

    /// What the [`wgsl`](Self::wgsl) reads. Any `prepare` may replace it, so ask in every frame.
    pub fn bind_group(&self, view: ViewId) -> Result<&wgpu::BindGroup, Error> {
        self.prepared(view)?.binding.group().ok_or(Error::NotPrepared)
    }

    /// Makes the mask's pipeline for a kind of depth buffer. Call it while loading, or else the first frame that
    /// asks for a mask waits for the compiler.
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
        Ok(self.prepared(view)?.statistics)
    }

    /// Records a read-back of the work just encoded for a view. It allocates, so it is meant for tools.
    pub fn measure(&self, view: ViewId, encoder: &mut wgpu::CommandEncoder) -> Result<Measurement, Error> {
        self.prepared(view)?.measure(&self.technique, encoder)
    }

    /// The bytes in all the buffers and textures that the library has made and holds.
    pub fn bytes(&self) -> u64 {
        self.casters.bytes()
            + self.own_draws.bytes()
            + self.technique.draw.bytes()
            + self.views.values().map(View::bytes).sum::<u64>()
    }

    fn prepared(&self, view: ViewId) -> Result<&View, Error> {
        Some(self.views.get(view.0)?).filter(|view| view.is_prepared).ok_or(Error::NotPrepared)
    }
}
