//! The lights of one [`Shadows`](crate::Shadows), and the *sublights* that get maps in their names.
//!
//! A sun or a lamp is its own sublight. A rectangle has up to four and a sky has many, which the filter sums.

use std::sync::Arc;

use super::{Light, MAX_LIGHTS, Shape, rect, sky};
use crate::{
    Error, Settings,
    error::{require, within},
    handle::{Arena, Key},
};

/// What has one set of maps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sublight {
    /// The host's light.
    pub owner: Key,
    /// Of its records. A light's first sublight has the light's own index, and all others follow the last light's.
    pub index: u32,
    pub light: Light,
    /// The index of the light's second sublight, and how many of them a lookup sums.
    pub second: u32,
    pub count: u32,
}

/// The kinds of light that need more of a shader.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct AreaLights {
    pub has_rect: bool,
    pub has_sky: bool,
}

impl AreaLights {
    pub fn with(self, light: &Light) -> Self {
        Self {
            has_rect: self.has_rect || matches!(light.shape, Shape::Rect { .. }),
            has_sky: self.has_sky || light.is_sky(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Lights {
    pub all: Arena<Light>,
    /// The sky, if there is one.
    pub sky: Option<(Key, Arc<sky::Directions>)>,
    /// The indices that are kept for sublights, after the lights' own.
    further_indices: u32,
}

impl Lights {
    pub fn new() -> Self {
        Self { all: Arena::new("light"), sky: None, further_indices: 0 }
    }

    pub fn add(&mut self, light: Light, settings: &Settings) -> Result<Key, Error> {
        within("lights with shadows", self.all.len() as u64 + 1, MAX_LIGHTS as u64)?;
        let light = light.checked()?;
        self.admit(&light, None, self.all.slot_count().max(self.all.len() + 1), settings)?;
        let key = self.all.insert(light);
        self.count(key, None, Some(&light));
        Ok(key)
    }

    pub fn set(&mut self, key: Key, light: Light, settings: &Settings) -> Result<(), Error> {
        let (old, light) = (*self.all.get(key)?, light.checked()?);
        self.admit(&light, Some(&old), self.all.slot_count(), settings)?;
        *self.all.get_mut(key)? = light;
        self.count(key, Some(&old), Some(&light));
        Ok(())
    }

    pub fn remove(&mut self, key: Key) -> Result<(), Error> {
        let old = self.all.remove(key)?;
        self.count(key, Some(&old), None);
        Ok(())
    }

    pub fn set_sky_brightness(&mut self, key: Key, width: usize, texels: &[f32]) -> Result<(), Error> {
        require(self.all.get(key)?.is_sky(), "only a light from `Light::sky` has a map of its brightness")?;
        self.sky = Some((key, Arc::new(sky::Directions::weighted(width, texels)?)));
        Ok(())
    }

    /// Refuses a `light` that would replace `old` among `indices` lights, if there is no room for it.
    fn admit(
        &self,
        light: &Light,
        old: Option<&Light>,
        indices: usize,
        settings: &Settings,
    ) -> Result<(), Error> {
        if light.is_sky() {
            require(self.sky.is_none() || old.is_some_and(Light::is_sky), "there is a sky already")?;
            settings.check_sky()?;
        }
        let further = self.further_indices + further_indices(Some(light)) - further_indices(old);
        let what = "lights with shadows, where a rectangle counts as 4 and a sky as 40";
        within(what, indices as u64 + u64::from(further), MAX_LIGHTS as u64)
    }

    fn count(&mut self, key: Key, old: Option<&Light>, new: Option<&Light>) {
        self.further_indices = self.further_indices + further_indices(new) - further_indices(old);
        match (old.is_some_and(Light::is_sky), new.is_some_and(Light::is_sky)) {
            (false, true) => self.sky = Some((key, Arc::new(sky::Directions::even()))),
            (true, false) => self.sky = None,
            _ => {}
        }
    }

    /// One more than the highest index of a sublight.
    pub fn index_count(&self) -> usize {
        self.all.slot_count() + self.further_indices as usize
    }

    /// In the order of their indices. A sky has refining suns only if `sky_round` says which.
    pub fn sublights(&self, settings: &Settings, sky_round: Option<u32>) -> Vec<Sublight> {
        let mut sublights = Vec::with_capacity(self.index_count());
        // The sky's come first, so that its many maps stay where they are as rectangles come and go.
        let first_further = self.all.slot_count() as u32;
        let mut next = first_further + self.sky.as_ref().map_or(0, |_| sky::SUBLIGHTS - 1);
        for (owner, light) in self.all.iter() {
            let mut add = |lights: &mut dyn Iterator<Item = Light>, second: u32, count| {
                let index = |number| if number == 0 { owner.slot } else { second + number - 1 };
                sublights.extend(lights.zip(0..).map(|(light, number)| Sublight {
                    owner,
                    index: index(number),
                    light,
                    second,
                    count,
                }));
            };
            match (light.shape, &self.sky) {
                (Shape::Sky, Some((_, directions))) => {
                    add(&mut directions.suns(light, sky_round), first_further, sky::STANDING)
                }
                (Shape::Rect { .. }, _) if settings.splits_rects() => {
                    let parts = rect::parts(light);
                    add(&mut parts.iter().copied(), next, parts.len() as u32);
                    next += rect::MOST_SUBLIGHTS - 1;
                }
                _ => add(&mut std::iter::once(*light), 0, 1),
            }
        }
        sublights.sort_by_key(|sublight| sublight.index);
        sublights
    }
}

fn further_indices(light: Option<&Light>) -> u32 {
    match light.map(|light| light.shape) {
        Some(Shape::Rect { .. }) => rect::MOST_SUBLIGHTS - 1,
        Some(Shape::Sky) => sky::SUBLIGHTS - 1,
        _ => 0,
    }
}
