//! Takes over the views of Bevy's own maps, for the casters that only Bevy can draw.
//!
//! Bevy culls, specialises, queues and batches for them as ever, and so does an app that adds to the `Shadow` phase. But
//! their lists hold only what the library does not draw, and their phases are drawn into [our maps](super::host_draws).
//! It relies on these:
//! - `RenderShadowMapVisibleEntities` is filled before `CreateViews`, and read only until `Queue` ends.
//! - A phase keeps the mode of preprocessing that it was made with. What is preprocessed for direct draws stays good for
//!   the whole frame, which indirect draws do not.
//! - Bevy opens no pass for a view that has no phase.

use std::any::TypeId;

use bevy::{
    core_pipeline::schedule::RootNonCameraView,
    ecs::entity::{EntityHashMap, EntityHashSet},
    pbr::{
        DrawDepthOnlyPrepass, DrawPrepass, ExtractedDirectionalLight, ExtractedPointLight, LightEntity,
        Shadow, prepare_lights,
    },
    platform::collections::HashMap,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        batching::gpu_preprocessing::{GpuPreprocessingMode, GpuPreprocessingSupport},
        camera::ExtractedCamera,
        occlusion_culling::{OcclusionCulling, OcclusionCullingSubview},
        render_phase::{BinnedRenderPhase, DrawFunctions, ViewBinnedRenderPhases},
        sync_world::MainEntity,
        view::{
            ExtractedView, NoIndirectDrawing, RenderShadowMapVisibleEntities, RenderVisibleEntitiesClass,
            RetainedViewEntity,
        },
    },
};

use super::{batch_sets, queued::Queued};
use crate::{ShadowMode, switch::Active, version};

/// How many draw functions Bevy itself has for the `Shadow` phase.
const BEVYS_DRAW_FUNCTIONS: usize = 2;

#[derive(Resource, Default)]
pub(crate) struct ShadowViews {
    /// By entity in the main world: the lights that have shadows in this frame, and the cameras that show Bevy's.
    lights: EntityHashMap<Light>,
    bevys_cameras: EntityHashSet,
    taken: HashMap<RetainedViewEntity, Taken>,
}

#[derive(Clone, Copy)]
struct Light {
    mode: ShadowMode,
    is_point: bool,
    is_sun: bool,
}

/// For whom a view is queued.
#[derive(Clone, Copy, PartialEq)]
enum User {
    Bevy,
    Antumbra,
    /// A lamp of ours, while some camera shows Bevy's shadows. Its lists stay whole.
    Both,
}

pub(super) struct Taken {
    pub view: Entity,
    light: Entity,
    user: User,
    /// Ours between frames, and Bevy's while ours is lent.
    list: RenderVisibleEntitiesClass,
    is_list_lent: bool,
    has_unbounded: bool,
    /// While it is hidden from Bevy's pass.
    pub phase: Option<BinnedRenderPhase<Shadow>>,
}

pub(super) fn install(app: &mut App) {
    let is_sharing = |active: Option<Res<Active>>| active.is_some_and(|active| active.sharing.views);
    app.sub_app_mut(RenderApp).init_resource::<ShadowViews>().add_systems(
        Render,
        (
            assign.after(RenderSystems::PrepareMeshes).before(RenderSystems::CreateViews),
            take.in_set(RenderSystems::CreateViews).after(prepare_lights).run_if(is_sharing),
            return_lists.after(RenderSystems::Queue).before(RenderSystems::Prepare),
            hide_phases.after(RenderSystems::Prepare).before(RenderSystems::Render),
            return_phases.in_set(RenderSystems::Cleanup),
        ),
    );
}

impl ShadowViews {
    /// Whether Bevy draws some map of a sun or a spot, and of a point light.
    pub(super) fn maps_of_bevys(&self) -> [bool; 2] {
        let is_bevys = |light: &&Light| match light.mode {
            ShadowMode::Antumbra => !self.bevys_cameras.is_empty(),
            mode => mode == ShadowMode::Bevy,
        };
        [false, true]
            .map(|is_point| self.lights.values().filter(is_bevys).any(|light| light.is_point == is_point))
    }

    /// Whether some sun or spot gives Bevy's shadows in a camera that shows ours.
    pub fn has_flat_maps_of_bevys(&self) -> bool {
        self.lights.values().any(|light| light.mode == ShadowMode::Bevy && !light.is_point)
    }

