#![doc = include_str!("../README.md")]

// The package for Bevy 0.20 takes this file as a module, and reaches these through a glob.
pub(crate) mod area_lights;
pub(crate) mod casters;
pub(crate) mod controls;
pub(crate) mod cover;
pub(crate) mod diagnostics;
pub(crate) mod hooks;
pub(crate) mod layers;
pub(crate) mod lights;
pub(crate) mod settings;
pub(crate) mod sharing;
pub(crate) mod status;
pub(crate) mod stillness;
pub(crate) mod switch;
pub(crate) mod version;
pub(crate) mod views;

pub use antumbra;
use bevy::{
    prelude::*,
    render::{Render, RenderApp, RenderSystems},
};
pub use casters::ExtendedMaterialPlugin;
pub use diagnostics::AntumbraDiagnostics;
pub use settings::{AntumbraSettings, RectShadows, ShadowDistance, ShadowMode, SkyShadows, SunSize};
pub use status::{AntumbraStatus, ShadowSource};

/// Gives every light with `shadow_maps_enabled` its shadows from Antumbra. Add it after `DefaultPlugins`.
#[derive(Clone, Debug, Default)]
pub struct AntumbraPlugin {
    /// What the resource [`AntumbraSettings`] starts as, unless the app has inserted its own.
    pub settings: AntumbraSettings,
}

/// The plug-in's steps in the render world, which run only while Antumbra casts the shadows.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// Tells the library of casters and lights. Assets are on the GPU, and Bevy has yet to write its lights.
    Scene,
    /// Prepares each camera's maps. Its depth and clusters exist, and nothing binds them yet.
    Views,
}

impl Plugin for AntumbraPlugin {
    fn build(&self, app: &mut App) {
        if !app.world().contains_resource::<AntumbraSettings>() {
            app.insert_resource(self.settings.clone());
        }
        app.init_resource::<AntumbraStatus>()
            .register_type::<AntumbraSettings>()
            .register_type::<ShadowDistance>()
            .register_type::<ShadowMode>()
            .register_type::<RectShadows>()
            .register_type::<SkyShadows>()
            .register_type::<SunSize>();
    }

    // By now every plug-in is added, in whatever order.
    fn finish(&self, app: &mut App) {
        let has_pbr = app.is_plugin_added::<bevy::pbr::PbrPlugin>();
        let warnings = app.world().resource::<AntumbraStatus>().warnings.clone();
        let Some(render_app) = app.get_sub_app_mut(RenderApp).filter(|_| has_pbr) else {
            warnings.give("there is nothing to shadow: the app has no renderer, or no `PbrPlugin`");
            app.world_mut().resource_mut::<AntumbraStatus>().source = ShadowSource::Bevy;
            return;
        };
        render_app.insert_resource(warnings).configure_sets(
            Render,
            (
                Step::Scene.after(RenderSystems::PrepareMeshes).before(RenderSystems::CreateViews),
                Step::Views.in_set(RenderSystems::PrepareResourcesFlush),
            )
                .run_if(resource_exists::<switch::Active>),
        );
        switch::install(app);
        hooks::install(app);
        controls::install(app);
        diagnostics::install(app);
        casters::install(app);
        lights::install(app);
        stillness::install(app);
        views::install(app);
    }
}
