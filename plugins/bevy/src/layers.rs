//! Bevy's `RenderLayers`, which have no limit, as the library's 32 bits.
//!
//! Lights that have the same layers form a class, and a caster has the bit of each class that it meets.

use bevy::camera::visibility::RenderLayers;

pub(crate) const MAX_CLASSES: usize = 32;

#[derive(Default)]
pub(crate) struct Layers {
    classes: Vec<RenderLayers>,
    /// The classes were too few for the lights, and the last stands for all that were left.
    pub is_crowded: bool,
}

impl Layers {
    /// Makes a class for each of `lights`. True if the casters' bits have changed.
    pub fn admit<'a>(&mut self, lights: impl Iterator<Item = &'a RenderLayers> + Clone) -> bool {
        if lights.clone().all(|layers| self.classes.contains(layers)) {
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
            let rest =
                classes.drain(MAX_CLASSES - 1..).fold(RenderLayers::none(), |all, one| all.union(&one));
            classes.push(rest);
        }
        std::mem::replace(&mut self.classes, classes) != self.classes
    }

    pub fn of_light(&self, layers: &RenderLayers) -> u32 {
        let class = self.classes.iter().position(|class| class == layers).unwrap_or(MAX_CLASSES - 1);
        1 << class
    }

    pub fn of_caster(&self, layers: &RenderLayers) -> u32 {
        let met = self.classes.iter().enumerate().filter(|(_, class)| class.intersects(layers));
        met.fold(0, |all, (class, _)| all | 1 << class)
    }
}

fn distinct(all: impl Iterator<Item = RenderLayers>) -> Vec<RenderLayers> {
    let mut kept = Vec::new();
    for layers in all {
        if !kept.contains(&layers) {
            kept.push(layers);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(layers: &Layers, caster: usize, light: &RenderLayers) -> bool {
        layers.of_caster(&RenderLayers::none().with(caster)) & layers.of_light(light) != 0
    }

    #[test]
    fn a_caster_blocks_just_the_lights_that_it_meets_however_high_their_layers() {
        let lights: Vec<_> =
            (0..MAX_CLASSES).map(|class| RenderLayers::from_layers(&[7, 100 * class])).collect();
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
        let lights: Vec<_> = (0..40).map(|layer| RenderLayers::none().with(layer)).collect();
        let mut layers = Layers::default();
        assert!(layers.admit(lights.iter()) && layers.is_crowded);
        assert!(!layers.admit(lights.iter()));
        assert!(lights.iter().enumerate().all(|(layer, light)| blocks(&layers, layer, light)));
    }
}
