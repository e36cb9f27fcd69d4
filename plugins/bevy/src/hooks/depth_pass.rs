//! Draws a camera's depth ahead of its main pass, by running that pass's own phases with [twins](super::depth_pipelines)
//! of their pipelines. Bevy's culling and batching are done only once, and its shaders never learn of a prepass.
//!
//! It relies on a phase calling whatever `DrawFunctions` holds at the time, on a draw taking its pipeline from its item,
//! and on only the first pass of a frame clearing the camera's depth.

use std::sync::{Arc, Mutex, PoisonError};

use antumbra::wgpu;
use bevy::{
    camera::{MainPassResolutionOverride, Viewport},
    core_pipeline::core_3d::{AlphaMask3d, Opaque3d},
    ecs::system::SystemParam,
    pbr::DrawMaterial,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        camera::ExtractedCamera,
        render_phase::{
            BinnedPhaseItem, CachedRenderPipelinePhaseItem, Draw, DrawError, DrawFunctionId, DrawFunctions,
            TrackedRenderPass, ViewBinnedRenderPhases,
        },
        render_resource::{CachedRenderPipelineId, PipelineCache},
        renderer::RenderDevice,
        view::{ExtractedView, ViewTarget},
    },
};

use super::{batch_sets, depth_pipelines::Twins};
use crate::{status::Warnings, switch::Active, version::ViewDepth};

pub(super) fn install(app: &mut App) {
    let before_textures =
        let_depth_be_read.after(RenderSystems::PrepareViews).before(RenderSystems::PrepareResources);
    app.sub_app_mut(RenderApp).add_systems(Render, before_textures.run_if(resource_exists::<Active>));
}

fn let_depth_be_read(mut cameras: Query<&mut Camera3d>) {
    for mut camera in &mut cameras {
        let usages = wgpu::TextureUsages::from(camera.depth_texture_usages);
        camera.depth_texture_usages = (usages | wgpu::TextureUsages::TEXTURE_BINDING).into();
    }
}

/// An item of the two phases that write depth.
trait Solid: BinnedPhaseItem + CachedRenderPipelinePhaseItem {
    fn pipeline_and_draw(key: &Self::BatchSetKey) -> (CachedRenderPipelineId, DrawFunctionId);
    fn with_pipeline(&self, pipeline: CachedRenderPipelineId) -> Self;
}

macro_rules! solid {
    ($($item:ty),*) => {$(
        impl Solid for $item {
            fn pipeline_and_draw(key: &Self::BatchSetKey) -> (CachedRenderPipelineId, DrawFunctionId) {
                (key.pipeline, key.draw_function)
            }

            fn with_pipeline(&self, pipeline: CachedRenderPipelineId) -> Self {
                let mut key = self.batch_set_key.clone();
                key.pipeline = pipeline;
                let (range, index) = (self.batch_range.clone(), self.extra_index.clone());
                Self::new(key, self.bin_key.clone(), self.representative_entity, range, index)
            }
        }
    )*};
}

solid!(Opaque3d, AlphaMask3d);

/// What one camera's frame draws. The default is nothing.
#[derive(Default)]
pub(crate) struct DepthPass {
    /// Whether there is a pass with no colour target, and then one with it.
    passes: [bool; 2],
    pub has_custom_draws: bool,
}

#[derive(SystemParam)]
pub(crate) struct DepthPlanner<'w> {
    opaque: (Res<'w, ViewBinnedRenderPhases<Opaque3d>>, Res<'w, DrawFunctions<Opaque3d>>),
    masked: (Res<'w, ViewBinnedRenderPhases<AlphaMask3d>>, Res<'w, DrawFunctions<AlphaMask3d>>),
    twins: ResMut<'w, Twins>,
    cache: ResMut<'w, PipelineCache>,
}

impl DepthPlanner<'_> {
    /// `has_materials` says that the camera's own prepass draws every material's depth.
    pub fn plan(&mut self, view: &ExtractedView, has_materials: bool) -> DepthPass {
        let draws =
            draws(&self.opaque.0, &self.opaque.1, view).chain(draws(&self.masked.0, &self.masked.1, view));
        let draws = Vec::from_iter(draws);
        let has_custom_draws = draws.iter().any(|&(_, is_material)| !is_material);
        if has_materials && !has_custom_draws {
            return DepthPass::default();
        }
        let twins = draws
            .into_iter()
            .filter_map(|(main, is_material)| self.twins.get_or_queue(&mut self.cache, main, is_material));
        // The first pass clears the depth, so it runs even with nothing to draw.
        DepthPass { passes: [true, twins.filter(|twin| twin.has_color).count() > 0], has_custom_draws }
    }
}

