//! Names the likely cause when a light casts no shadows.

mod survey;

use std::sync::atomic::Ordering;

pub(crate) use survey::*;

use super::{View, World};
use crate::{Error, mask::Content, technique::Technique};

/// The likely causes of missing shadows, on their way back from the GPU.
#[derive(Debug)]
pub struct Diagnosis {
    /// What the CPU could see.
    causes: Vec<String>,
    survey: Survey,
}

impl Diagnosis {
    /// A sentence for each likely cause, and none if all is well. It comes once the GPU has finished, and the host has
    /// polled its device or submitted again.
    pub fn get(&self) -> Option<Vec<String>> {
        Some([self.causes.clone(), self.survey.causes()?].concat())
    }
}

impl View {
    pub fn diagnose(
        &self,
        technique: &Technique,
        world: World,
        light: u32,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Diagnosis, Error> {
        let is_encoded = !self.is_fresh.load(Ordering::Relaxed);
        let calls = match (is_encoded, self.was_skipped) {
            (false, _) => {
                Some("`Shadows::encode` has not been called since the last `prepare`, so no map was drawn")
            }
            (true, true) => Some(
                "`Shadows::prepare` was called twice for one `encode`, so only the last camera has shadows: give each \
                 camera a view of its own",
            ),
            (true, false) => None,
        };
        let causes = calls.map(str::to_owned).into_iter().chain(self.doubt_of_light(world, light)).collect();
        let has_casters = world.casters.parts.tree.summary().counts.parts > 0;
        Ok(Diagnosis { causes, survey: Survey::new(technique, self, is_encoded, has_casters, encoder)? })
    }

    fn doubt_of_light(&self, world: World, index: u32) -> Option<String> {
        let Some(light) = world.lights.at(index) else {
            let indices: Vec<_> = world.lights.iter().map(|(key, _)| key.slot).collect();
            return Some(format!(
                "no light has the index {index}, so all reads as lit: pass `LightId::index`, which is one of {indices:?}"
            ));
        };
        let (mut is_blocked, casters) = (false, world.casters);
        casters.parts.tree.walk(&mut |_, part| {
            is_blocked |=
                part.is_some_and(|part| casters.parts.records[part as usize].layers & light.layers != 0);
            !is_blocked
        });
        let cause = match (self.lists.contents.get(index as usize), is_blocked) {
            (None | Some(Content::Lit), _) => "was added after `prepare`, or is not among `Camera::lights`",
            (Some(Content::Dark), _) => "reaches nothing in view: check its position and range",
            _ if casters.parts.tree.summary().counts.parts == 0 => {
                "has no casters: a mesh casts only once `add_caster` places it"
            }
            (_, false) => "shares no layer with any caster",
            (_, true) => return None,
        };
        Some(format!("the light {index} {cause}"))
    }
}
