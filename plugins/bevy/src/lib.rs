//! Antumbra's shadows for Bevy 0.19, in one line:
//!
//! ```no_run
//! # let mut app = bevy::app::App::new();
//! app.add_plugins(bevy_antumbra::AntumbraPlugin::default());
//! ```
//!
//! Every light with `shadow_maps_enabled` then takes its shadows from Antumbra, and Bevy draws no maps of its own.
//! There is no bias, cascade or map size to tune. A lamp's `radius` softens its shadows, and [`SunSize`] a sun's.
//!
//! [`AntumbraSettings`] can switch back to Bevy's shadows while the app runs. [`AntumbraStatus`] says whose are in
//! use, and what could not be served.

mod bulbs;
mod casters;
mod cover;
mod hooks;
mod layers;
mod lights;
mod settings;
mod status;
mod stillness;
mod switch;
mod views;

pub use antumbra;
use bevy::{
    prelude::*,
    render::{Render, RenderApp, RenderSystems},
};
pub use casters::ExtendedMaterialPlugin;
pub use settings::{AntumbraSettings, SunSize};
pub use status::{AntumbraStatus, ShadowSource};

/// Gives every light with `shadow_maps_enabled` its shadows from Antumbra. Add it after `DefaultPlugins`.
#[derive(Clone, Debug, Default)]
pub struct AntumbraPlugin {
    /// What the resource [`AntumbraSettings`] starts as, unless the app has inserted its own.
    pub settings: AntumbraSettings,
}

/// The plug-in's steps in the render world, which run only while Antumbra casts the shadows.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Step {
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
        app.init_resource::<AntumbraStatus>();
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
        casters::install(app);
        lights::install(app);
        stillness::install(app);
        views::install(app);
    }
}
