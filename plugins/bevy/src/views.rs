//! Each 3D camera's maps.

use antumbra::{Error, ViewId, wgpu};
use bevy::{
    camera::{
        MainPassResolutionOverride,
        primitives::{Aabb, Frustum},
        visibility::RenderLayers,
    },
    core_pipeline::{Core3d, Core3dSystems, prepass::ViewPrepassTextures},
    diagnostic::FrameCount,
    ecs::{entity::EntityHashMap, query::QueryData, schedule::ScheduleLabel},
    light::{FogVolume, VolumetricFog},
    math::bounding::Aabb3d,
    pbr::{ViewClusterBindings, ViewShadowBindings},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        camera::{ExtractedCamera, TemporalJitter},
        renderer::{CurrentView, RenderContext, RenderDevice, RenderQueue},
        sync_world::MainEntity,
        view::ExtractedView,
    },
};

use crate::{
    Step, cover,
    hooks::{self, Lent, Room},
    status::Warnings,
    stillness::{self, Stillness},
    switch::Active,
};

/// By entity in the render world.
#[derive(Default)]
pub(crate) struct Views(EntityHashMap<View>);

struct View {
    id: ViewId,
    room: Room,
    /// `None` between frames, and if the view was refused in this one.
    lent: Option<Lent>,
    /// Where the last frame's records were copied to, and whether that copy serves this frame too.
    last_copy: Option<(wgpu::Buffer, u64)>,
    keeps_copy: bool,
    /// What the camera drew in the last frame.
    layers: RenderLayers,
}

#[derive(QueryData)]
struct Eye {
    main: &'static MainEntity,
    camera: &'static ExtractedCamera,
    view: &'static ExtractedView,
    frustum: Option<&'static Frustum>,
    layers: Option<&'static RenderLayers>,
    prepass: Option<&'static ViewPrepassTextures>,
    jitter: Option<&'static TemporalJitter>,
    resolution: Option<&'static MainPassResolutionOverride>,
    has_fog: Has<VolumetricFog>,
}

pub(crate) fn install(app: &mut App) {
    let between = encode.after(Core3dSystems::Prepass).before(Core3dSystems::MainPass);
    app.sub_app_mut(RenderApp)
        .add_systems(
            Render,
            (prepare.in_set(Step::Views).after(stillness::watch), take_back.in_set(RenderSystems::Cleanup)),
        )
        .add_systems(Core3d, (fill_clusters.before(Core3dSystems::Prepass), between));
}

fn prepare(
    mut active: ResMut<Active>,
    mut cameras: Query<(Entity, Eye, &mut ViewShadowBindings, &mut ViewClusterBindings)>,
    fogs: Query<&GlobalTransform, With<FogVolume>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    stillness: Res<Stillness>,
    frame: Res<FrameCount>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights, views, caching, .. } = &mut *active;
    for (_, view) in views.0.extract_if(|&entity, _| !cameras.contains(entity)) {
        warnings.check(shadows.remove_view(view.id), "a camera", "kept its maps");
    }
    if !*caching {
        shadows.invalidate();
    }
    for (entity, eye, mut maps, mut clusters) in &mut cameras {
        let view = views.0.entry(entity).or_insert_with(|| View {
            id: shadows.add_view(),
            room: Room::new(device.wgpu_device()),
            lent: None,
            last_copy: None,
            keeps_copy: false,
            layers: RenderLayers::none(),
        });
        let unit_cube = Aabb3d::new(Vec3::ZERO, Vec3::splat(0.5));
        let fogs = fogs.iter().filter(|_| eye.has_fog).map(|fog| cover::placed(unit_cube, fog.affine()));
        let mut boxes: Vec<_> =
            casters.outside_depth().chain(fogs).filter(|&bounds| eye.may_see(bounds)).collect();
        let volumes = cover::merged(&mut boxes);
        let layers = eye.layers.unwrap_or_default();
        let lights = lights.seen_by(layers);
        let is_still = std::mem::replace(&mut view.layers, layers.clone()) == *layers && stillness.is_still();

        let lent = eye.describe(frame.0).and_then(|camera| {
            shadows.prepare(view.id, &camera.cover(&volumes).lights(&lights).depth_unchanged(is_still))?;
            if let Some(limit) = shadows.statistics(view.id)?.memory_limit {
                let text =
                    || format!("the GPU ran out of memory, so shadows now take only {} MiB", limit >> 20);
                warnings.give_about("memory", text);
            }
            hooks::bind_atlas(&mut maps, shadows.atlas(view.id)?);
            view.room.lend((&device, &queue), &mut clusters, shadows.resolved().record_bytes(view.id)?)
        });
        view.lent = warnings.check(lent, format_args!("the camera {}", eye.main.id()), "shows no shadows");
        let copy = view.lent.as_ref().map(|lent| (lent.buffer.clone(), lent.offset));
        view.keeps_copy = view.last_copy == copy && shadows.resolved().is_unchanged(view.id) == Ok(true);
        view.last_copy = copy;
    }
}

