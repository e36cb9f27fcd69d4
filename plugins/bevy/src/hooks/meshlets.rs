//! Notices meshlets, which Bevy draws into its own maps with no render phase.
//!
//! Their types exist only with one of Bevy's features. So it relies on the name of their component in the type registry,
//! and where that has none, on the extension that their plug-in's loader reads.

use std::any::TypeId;

use bevy::{prelude::*, tasks::futures::now_or_never};

#[derive(Resource)]
pub(crate) enum Meshlets {
    /// The type of their component.
    Known(TypeId),
    /// The app has their plug-in, and there is no telling when it uses them.
    Likely,
    Absent,
}

impl FromWorld for Meshlets {
    fn from_world(world: &mut World) -> Self {
        let registry = world.resource::<AppTypeRegistry>().read();
        if let Some(component) = registry.get_with_short_type_path("MeshletMesh3d") {
            return Self::Known(component.type_id());
        }
        match now_or_never(world.resource::<AssetServer>().get_asset_loader_with_extension("meshlet_mesh")) {
            Some(Ok(_)) => Self::Likely,
            _ => Self::Absent,
        }
    }
}

impl Meshlets {
    pub fn are_present(&self, world: &World) -> bool {
        match *self {
            Self::Known(component) => world.components().get_id(component).is_some_and(|component| {
                world
                    .archetypes()
                    .iter()
                    .any(|archetype| !archetype.is_empty() && archetype.contains(component))
            }),
            Self::Likely => true,
            Self::Absent => false,
        }
    }
}
