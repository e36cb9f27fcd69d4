//! Decides in each frame who casts the shadows, and hands the library to the render world.

use antumbra::{Settings, Shadows};
use bevy::{
    asset::AssetEventSystems,
    light::SimulationLightSystems,
    prelude::*,
    render::{
        MainWorld, RenderApp,
        renderer::{RenderAdapter, RenderDevice, RenderQueue},
    },
};

use crate::{
    AntumbraSettings, AntumbraStatus, ShadowSource,
    area_lights::{self, AreaLights},
    casters::Casters,
    controls::Controls,
    diagnostics::Figures,
    hooks::{Lookup, Meshlets, Shaders},
    layers::Layers,
    lights::Lights,
    sharing::{self, Requests, Sharing},
    views::Views,
};

/// In `PostUpdate` it decides, and in `ExtractSchedule` it carries the decision over.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Switch;

/// The library and all that it has been told. The render world has it only while Antumbra casts the shadows.
#[derive(Resource)]
pub(crate) struct Active {
    pub shadows: Shadows,
    pub casters: Casters,
    pub lights: Lights,
    pub layers: Layers,
    pub views: Views,
    pub controls: Controls,
    pub figures: Figures,
    pub requests: Requests,
    /// It has yet to hear of the scene as a whole.
    pub is_new: bool,
    /// As the main world had them in this frame.
    pub settings: AntumbraSettings,
    pub sharing: Sharing,
    pub area_lights: AreaLights,
}

/// The last attempt to start the library. It is made in the main world, where its WGSL is needed first.
#[derive(Resource)]
struct Attempt {
    technique: Settings,
    area_lights: AreaLights,
    has_new_device: bool,
    /// The lookup's WGSL, or why there is none.
    outcome: Result<String, String>,
    /// Until the render world takes it.
    shadows: Option<Shadows>,
}

pub(crate) fn install(app: &mut App) {
    let before_its_effects =
        Switch.before(AssetEventSystems).before(SimulationLightSystems::CheckLightVisibility);
    app.init_resource::<Sharing>()
        .init_resource::<Requests>()
        .init_resource::<AreaLights>()
        .init_resource::<Meshlets>()
        .configure_sets(PostUpdate, before_its_effects)
        .add_systems(PostUpdate, (sharing::decide, area_lights::decide, decide).chain().in_set(Switch));
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, carry_over.in_set(Switch));
}

fn decide(world: &mut World) {
    let source = if !Shaders::are_loaded(world) {
        ShadowSource::Starting
    } else if !world.get_resource::<AntumbraSettings>().is_some_and(|settings| settings.enabled) {
        world.remove_resource::<Attempt>();
        ShadowSource::Bevy
    } else if world.resource::<Meshlets>().are_present(world) {
        world.remove_resource::<Attempt>();
        decline(world, "Antumbra cannot draw meshlets")
    } else {
        take_over(world).map_or_else(|reason| decline(world, &reason), |()| ShadowSource::Antumbra)
    };
    if source != world.resource::<AntumbraStatus>().source {
        world.resource_mut::<AntumbraStatus>().source = source;
        if source == ShadowSource::Bevy {
            Shaders::restore(world);
        }
    }
}

fn decline(world: &World, reason: &str) -> ShadowSource {
    world.resource::<AntumbraStatus>().warnings.give(&format!("Bevy's own shadows stay in use: {reason}"));
    ShadowSource::Bevy
}

fn take_over(world: &mut World) -> Result<(), String> {
    let &AntumbraSettings { technique, depth_prepass: draws_depth, .. } = world.resource();
    let (is_shared, area_lights) = (world.resource::<Sharing>().lookups, *world.resource::<AreaLights>());
    // Bevy makes another device when it recovers from losing one.
    let has_new_device = world.is_resource_changed::<RenderDevice>();
    let is_current = !has_new_device
        && world
            .get_resource::<Attempt>()
            .is_some_and(|attempt| (attempt.technique, attempt.area_lights) == (technique, area_lights));
    if !is_current {
        let (outcome, shadows) = match start(world, technique, area_lights) {
            Ok((lookup, shadows)) => (Ok(lookup), Some(shadows)),
            Err(error) => (Err(error.to_string()), None),
        };
        world.insert_resource(Attempt { technique, area_lights, has_new_device, outcome, shadows });
    }
    world.resource_scope(|world, mut attempt: Mut<Attempt>| {
        let patched = Shaders::patch(
            world,
            Lookup { wgsl: attempt.outcome.as_ref()?, draws_depth, is_shared, area_lights },
        );
        patched.inspect_err(|reason| (attempt.outcome, attempt.shadows) = (Err(reason.clone()), None))
    })
}

fn start(
    world: &World,
    technique: Settings,
    area_lights: AreaLights,
) -> Result<(String, Shadows), antumbra::Error> {
    if technique.is_multipass() {
        let reason = "Bevy shades with all lights at once, and `Lighting::Multipass` has maps for only one";
        return Err(antumbra::Error::Invalid(reason.into()));
    }
    Shadows::check_adapter(world.resource::<RenderAdapter>())?;
    let device = world.resource::<RenderDevice>().wgpu_device();
    let mut shadows = Shadows::new(device, world.resource::<RenderQueue>(), technique)?;
    Ok((area_lights.lookup(&mut shadows)?, shadows))
}

fn carry_over(world: &mut World) {
    let mut main = world.resource_mut::<MainWorld>();
    if main.resource::<AntumbraStatus>().source != ShadowSource::Antumbra {
        world.remove_resource::<Active>();
        return;
    }
    let settings = main.get_resource::<AntumbraSettings>().cloned().unwrap_or_default();
    let (sharing, requests) = (*main.resource::<Sharing>(), main.resource::<Requests>().clone());
    let mut attempt = main.resource_mut::<Attempt>();
    let (started, has_new_device, area_lights) =
        (attempt.shadows.take(), attempt.has_new_device, attempt.area_lights);
    if let Some(shadows) = started
        && (has_new_device || !adopt(world, shadows.settings()))
    {
        let casters = Casters::new(world.resource::<RenderDevice>().wgpu_device());
        let (lights, layers, views, controls, figures) = default();
        world.insert_resource(Active {
            shadows,
            casters,
            lights,
            layers,
            views,
            controls,
            figures,
            requests,
            is_new: true,
            settings: default(),
            sharing,
            area_lights,
        });
    }
    let mut active = world.resource_mut::<Active>();
    (active.settings, active.sharing, active.area_lights) = (settings, sharing, area_lights);
}

/// Changes the technique of the library that is in use, which keeps its meshes. False if there is none, or it refuses.
fn adopt(world: &mut World, technique: Settings) -> bool {
    world
        .get_resource_mut::<Active>()
        .is_some_and(|mut active| active.shadows.set_settings(technique).is_ok())
}
