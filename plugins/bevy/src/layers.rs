//! Bevy's `RenderLayers`, which have no limit, as the library's 32 bits.
//!
//! Lights that have the same layers form a class, and a caster has the bit of each class that it meets.

use bevy::camera::visibility::RenderLayers;

pub(crate) const MAX_CLASSES: usize = 32;

#[derive(Default)]
pub(crate) struct Layers {
    classes: Vec<Class>,
    /// The classes were too few for the lights, and the last stands for all that were left.
    pub is_crowded: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Class {
    pub layers: RenderLayers,
    /// Whether Bevy has maps for such lights. Only then can it draw casters into ours.
    pub casts_in_bevy: bool,
}

impl Layers {
    /// Makes room for the classes of `lights`. True if the casters' bits have changed.
    pub fn admit<'a>(&mut self, lights: impl Iterator<Item = &'a Class> + Clone) -> bool {
        if lights.clone().all(|class| self.classes.contains(class)) {
            return false;
        }
        // A lamp leaves the render world whenever no camera sees it, so old classes stay while there is room.
        let mut classes = distinct(self.classes.iter().cloned().chain(lights.clone().cloned()));
        if classes.len() > MAX_CLASSES {
            classes = distinct(lights.cloned());
            classes.sort();
        }
        self.is_crowded = classes.len() > MAX_CLASSES;
        if self.is_crowded {
            let rest = classes
                .drain(MAX_CLASSES - 1..)
                .fold(RenderLayers::none(), |all, one| all.union(&one.layers));
            classes.push(Class { layers: rest, casts_in_bevy: true });
        }
        std::mem::replace(&mut self.classes, classes) != self.classes
    }

    pub fn of_light(&self, own: &Class) -> u32 {
        1 << self.classes.iter().position(|class| class == own).unwrap_or(MAX_CLASSES - 1)
    }

    pub fn of_caster(&self, layers: &RenderLayers, is_drawn_by_bevy: bool) -> u32 {
        let is_met =
            |class: &Class| class.layers.intersects(layers) && (class.casts_in_bevy || !is_drawn_by_bevy);
        let met = self.classes.iter().enumerate().filter(|(_, class)| is_met(class));
        met.fold(0, |all, (class, _)| all | 1 << class)
    }
}

fn distinct(all: impl Iterator<Item = Class>) -> Vec<Class> {
    let mut kept = Vec::new();
    for class in all {
        if !kept.contains(&class) {
            kept.push(class);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lamp(layers: RenderLayers) -> Class {
        Class { layers, casts_in_bevy: true }
    }

    #[test]
    fn what_bevy_draws_is_kept_from_the_lights_that_it_has_no_maps_for() {
        let [lamp, sky] =
            [true, false].map(|casts_in_bevy| Class { layers: RenderLayers::default(), casts_in_bevy });
        let mut layers = Layers::default();
        layers.admit([&lamp, &sky].into_iter());
        let [lamp, sky] = [lamp, sky].map(|class| layers.of_light(&class));
        assert_eq!(
            [true, false].map(|by_bevy| layers.of_caster(&RenderLayers::default(), by_bevy)),
            [lamp, lamp | sky]
        );
    }

    fn blocks(layers: &Layers, caster: usize, light: &Class) -> bool {
        layers.of_caster(&RenderLayers::none().with(caster), false) & layers.of_light(light) != 0
    }

    #[test]
    fn a_caster_blocks_just_the_lights_that_it_meets_however_high_their_layers() {
        let lights: Vec<_> =
            (0..MAX_CLASSES).map(|class| lamp(RenderLayers::from_layers(&[7, 100 * class]))).collect();
        let mut layers = Layers::default();
        assert!(layers.admit(lights.iter()) && !layers.is_crowded);
        assert!(!layers.admit(lights[..3].iter()));
        for (class, light) in lights.iter().enumerate() {
            assert!(blocks(&layers, 7, light) && !blocks(&layers, 8, light));
            assert_eq!(blocks(&layers, 300, light), class == 3);
        }
    }

    #[test]
    fn too_many_classes_lose_no_shadow_and_settle() {
        let lights: Vec<_> = (0..40).map(|layer| lamp(RenderLayers::none().with(layer))).collect();
        let mut layers = Layers::default();
        assert!(layers.admit(lights.iter()) && layers.is_crowded);
        assert!(!layers.admit(lights.iter()));
        assert!(lights.iter().enumerate().all(|(layer, light)| blocks(&layers, layer, light)));
    }
}