fn fill_clusters(active: Option<Res<Active>>, current: Res<CurrentView>, mut context: RenderContext) {
    if let Some((_, lent)) = active.as_ref().and_then(|active| active.views.prepared(current.0)) {
        lent.fill(context.command_encoder());
    }
}

fn encode(
    active: Option<Res<Active>>,
    current: Res<CurrentView>,
    warnings: Res<Warnings>,
    mut context: RenderContext,
) {
    let Some(active) = active else { return };
    let Some((view, Lent { buffer, offset, .. })) = active.views.prepared(current.0) else { return };
    let (shadows, encoder) = (&active.shadows, context.command_encoder());
    let mut encoded = shadows.encode(view.id, encoder);
    if !view.keeps_copy {
        encoded = encoded.and_then(|()| shadows.resolved().copy_records(view.id, encoder, buffer, *offset));
    }
    warnings.check(encoded, "a camera", "shows no shadows");
}

fn take_back(active: Option<ResMut<Active>>, mut cameras: Query<&mut ViewClusterBindings>) {
    let Some(mut active) = active else { return };
    for (&entity, view) in active.views.0.iter_mut() {
        if view.lent.take().is_some()
            && let Ok(mut clusters) = cameras.get_mut(entity)
        {
            view.room.take_back(&mut clusters);
        }
    }
}

impl Views {
    fn prepared(&self, camera: Entity) -> Option<(&View, &Lent)> {
        let view = self.0.get(&camera)?;
        Some((view, view.lent.as_ref()?))
    }
}

impl<'w> EyeItem<'w, '_> {
    fn may_see(&self, bounds: Aabb3d) -> bool {
        let aabb = Aabb::from_min_max(bounds.min.into(), bounds.max.into());
        let is_seen =
            self.frustum.is_none_or(|frustum| frustum.intersects_obb(&aabb, &default(), true, false));
        is_seen && aabb.half_extents.is_finite()
    }

    fn describe(&self, frame: u32) -> Result<antumbra::Camera<'w>, Error> {
        if self.camera.schedule != Core3d.intern() {
            return Err(Error::Invalid("it renders with a schedule other than `Core3d`".into()));
        }
        let size = self.resolution.map_or(self.view.viewport.zw(), |resolution| resolution.0);
        let (plain, mut jittered) = (self.view.clip_from_view, self.view.clip_from_view);
        if let Some(jitter) = self.jitter {
            jitter.jitter_projection(&mut jittered, size.as_vec2());
        }
        // Bevy's jitter adds a multiple of view-space z. That is a shift only in perspective, where w is −z.
        let is_perspective = plain.w_axis.w == 0.0;
        let (clip_from_view, shift) = if is_perspective {
            (plain, (plain.z_axis - jittered.z_axis).xy())
        } else {
            (jittered, Vec2::ZERO)
        };
        let view_from_world = self.view.world_from_view.to_matrix().inverse();
        let camera = antumbra::Camera::new(
            view_from_world.to_cols_array(),
            clip_from_view.to_cols_array(),
            size.into(),
        )
        .reversed_depth(true)
        .jitter(shift.into())
        // Only temporal antialiasing averages frames, so that other rays in each would be no flicker.
        .frame(if self.jitter.is_some() { frame } else { 0 })
        .viewport_origin(self.view.viewport.xy().into());
        Ok(match self.prepass.and_then(|prepass| prepass.depth.as_ref()) {
            Some(depth) => camera.depth(&depth.texture.texture).resolve(true),
            None => camera,
        })
    }
}