/// Each one's pipeline, and whether it is drawn as a material is.
fn draws<Item: Solid>(
    phases: &ViewBinnedRenderPhases<Item>,
    functions: &DrawFunctions<Item>,
    view: &ExtractedView,
) -> impl Iterator<Item = (CachedRenderPipelineId, bool)> {
    let material = functions.read().get_id::<DrawMaterial>();
    let keys = phases.get(&view.retained_view_entity).into_iter().flat_map(batch_sets);
    keys.map(Item::pipeline_and_draw).map(move |(pipeline, function)| (pipeline, Some(function) == material))
}

impl DepthPass {
    pub fn encode(&self, world: &World, camera: Entity, encoder: &mut wgpu::CommandEncoder) {
        let parts = world.entity(camera).get_components::<(
            &ExtractedCamera,
            &ViewTarget,
            &ViewDepth,
            Option<&MainPassResolutionOverride>,
        )>();
        let Ok((extracted, target, depth, resolution)) = parts else { return };
        for has_color in [false, true].into_iter().filter(|&has_color| self.passes[usize::from(has_color)]) {
            // Bevy's own attachment would count as the frame's first use, and clear the target.
            let color = has_color.then(|| wgpu::RenderPassColorAttachment {
                view: target.sampled_main_texture_view().unwrap_or(target.main_texture_view()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
            });
            let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label: Some("antumbra depth"),
                color_attachments: color.map(Some).as_slice(),
                depth_stencil_attachment: Some(depth.get_attachment(wgpu::StoreOp::Store)),
                ..default()
            });
            let mut pass = TrackedRenderPass::new(world.resource::<RenderDevice>(), pass);
            if let Some(viewport) =
                Viewport::from_viewport_and_override(extracted.viewport.as_ref(), resolution)
            {
                pass.set_camera_viewport(&viewport);
            }
            draw_twins::<Opaque3d>(world, &mut pass, camera, has_color);
            draw_twins::<AlphaMask3d>(world, &mut pass, camera, has_color);
        }
    }
}

fn draw_twins<'w, Item: Solid>(
    world: &'w World,
    pass: &mut TrackedRenderPass<'w>,
    camera: Entity,
    has_color: bool,
) {
    let Some(view) = world.get::<ExtractedView>(camera) else { return };
    let Some(phase) = world.resource::<ViewBinnedRenderPhases<Item>>().get(&view.retained_view_entity) else {
        return;
    };
    let functions = world.resource::<DrawFunctions<Item>>();
    let material = functions.read().get_id::<DrawMaterial>();
    let originals = std::mem::take(&mut functions.write().draw_functions);
    let count = originals.len();
    let originals = Arc::new(Mutex::new(originals));
    let stand_in = |index| {
        Box::new(DrawTwin { originals: originals.clone(), index, material, has_color }) as Box<dyn Draw<Item>>
    };
    functions.write().draw_functions = (0..count).map(stand_in).collect();
    let drawn = phase.render(pass, world, camera);
    functions.write().draw_functions =
        std::mem::take(&mut originals.lock().unwrap_or_else(PoisonError::into_inner));
    if let Err(error) = drawn {
        world
            .resource::<Warnings>()
            .give_about("depth", || format!("some surfaces may get wrong shadows: {error}"));
    }
}

/// Stands in for a draw function, and gives it the twin of its item's pipeline.
struct DrawTwin<Item: Solid> {
    originals: Arc<Mutex<Vec<Box<dyn Draw<Item>>>>>,
    index: usize,
    material: Option<DrawFunctionId>,
    has_color: bool,
}

impl<Item: Solid> Draw<Item> for DrawTwin<Item> {
    fn prepare(&mut self, world: &World) {
        self.originals.lock().unwrap_or_else(PoisonError::into_inner)[self.index].prepare(world);
    }

    fn draw<'w>(
        &mut self,
        world: &'w World,
        pass: &mut TrackedRenderPass<'w>,
        view: Entity,
        item: &Item,
    ) -> Result<(), DrawError> {
        let main = item.cached_pipeline();
        let twin = world.resource::<Twins>().get(main, Some(item.draw_function()) == self.material);
        // Until the main pass can draw it, its depth would be a hole.
        let is_ready = || world.resource::<PipelineCache>().get_render_pipeline(main).is_some();
        match twin {
            Some(twin) if twin.has_color == self.has_color && is_ready() => {
                let mut originals = self.originals.lock().unwrap_or_else(PoisonError::into_inner);
                originals[self.index].draw(world, pass, view, &item.with_pipeline(twin.pipeline))
            }
            _ => Ok(()),
        }
    }
}
