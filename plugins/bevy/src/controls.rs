//! What the app asks of each light and camera, in the render world.

use bevy::{
    ecs::entity::{EntityHashMap, EntityHashSet},
    prelude::*,
    render::{Extract, RenderApp},
};

use crate::{
    RectShadows, ShadowDistance, ShadowMode, SkyShadows, SunSize,
    switch::{Active, Switch},
};

/// By entity in the main world.
#[derive(Default)]
pub(crate) struct Controls {
    asked: EntityHashMap<Control>,
    /// Lights and cameras that the library refused, and that Bevy serves from then on.
    refused: EntityHashSet,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Control {
    pub mode: ShadowMode,
    pub distance: Option<f32>,
    pub sun_size: Option<f32>,
    pub has_rect_shadows: bool,
    pub sky: Option<SkyShadows>,
}

impl Control {
    pub fn shows_sky(self) -> bool {
        self.sky.is_some() && self.mode == ShadowMode::Antumbra
    }
}

pub(crate) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, extract.after(Switch));
}

impl Controls {
    pub fn of(&self, entity: Entity) -> Control {
        self.asked.get(&entity).copied().unwrap_or_default()
    }

    /// From the next frame on.
    pub fn give_to_bevy(&mut self, entity: Entity) {
        self.refused.insert(entity);
    }
}

fn extract(
    active: Option<ResMut<Active>>,
    controlled: Extract<
        Query<(Entity, AnyOf<(&ShadowMode, &ShadowDistance, &SunSize, &RectShadows, &SkyShadows)>)>,
    >,
    entities: Extract<Query<()>>,
) {
    let Some(mut active) = active else { return };
    let Active { controls: Controls { asked, refused }, sharing, requests, .. } = &mut *active;
    asked.clear();
    asked.extend(controlled.iter().map(|(entity, (mode, distance, size, rect, sky))| {
        let control = Control {
            mode: mode.copied().unwrap_or_default(),
            distance: distance.map(|distance| distance.0),
            sun_size: size.map(|size| size.angular_diameter),
            has_rect_shadows: rect.is_some(),
            sky: sky.copied(),
        };
        (entity, control)
    }));
    refused.retain(|&entity| entities.contains(entity));
    for &entity in refused.iter() {
        requests.ask_for_lookups();
        let control = asked.entry(entity).or_default();
        if control.mode == ShadowMode::Antumbra {
            control.mode = if sharing.lookups { ShadowMode::Bevy } else { ShadowMode::Off };
        }
    }
}
