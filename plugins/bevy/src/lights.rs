//! Bevy's lights, as the library's.

use antumbra::{Light, LightId, Shadows};
use bevy::{
    camera::visibility::RenderLayers,
    ecs::entity::EntityHashMap,
    pbr::{ExtractedDirectionalLight, ExtractedPointLight},
    prelude::*,
    render::{Render, RenderApp, renderer::RenderDevice, sync_world::MainEntity},
};

use crate::{
    ShadowMode, Step, casters,
    controls::Controls,
    hooks::{self, Name},
    layers::MAX_CLASSES,
    status::Warnings,
    switch::Active,
};

/// A sun's diameter in radians, for each unit of Bevy's `soft_shadow_size`. Bevy's penumbra depends on the cascade: with
/// the default ones this is between the nearest's and the farthest's.
const RADIANS_PER_SOFT_SHADOW_SIZE: f32 = 0.004;

/// By entity in the main world.
#[derive(Default)]
pub(crate) struct Lights(EntityHashMap<Held>);

pub(crate) struct Held {
    id: LightId,
    pub layers: u32,
    /// Those of the cameras that it shines for. Bevy's lamps shine for all.
    cameras: Option<RenderLayers>,
}

pub(crate) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(Render, update.in_set(Step::Scene).before(casters::update));
}

impl Lights {
    pub fn get(&self, light: Entity) -> Option<&Held> {
        self.0.get(&light)
    }

    pub fn entity_of(&self, id: LightId) -> Option<Entity> {
        self.0.iter().find(|(_, held)| held.id == id).map(|(&entity, _)| entity)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn seen_by(&self, camera: &RenderLayers) -> Vec<LightId> {
        let is_seen = |held: &&Held| held.cameras.as_ref().is_none_or(|cameras| cameras.intersects(camera));
        self.0.values().filter(is_seen).map(|held| held.id).collect()
    }

    /// Tells the library of a light that it is to serve. Returns what the shaders know the light by.
    fn set(
        &mut self,
        (shadows, warnings, controls): (&mut Shadows, &Warnings, &mut Controls),
        entity: Entity,
        light: Light,
        (layers, cameras): (u32, Option<RenderLayers>),
    ) -> Name {
        let control = controls.of(entity);
        match control.mode {
            ShadowMode::Antumbra => {}
            ShadowMode::Bevy => return Name::Bevy,
            ShadowMode::Off => return Name::Off,
        }
        let light = light.layers(layers).shadow_distance(control.distance.unwrap_or(f32::INFINITY));
        let id = match self.0.remove(&entity) {
            Some(Held { id, .. }) if shadows.set_light(id, light).is_ok() => Ok(id),
            Some(Held { id, .. }) => shadows.remove_light(id).and_then(|()| shadows.add_light(light)),
            None => shadows.add_light(light),
        };
        // A light that makes no sense may do so again in the next frame, and Bevy could not serve it either.
        let is_too_many = matches!(id, Err(antumbra::Error::Limit { .. }));
        if is_too_many {
            controls.give_to_bevy(entity);
        }
        let outcome = if is_too_many { "takes its shadows from Bevy" } else { "gives no shadows" };
        let Some(id) = warnings.check(id, format_args!("the light {entity}"), outcome) else {
            return Name::Off;
        };
        self.0.insert(entity, Held { id, layers, cameras });
        Name::Antumbra(id)
    }
}

fn update(
    mut active: ResMut<Active>,
    mut lamps: Query<(&MainEntity, &mut ExtractedPointLight, &RenderLayers)>,
    mut suns: Query<(&MainEntity, &mut ExtractedDirectionalLight, &RenderLayers)>,
    device: Res<RenderDevice>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights, layers, controls, .. } = &mut *active;
    let mut lamps: Vec<_> =
        lamps.iter_mut().filter(|(_, lamp, _)| lamp.shadow_maps_enabled && lamp.range != 0.0).collect();
    let mut suns: Vec<_> = suns.iter_mut().filter(|(_, sun, _)| sun.shadow_maps_enabled).collect();
    let most = hooks::most_point_lights(&device.limits());
    if lamps.iter().filter(|(_, lamp, _)| lamp.spot_light_angles.is_none()).count() > most {
        warnings.give(&format!(
            "some point lights give no shadows: on this GPU, Bevy asks for those of only {most}"
        ));
    }

    let all = lamps.iter().map(|&(entity, _, layers)| (entity.id(), layers));
    let all = all.chain(suns.iter().map(|&(entity, _, layers)| (entity.id(), layers)));
    let served: EntityHashMap<_> =
        all.filter(|&(entity, _)| controls.of(entity).mode == ShadowMode::Antumbra).collect();
    for (entity, held) in lights.0.extract_if(|entity, _| !served.contains_key(entity)) {
        warnings.check(shadows.remove_light(held.id), format_args!("the light {entity}"), "was not removed");
    }
    if layers.admit(served.values().copied().collect::<Vec<_>>().into_iter()) {
        casters.look_at_all();
    }
    if layers.is_crowded {
        warnings.give(&format!(
            "lights have over {MAX_CLASSES} different sets of `RenderLayers`, so some take each other's casters"
        ));
    }

    // Suns first, in case there are more lights than the library holds.
    for (entity, sun, own_layers) in &mut suns {
        let by_bevy = sun.soft_shadow_size.map(|size| (size * RADIANS_PER_SOFT_SHADOW_SIZE).clamp(0.0, 1.0));
        let size = controls.of(entity.id()).sun_size.or(by_bevy).unwrap_or(0.0);
        let light = Light::sun(forward(&sun.transform)).size(size);
        let reach = (layers.of_light(own_layers), Some(own_layers.clone()));
        let name = lights.set((shadows, &warnings, controls), entity.id(), light, reach);
        name.hide_in(&mut sun.bypass_change_detection().shadow_normal_bias);
    }
    for (entity, lamp, own_layers) in &mut lamps {
        let reach = (layers.of_light(own_layers), None);
        let name = lights.set((shadows, &warnings, controls), entity.id(), describe(lamp), reach);
        name.hide_in(&mut lamp.bypass_change_detection().shadow_normal_bias);
    }
}

fn describe(lamp: &ExtractedPointLight) -> Light {
    let position = lamp.transform.translation();
    let light = match lamp.spot_light_angles {
        Some((_, outer_angle)) => Light::spot(position, forward(&lamp.transform), outer_angle),
        None => Light::point(position),
    };
    // Bevy's glTF loader gives a spot its range for a radius, which is no size.
    let radius = if lamp.radius < lamp.range { lamp.radius } else { 0.0 };
    light.range(lamp.range).size(radius).near(lamp.shadow_map_near_z)
}

/// Not made a unit vector, which a scale of zero would turn into a panic.
fn forward(transform: &GlobalTransform) -> Vec3A {
    -transform.affine().matrix3.z_axis
}
