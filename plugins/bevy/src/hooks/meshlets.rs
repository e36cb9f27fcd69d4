//! Notices meshlets, whose triangles only Bevy can draw.
//!
//! Their component exists only with one of Bevy's features, so it relies on its name in the type registry.

use bevy::{ecs::component::ComponentId, prelude::*};

#[derive(Default)]
pub(crate) struct Meshlets {
    component: Option<ComponentId>,
}

impl Meshlets {
    pub fn are_present(&mut self, world: &World) -> bool {
        self.component = self.component.or_else(|| {
            let registry = world.get_resource::<AppTypeRegistry>()?.read();
            world.components().get_id(registry.get_with_short_type_path("MeshletMesh3d")?.type_id())
        });
        self.component.is_some_and(|component| {
            world.archetypes().iter().any(|archetype| !archetype.is_empty() && archetype.contains(component))
        })
    }
}
