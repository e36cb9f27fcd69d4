//! Notices the first need for the soft filter.
//!
//! It is most of the lookup's code, and Bevy's PBR shader holds a copy of the lookup for each kind of light. An app with
//! only hard shadows would pay for that in every pipeline that it compiles.

use bevy::{prelude::*, render::MainWorld};

use crate::{AntumbraSettings, SunSize, casters::Surfaces, switch::Switch};

/// It stays true, so that the materials' pipelines are compiled again at most once.
#[derive(Resource, Default)]
pub(crate) struct NeedsSoftFilter(bool);

impl NeedsSoftFilter {
    /// What the library is started with.
    pub fn technique(&self, settings: &AntumbraSettings) -> antumbra::Settings {
        let is_kept = self.0 || !settings.lazy_soft_shadows;
        if is_kept { settings.technique } else { settings.technique.soft_shadows(false) }
    }
}

pub(crate) fn install(app: &mut App) {
    let is_unneeded = |needs: Res<NeedsSoftFilter>| !needs.0;
    app.init_resource::<NeedsSoftFilter>()
        .add_systems(PostUpdate, look_at_lights.before(Switch).run_if(is_unneeded));
    app.sub_app_mut(bevy::render::RenderApp).add_systems(ExtractSchedule, look_at_materials);
}

fn look_at_lights(
    mut needs: ResMut<NeedsSoftFilter>,
    points: Query<&PointLight>,
    spots: Query<&SpotLight>,
    suns: Query<(), With<SunSize>>,
) {
    needs.0 = !suns.is_empty()
        || points.iter().any(|light| light.shadow_maps_enabled && light.radius > 0.0)
        || spots.iter().any(|light| light.shadow_maps_enabled && light.radius > 0.0);
}

/// Glass and blended materials cast a dither, which only the soft filter smooths.
fn look_at_materials(surfaces: Option<Res<Surfaces>>, mut main: ResMut<MainWorld>) {
    if surfaces.is_some_and(|surfaces| surfaces.any_see_through) {
        main.resource_mut::<NeedsSoftFilter>().0 = true;
    }
}
