//! Casters that may be anywhere: an app's own draws, and meshes that Bevy does not cull.
//!
//! A box around all that Bevy's maps would hold of the light stands for them.

use antumbra::Caster;
use bevy::{
    pbr::{ExtractedDirectionalLight, ExtractedPointLight},
    prelude::*,
    render::{Render, RenderApp, view::ExtractedView},
};

use crate::{Step, cover, hooks::ShadowViews, status::Warnings, switch::Active, version::Aabb3d, views};

pub(super) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(Render, place_stand_ins.in_set(Step::Views).before(views::prepare));
}

fn place_stand_ins(
    mut active: ResMut<Active>,
    views: Res<ShadowViews>,
    lights: Query<AnyOf<(&ExtractedDirectionalLight, &ExtractedPointLight)>>,
    cameras: Query<&ExtractedView, With<Camera3d>>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights: served, .. } = &mut *active;
    for id in casters.stand_ins.drain(..) {
        warnings.check(shadows.remove_caster(id), "a custom draw", "kept its shadow");
    }
    for (main_light, light) in views.lights_with_unbounded_casters() {
        let (Some(held), Ok((sun, lamp))) = (served.get(main_light), lights.get(light)) else { continue };
        let reach = sun.and_then(|sun| sun.cascade_shadow_config.bounds.last());
        let of_sun =
            cameras.iter().filter_map(|camera| Some((camera.world_from_view.translation(), *reach?)));
        for (center, radius) in of_sun.chain(lamp.map(|lamp| (lamp.transform.translation(), lamp.range))) {
            let bounds = cover::corners(Aabb3d::new(center, Vec3::splat(radius)));
            let added = casters.host_mesh(shadows).and_then(|mesh| {
                let caster = Caster::new(mesh, Mat4::IDENTITY.to_cols_array()).bounds(bounds);
                shadows.add_caster(caster.layers(held.layers).shadow_only(true))
            });
            casters.stand_ins.extend(warnings.check(added, "a custom draw", "casts no shadow"));
        }
    }
}
