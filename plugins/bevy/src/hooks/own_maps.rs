//! Stops Bevy from culling for, allocating and drawing its own maps, and starts it again.
//!
//! Lights keep `shadow_maps_enabled`, since Bevy's shaders ask for a shadow only then. It relies on these:
//! - `CheckLightVisibility` only lists each light's casters and marks them visible.
//! - `prepare_lights` sizes its textures by the render world's two resources, and makes each map's view and phase.
//!   Nothing is specialised, queued or drawn for a view that has no phase.
//! - It makes a lamp's views again when the lamp has changed, and queues every caster again for a view that is not
//!   in the `LightKeyCache`.

use bevy::{
    camera::visibility::{CascadesVisibleEntities, CubemapVisibleEntities, VisibleMeshEntities},
    core_pipeline::schedule::RootNonCameraView,
    light::{DirectionalLightShadowMap, PointLightShadowMap, SimulationLightSystems},
    pbr::{LightKeyCache, Shadow, ShadowView, ViewLightEntities, prepare_lights},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        occlusion_culling::{OcclusionCulling, OcclusionCullingSubview, OcclusionCullingSubviewEntities},
        render_phase::ViewBinnedRenderPhases,
        view::ExtractedView,
    },
};

use crate::{
    AntumbraStatus, Step,
    status::is_active,
    switch::{Active, Switch},
};

pub(super) fn install(app: &mut App) {
    let culling = SimulationLightSystems::CheckLightVisibility;
    app.configure_sets(PostUpdate, culling.clone().run_if(not(is_active))).add_systems(
        PostUpdate,
        reset_lights.after(Switch).before(culling).run_if(resource_changed::<AntumbraStatus>),
    );
    let after_bevy = drop_views.in_set(RenderSystems::CreateViews).after(prepare_lights);
    app.sub_app_mut(RenderApp)
        .add_systems(Render, (shrink_maps.in_set(Step::Scene), after_bevy.run_if(resource_exists::<Active>)));
}

/// At a switch, empties the lights' lists. That also has Bevy extract the lights, and its maps' sizes, again.
fn reset_lights(
    mut suns: Query<&mut CascadesVisibleEntities>,
    mut points: Query<&mut CubemapVisibleEntities>,
    mut spots: Query<&mut VisibleMeshEntities, With<SpotLight>>,
    mut sizes: (ResMut<DirectionalLightShadowMap>, ResMut<PointLightShadowMap>),
) {
    suns.iter_mut().for_each(|mut casters| casters.entities.clear());
    points.iter_mut().for_each(|mut casters| *casters = default());
    spots.iter_mut().for_each(|mut casters| casters.entities.clear());
    sizes.0.set_changed();
    sizes.1.set_changed();
}

fn shrink_maps(mut suns: ResMut<DirectionalLightShadowMap>, mut points: ResMut<PointLightShadowMap>) {
    (suns.size, points.size) = (1, 1);
}

fn drop_views(
    mut commands: Commands,
    mut phases: ResMut<ViewBinnedRenderPhases<Shadow>>,
    mut keys: ResMut<LightKeyCache>,
    maps: Query<Entity, (With<ShadowView>, With<ExtractedView>)>,
    mut cameras: Query<(Entity, &mut ViewLightEntities, Has<OcclusionCullingSubviewEntities>)>,
) {
    phases.clear();
    keys.clear();
    for map in &maps {
        commands
            .entity(map)
            .remove::<(ExtractedView, RootNonCameraView, OcclusionCulling, OcclusionCullingSubview)>();
    }
    for (camera, mut cascades, culls_cascades) in &mut cameras {
        cascades.lights.clear();
        if culls_cascades {
            commands.entity(camera).remove::<OcclusionCullingSubviewEntities>();
        }
    }
}
