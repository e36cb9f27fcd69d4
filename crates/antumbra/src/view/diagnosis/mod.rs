//! Names the likely cause when a light casts no shadows.

mod survey;

pub(crate) use survey::*;

use super::{Shared, View};
use crate::{
    Error,
    plan::{Content, FramePlan},
};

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
        shared: Shared,
        light: u32,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Diagnosis, Error> {
        let is_encoded = self.recording().is_begun;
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
        let causes =
            calls.map(str::to_owned).into_iter().chain(doubt_of_light(shared, self.plan()?, light)).collect();
        let has_casters = shared.casters.parts.tree.summary().counts.parts > 0;
        Ok(Diagnosis {
            causes,
            survey: Survey::new(shared.technique, self, is_encoded, has_casters, encoder)?,
        })
    }
}

fn doubt_of_light(shared: Shared, plan: &FramePlan, index: u32) -> Option<String> {
    let Some(light) = shared.lights.all.at(index) else {
        let indices: Vec<_> = shared.lights.all.iter().map(|(key, _)| key.slot).collect();
        return Some(format!(
            "no light has the index {index}, so all reads as lit: pass `LightId::index`, which is one of {indices:?}"
        ));
    };
    let (mut is_blocked, casters) = (false, shared.casters);
    casters.parts.tree.walk(&mut |_, part| {
        is_blocked |=
            part.is_some_and(|part| casters.parts.records[part as usize].layers & light.layers != 0);
        !is_blocked
    });
    let cause = match (plan.contents.get(index as usize), is_blocked) {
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