    /// By entity in the main world, and in the render world.
    pub fn lights_with_unbounded_casters(&self) -> EntityHashMap<Entity> {
        let unbounded = self.taken.iter().filter(|(_, taken)| taken.has_unbounded);
        unbounded.map(|(key, taken)| (key.main_entity.id(), taken.light)).collect()
    }

    pub(super) fn get(&self, view: RetainedViewEntity) -> Option<&Taken> {
        self.taken.get(&view)
    }

    fn user(&self, view: &RetainedViewEntity) -> User {
        let Some(light) = self.lights.get(&view.main_entity.id()) else { return User::Bevy };
        let is_camera_bevys = self.bevys_cameras.iter().any(|&camera| {
            *view == RetainedViewEntity::new(view.main_entity, Some(camera.into()), view.subview_index)
        });
        match light.mode {
            ShadowMode::Bevy => User::Bevy,
            ShadowMode::Antumbra if is_camera_bevys => User::Bevy,
            ShadowMode::Antumbra if !light.is_sun && !self.bevys_cameras.is_empty() => User::Both,
            ShadowMode::Antumbra | ShadowMode::Off => User::Antumbra,
        }
    }
}

/// Decides whose each view is, and gives back those that change hands.
pub(super) fn assign(
    mut commands: Commands,
    mut views: ResMut<ShadowViews>,
    mut queued: Queued,
    active: Option<Res<Active>>,
    lights: Query<(&MainEntity, AnyOf<(&ExtractedDirectionalLight, &ExtractedPointLight)>)>,
    cameras: Query<&MainEntity, (With<Camera3d>, With<ExtractedCamera>)>,
    functions: Res<DrawFunctions<Shadow>>,
) {
    let views = &mut *views;
    views.lights.clear();
    views.bevys_cameras.clear();
    if let Some(active) = &active {
        if functions.read().draw_functions.len() > BEVYS_DRAW_FUNCTIONS {
            active.requests.ask_for_views();
        }
        let mode = |entity: &MainEntity| active.controls.of(entity.id()).mode;
        for (entity, (sun, lamp)) in lights.iter().filter(|_| active.sharing.views) {
            if sun.is_some_and(|sun| sun.shadow_maps_enabled)
                || lamp.is_some_and(|lamp| lamp.shadow_maps_enabled)
            {
                let is_point = lamp.is_some_and(|lamp| lamp.spot_light_angles.is_none());
                views
                    .lights
                    .insert(entity.id(), Light { mode: mode(entity), is_point, is_sun: sun.is_some() });
            }
        }
        views
            .bevys_cameras
            .extend(cameras.iter().filter(|&camera| mode(camera) == ShadowMode::Bevy).map(MainEntity::id));
    }
    let mut taken = std::mem::take(&mut views.taken);
    for (key, taken) in taken.extract_if(|key, taken| views.user(key) != taken.user) {
        queued.forget(key);
        commands.entity(taken.view).try_remove::<NoIndirectDrawing>();
    }
    views.taken = taken;
}

fn take(
    mut commands: Commands,
    mut views: ResMut<ShadowViews>,
    mut queued: Queued,
    active: Res<Active>,
    maps: Query<(Entity, &LightEntity, &ExtractedView, Has<OcclusionCulling>)>,
    mut lists: Query<&mut RenderShadowMapVisibleEntities>,
    preprocessing: Res<GpuPreprocessingSupport>,
) {
    let mut before = std::mem::take(&mut views.taken);
    for (view, light, extracted, culls_occluded) in &maps {
        let (key, user) = (extracted.retained_view_entity, views.user(&extracted.retained_view_entity));
        if user == User::Bevy || !queued.phases.contains_key(&key) {
            continue;
        }
        if culls_occluded {
            commands.entity(view).remove::<(OcclusionCulling, OcclusionCullingSubview)>();
        }
        let (LightEntity::Directional { light_entity, .. }
        | LightEntity::Point { light_entity, .. }
        | LightEntity::Spot { light_entity }) = *light;
        // Our maps of a sun are not Bevy's cascades, so its first cascade gathers the casters of all.
        let is_sun = matches!(light, LightEntity::Directional { .. });
        if is_sun && key.subview_index > 0 {
            queued.forget(key);
            continue;
        }
        let mut taken = before.remove(&key).filter(|taken| taken.view == view).unwrap_or_else(|| {
            queued.forget(key);
            queued
                .phases
                .prepare_for_new_frame(key, preprocessing.min(GpuPreprocessingMode::PreprocessingOnly));
            commands.entity(view).insert(NoIndirectDrawing);
            Taken {
                view,
                light: light_entity,
                user,
                list: default(),
                is_list_lent: false,
                has_unbounded: false,
                phase: None,
            }
        });
        if let Ok(mut lists) = lists.get_mut(light_entity) {
            taken.fill_list(key, is_sun, &mut lists, active.casters.drawn_by_bevy());
        }
        views.taken.insert(key, taken);
    }
}

