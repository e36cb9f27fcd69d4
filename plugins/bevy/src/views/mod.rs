//! Each 3D camera's maps.

mod eye;

use antumbra::{Error, Shadows, ViewId, wgpu};
use bevy::{
    camera::visibility::RenderLayers,
    core_pipeline::{Core3d, Core3dSystems},
    diagnostic::FrameCount,
    ecs::{entity::EntityHashMap, system::SystemParam},
    light::FogVolume,
    pbr::{ViewClusterBindings, ViewShadowBindings, main_build_indirect_parameters},
    platform::time::Instant,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        diagnostic::RecordDiagnostics,
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        sync_world::MainEntity,
    },
};
use eye::{Eye, EyeItem};

use crate::{
    ShadowMode, Step,
    casters::Casters,
    controls::Controls,
    cover,
    hooks::{self, Contents, DepthPass, DepthPlanner, HostDraws, Lent, Room, ShadowViews},
    status::Warnings,
    stillness::{self, Stillness},
    switch::Active,
    version::Aabb3d,
};

/// A camera that the library refuses in so many frames in a row goes to Bevy. One bad frame is not worth that.
const MOST_REFUSALS: u32 = 3;

/// By entity in the render world.
#[derive(Default)]
pub(crate) struct Views(EntityHashMap<View>);

struct View {
    /// `None` while the camera shows none of the plug-in's shadows.
    id: Option<ViewId>,
    room: Room,
    /// `None` between frames, and if the shaders have nothing to read in this one.
    frame: Option<Frame>,
    /// If the last frame was prepared: what the camera drew, and where the records went.
    last: Option<(RenderLayers, Lent)>,
    refusals: u32,
}

struct Frame {
    lent: Lent,
    depth: DepthPass,
    /// Whether the last frame's copy of the records serves this one too.
    keeps_copy: bool,
}

/// What preparing any view reads.
#[derive(SystemParam)]
pub(crate) struct Surroundings<'w, 's> {
    fogs: Query<'w, 's, &'static GlobalTransform, With<FogVolume>>,
    device: Res<'w, RenderDevice>,
    queue: Res<'w, RenderQueue>,
    stillness: Res<'w, Stillness>,
    shadow_views: Res<'w, ShadowViews>,
    frame: Res<'w, FrameCount>,
    warnings: Res<'w, Warnings>,
}

pub(crate) fn install(app: &mut App) {
    let between = encode
        .after(Core3dSystems::Prepass)
        .after(main_build_indirect_parameters)
        .before(Core3dSystems::MainPass);
    app.sub_app_mut(RenderApp)
        .add_systems(
            Render,
            (prepare.in_set(Step::Views).after(stillness::watch), take_back.in_set(RenderSystems::Cleanup)),
        )
        .add_systems(Core3d, (fill_clusters.before(Core3dSystems::Prepass), between));
}

pub(crate) fn prepare(
    mut active: ResMut<Active>,
    mut cameras: Query<(Entity, Eye, &mut ViewShadowBindings, &mut ViewClusterBindings)>,
    mut depths: DepthPlanner,
    around: Surroundings,
) {
    let started = Instant::now();
    let Active { shadows, casters, lights, views, controls, figures, settings, sharing, .. } = &mut *active;
    let (gpu, warnings) = ((&*around.device, &*around.queue), &*around.warnings);
    for (_, mut view) in views.0.extract_if(|&entity, _| !cameras.contains(entity)) {
        view.free_maps(shadows, warnings);
    }
    if !settings.caching {
        shadows.invalidate();
    }
    for (entity, eye, mut maps, mut clusters) in &mut cameras {
        let view = views.0.entry(entity).or_insert_with(|| View::new(&around.device));
        let (control, last) = (controls.of(eye.main.id()), view.last.take());
        if control.mode != ShadowMode::Antumbra {
            view.free_maps(shadows, warnings);
            // Where the shaders have Bevy's lookups, a camera with no records uses those.
            if control.mode == ShadowMode::Off && sharing.lookups {
                let lent = warnings.check(
                    view.room.lend(gpu, &mut clusters, Contents::Off),
                    "a camera",
                    "shows some shadows",
                );
                view.frame = lent.map(|lent| Frame { lent, depth: default(), keeps_copy: true });
            }
            continue;
        }
        let layers = eye.layers.unwrap_or_default();
        let sky = lights.sky().zip(control.sky);
        let lights = Vec::from_iter(lights.seen_by(layers).chain(sky.map(|(id, _)| id)));
        if lights.is_empty() {
            continue;
        }

        let id = *view.id.get_or_insert_with(|| shadows.add_view());
        let has_depth = settings.depth_prepass || eye.has_prepass();
        let is_drawn = eye.has_prepass() && casters.are_all_in_prepass();
        let depth = if has_depth { depths.plan(eye.view, is_drawn) } else { default() };
        let is_still = around.stillness.is_still()
            && eye.clears_depth()
            && !depth.has_custom_draws
            && last.as_ref().is_some_and(|(drawn, _)| drawn == layers);
        let volumes = around.volumes(casters, &eye);
        let lent = eye.describe(around.frame.0, has_depth).and_then(|camera| {
            let camera = camera.cover(&volumes).lights(&lights).depth_unchanged(is_still);
            shadows.prepare(id, &camera.shadow_distance(control.distance.unwrap_or(f32::INFINITY)))?;
            figures.maps += around.count_maps(shadows, id)?;
            let atlas = hooks::bind_atlas(
                &mut maps,
                shadows.atlas(id)?,
                around.shadow_views.has_flat_maps_of_bevys(),
            );
            view.room.lend(
                gpu,
                &mut clusters,
                Contents::Records { bytes: shadows.resolved().record_bytes(id)?, atlas, sky },
            )
        });
        let Some(lent) = view.heed(lent, eye.main, controls, warnings) else { continue };
        let keeps_copy = last.is_some_and(|(_, last)| last.is_as(&lent))
            && shadows.resolved().is_unchanged(id) == Ok(true);
        figures.updates += u32::from(!keeps_copy);
        view.last = Some((layers.clone(), lent.clone()));
        view.frame = Some(Frame { lent, depth: if keeps_copy { default() } else { depth }, keeps_copy });
    }
    figures.bytes = shadows.bytes();
    figures.prepare_time += started.elapsed();
}

