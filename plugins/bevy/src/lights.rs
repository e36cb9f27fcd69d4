//! Bevy's lights, as the library's.

use antumbra::{Light, LightId, Shadows};
use bevy::{
    camera::visibility::RenderLayers,
    ecs::entity::EntityHashMap,
    pbr::{ExtractedDirectionalLight, ExtractedPointLight},
    prelude::*,
    render::{Extract, Render, RenderApp, renderer::RenderDevice, sync_world::MainEntity},
};

use crate::{
    Step, SunSize,
    bulbs::Lamp,
    casters::{self, Geometries},
    hooks,
    layers::MAX_CLASSES,
    status::Warnings,
    switch::{Active, Switch},
};

/// By entity in the main world.
#[derive(Default)]
pub(crate) struct Lights {
    held: EntityHashMap<Held>,
    sun_sizes: EntityHashMap<f32>,
}

struct Held {
    id: LightId,
    /// Those of the cameras that it shines for. Bevy's lamps shine for all.
    cameras: Option<RenderLayers>,
}

pub(crate) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(ExtractSchedule, extract_sun_sizes.after(Switch))
        .add_systems(Render, update.in_set(Step::Scene).after(casters::update));
}

impl Lights {
    pub fn seen_by(&self, camera: &RenderLayers) -> Vec<LightId> {
        let is_seen = |held: &&Held| held.cameras.as_ref().is_none_or(|cameras| cameras.intersects(camera));
        self.held.values().filter(is_seen).map(|held| held.id).collect()
    }

    fn set(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        entity: Entity,
        light: Light,
        cameras: Option<RenderLayers>,
    ) -> Option<LightId> {
        let id = match self.held.remove(&entity) {
            Some(Held { id, .. }) if shadows.set_light(id, light).is_ok() => Ok(id),
            Some(Held { id, .. }) => shadows.remove_light(id).and_then(|()| shadows.add_light(light)),
            None => shadows.add_light(light),
        };
        let id = warnings.check(id, format_args!("the light {entity}"), "gives no shadows")?;
        self.held.insert(entity, Held { id, cameras });
        Some(id)
    }
}

fn extract_sun_sizes(active: Option<ResMut<Active>>, suns: Extract<Query<(Entity, &SunSize)>>) {
    if let Some(mut active) = active {
        active.lights.sun_sizes = suns.iter().map(|(entity, size)| (entity, size.angular_diameter)).collect();
    }
}

fn update(
    mut active: ResMut<Active>,
    mut lamps: Query<(&MainEntity, &mut ExtractedPointLight, &RenderLayers)>,
    mut suns: Query<(&MainEntity, &mut ExtractedDirectionalLight, &RenderLayers)>,
    geometries: Res<Geometries>,
    device: Res<RenderDevice>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights, layers, .. } = &mut *active;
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
    let all: EntityHashMap<_> =
        all.chain(suns.iter().map(|&(entity, _, layers)| (entity.id(), layers))).collect();
    for (entity, held) in lights.held.extract_if(|entity, _| !all.contains_key(entity)) {
        warnings.check(shadows.remove_light(held.id), format_args!("the light {entity}"), "was not removed");
    }
    let classes_changed = layers.admit(all.values().copied().collect::<Vec<_>>().into_iter());
    if layers.is_crowded {
        warnings.give(&format!(
            "lights have over {MAX_CLASSES} different sets of `RenderLayers`, so some take each other's casters"
        ));
    }
    let places = lamps.iter().map(|(entity, lamp, _)| {
        (entity.id(), Lamp { position: lamp.transform.translation_vec3a(), near: lamp.shadow_map_near_z })
    });
    casters.meet_lights((shadows, &warnings), layers, classes_changed, places.collect(), &geometries);

    // Suns first, in case there are more lights than the library holds.
    for (entity, sun, own_layers) in &mut suns {
        let size = lights.sun_sizes.get(&entity.id()).copied().unwrap_or(0.0);
        let light = Light::sun(forward(&sun.transform)).size(size).layers(layers.of_light(own_layers, false));
        let id = lights.set((shadows, &warnings), entity.id(), light, Some(own_layers.clone()));
        hooks::name_sun(sun.bypass_change_detection(), id);
    }
    for (entity, lamp, own_layers) in &mut lamps {
        let position = lamp.transform.translation();
        let light = match lamp.spot_light_angles {
            Some((_, outer_angle)) => Light::spot(position, forward(&lamp.transform), outer_angle),
            None => Light::point(position),
        };
        let bits = layers.of_light(own_layers, casters.bulbs.holding_lamps.contains(&entity.id()));
        // Bevy's glTF loader gives a spot its range for a radius, which is no size.
        let radius = if lamp.radius < lamp.range { lamp.radius } else { 0.0 };
        let light = light.range(lamp.range).size(radius).layers(bits);
        let id = lights.set((shadows, &warnings), entity.id(), light, None);
        hooks::name_lamp(lamp.bypass_change_detection(), id);
    }
}

/// Not made a unit vector, which a scale of zero would turn into a panic.
fn forward(transform: &GlobalTransform) -> Vec3A {
    -transform.affine().matrix3.z_axis
}