impl Taken {
    /// `drawn_by_bevy` says of each whether it keeps near its box.
    fn fill_list(
        &mut self,
        key: RetainedViewEntity,
        is_sun: bool,
        lists: &mut RenderShadowMapVisibleEntities,
        drawn_by_bevy: &EntityHashMap<bool>,
    ) {
        let is_gathered = |other: &RetainedViewEntity| {
            *other == key || (is_sun && other.auxiliary_entity == key.auxiliary_entity)
        };
        let mut casters = Vec::new();
        for (_, subview) in
            lists.subviews.iter_mut().filter(|(other, _)| is_gathered(other) && !drawn_by_bevy.is_empty())
        {
            let visible = version::visible_entities(subview)
                .get::<Mesh3d>()
                .into_iter()
                .flat_map(|list| list.iter_visible());
            casters.extend(
                visible
                    .filter(|(_, main)| drawn_by_bevy.contains_key(&main.id()))
                    .map(|(&entity, &main)| (entity, main)),
            );
        }
        casters.sort_unstable_by_key(|&(_, main)| main);
        casters.dedup();
        self.has_unbounded = casters.iter().any(|(_, main)| !drawn_by_bevy[&main.id()]);
        self.list.prepare_for_new_frame();
        self.list.update_cpu_culled_entities(&casters);
        if self.user == User::Antumbra {
            self.swap_list(key, lists);
        }
    }

    fn swap_list(&mut self, key: RetainedViewEntity, lists: &mut RenderShadowMapVisibleEntities) {
        if let Some(subview) = lists.subviews.get_mut(&key) {
            let bevys = version::visible_entities(subview).classes.entry(TypeId::of::<Mesh3d>()).or_default();
            std::mem::swap(bevys, &mut self.list);
            self.is_list_lent = !self.is_list_lent;
        }
    }
}

/// It also notes where the app has queued draws of its own.
fn return_lists(
    mut views: ResMut<ShadowViews>,
    mut lists: Query<&mut RenderShadowMapVisibleEntities>,
    phases: Res<ViewBinnedRenderPhases<Shadow>>,
    functions: Res<DrawFunctions<Shadow>>,
) {
    let functions = functions.read();
    let bevys = [functions.get_id::<DrawPrepass>(), functions.get_id::<DrawDepthOnlyPrepass>()];
    for (&key, taken) in &mut views.taken {
        if taken.is_list_lent
            && let Ok(mut lists) = lists.get_mut(taken.light)
        {
            taken.swap_list(key, &mut lists);
        }
        let mut draws = phases.get(&key).into_iter().flat_map(batch_sets).peekable();
        taken.has_unbounded &= draws.peek().is_some();
        taken.has_unbounded |= draws.any(|draw| !bevys.contains(&Some(draw.draw_function)));
    }
}

fn hide_phases(
    mut commands: Commands,
    mut views: ResMut<ShadowViews>,
    mut phases: ResMut<ViewBinnedRenderPhases<Shadow>>,
) {
    for (key, taken) in views.taken.iter_mut().filter(|(_, taken)| taken.user == User::Antumbra) {
        taken.phase = phases.remove(key);
        // Bevy would run a whole schedule for it. It makes a lamp's views again in every frame.
        if taken.phase.as_ref().is_none_or(BinnedRenderPhase::is_empty) {
            commands.entity(taken.view).try_remove::<RootNonCameraView>();
        }
    }
}

fn return_phases(mut views: ResMut<ShadowViews>, mut phases: ResMut<ViewBinnedRenderPhases<Shadow>>) {
    phases.extend(views.taken.iter_mut().filter_map(|(&key, taken)| Some((key, taken.phase.take()?))));
}