impl Surroundings<'_, '_> {
    /// Where the camera reads shadows off its depth.
    fn volumes(&self, casters: &Casters, eye: &EyeItem) -> Vec<[[f32; 3]; 2]> {
        let unit_cube = Aabb3d::new(Vec3::ZERO, Vec3::splat(0.5));
        let fogs = self.fogs.iter().filter(|_| eye.has_fog).map(|fog| cover::placed(unit_cube, fog.affine()));
        cover::merged(&mut Vec::from_iter(
            casters.outside_depth().chain(fogs).filter(|&bounds| eye.may_see(bounds)),
        ))
    }

    /// It also warns if they have had to shrink.
    fn count_maps(&self, shadows: &Shadows, view: ViewId) -> Result<u32, Error> {
        let statistics = shadows.statistics(view)?;
        if let Some(limit) = statistics.memory_limit {
            let text = || format!("the GPU ran out of memory, so shadows now take only {} MiB", limit >> 20);
            self.warnings.give_about("memory", text);
        }
        Ok(statistics.maps)
    }
}

impl View {
    fn new(device: &RenderDevice) -> Self {
        Self { id: None, room: Room::new(device.wgpu_device()), frame: None, last: None, refusals: 0 }
    }

    fn free_maps(&mut self, shadows: &mut Shadows, warnings: &Warnings) {
        if let Some(id) = self.id.take() {
            warnings.check(shadows.remove_view(id), "a camera", "kept its maps");
            self.room.free();
        }
    }

    fn heed(
        &mut self,
        lent: Result<Lent, Error>,
        camera: &MainEntity,
        controls: &mut Controls,
        warnings: &Warnings,
    ) -> Option<Lent> {
        self.refusals = if lent.is_ok() { 0 } else { self.refusals + 1 };
        if self.refusals < MOST_REFUSALS {
            return lent.ok();
        }
        controls.give_to_bevy(camera.id());
        warnings.check(lent, format_args!("the camera {}", camera.id()), "shows Bevy's shadows")
    }
}

fn fill_clusters(active: Option<Res<Active>>, camera: ViewQuery<()>, mut context: RenderContext) {
    if let Some(frame) =
        active.as_ref().and_then(|active| active.views.0.get(&camera.entity())?.frame.as_ref())
    {
        frame.lent.fill(context.command_encoder());
    }
}

fn encode(world: &World, camera: ViewQuery<&MainEntity>, host_draws: HostDraws, mut context: RenderContext) {
    let (Some(active), entity) = (world.get_resource::<Active>(), camera.entity()) else { return };
    let Some(View { id: Some(id), frame: Some(frame), .. }) = active.views.0.get(&entity) else { return };
    let (camera, recorder) = (camera.into_inner(), context.diagnostic_recorder());
    let (recorder, encoder) = (recorder.as_deref(), context.command_encoder());

    let span = recorder.time_span(encoder, "antumbra_depth");
    frame.depth.encode(world, entity, encoder);
    span.end(encoder);

    let span = recorder.time_span(encoder, "antumbra_shadows");
    let draw = |encoder: &mut wgpu::CommandEncoder, map: antumbra::HostMap| {
        host_draws.draw(world, camera, encoder, &map)
    };
    let mut encoded = active.shadows.encode_with(*id, encoder, draw);
    if encoded.is_ok() && !frame.keeps_copy {
        encoded =
            active.shadows.resolved().copy_records(*id, encoder, &frame.lent.buffer, frame.lent.records);
        frame.lent.copy_atlas(encoder);
    }
    span.end(encoder);
    world.resource::<Warnings>().check(encoded, "a camera", "shows no shadows");
}

fn take_back(active: Option<ResMut<Active>>, mut cameras: Query<&mut ViewClusterBindings>) {
    let Some(mut active) = active else { return };
    for (&entity, view) in active.views.0.iter_mut() {
        if view.frame.take().is_some()
            && let Ok(mut clusters) = cameras.get_mut(entity)
        {
            view.room.take_back(&mut clusters);
        }
    }
}
