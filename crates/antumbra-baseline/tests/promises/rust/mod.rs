//! The public API, read from the source: stable Rust has no other listing, and this needs no build of Bevy.

mod api;
mod macros;
mod source;
mod spelling;

use antumbra::{Camera, Caster, CasterId, Error, Light, LightId, Mesh, MeshId, Settings, Shadows, ViewId};
use antumbra_baseline::hold_promises;

use self::source::Source;
use crate::in_repository;

/// The source does not show these two traits, so the compiler is asked.
fn send_and_sync<T: Send + Sync>() -> String {
    format!(
        "{}: Send + Sync",
        std::any::type_name::<T>().split('<').next().unwrap().rsplit("::").next().unwrap()
    )
}

#[test]
fn the_library_keeps_its_promises() {
    let mut offered = api::entries(&Source::read(&in_repository("crates/antumbra/src")));
    offered.extend([
        send_and_sync::<Camera>(),
        send_and_sync::<Caster>(),
        send_and_sync::<CasterId>(),
        send_and_sync::<Error>(),
        send_and_sync::<Light>(),
        send_and_sync::<LightId>(),
        send_and_sync::<Mesh>(),
        send_and_sync::<MeshId>(),
        send_and_sync::<Settings>(),
        send_and_sync::<Shadows>(),
        send_and_sync::<ViewId>(),
    ]);
    hold_promises("antumbra", offered);
}

#[test]
fn the_plugin_keeps_its_promises() {
    hold_promises("bevy_antumbra", api::entries(&Source::read(&in_repository("plugins/bevy/src"))));
}

#[test]
fn the_listing_has_what_a_user_can_reach_and_nothing_else() {
    let source = Source::parse(
        "pub use inner::{Open, Shut as Closed};
        mod inner {
            macro_rules! getters { ($($name:ident: $type:ty),*) => { $(pub fn $name(&self) -> $type { 0 })* }; }
            #[derive(Clone)]
            pub struct Open { pub size: u32 }
            #[non_exhaustive]
            pub enum Shut { One(crate::Open) }
            pub struct Unexported;
            impl Open {
                getters!(wide: u32, high: u64);
                pub(crate) fn hidden() {}
            }
            impl From<Unexported> for Open {}
        }
        mod other {
            struct Open;
            impl Open { pub fn namesake() {} }
            impl super::Open { pub fn grown(mut self, by: [f32; 2]) -> Option<Self> {} }
            #[cfg(test)]
            impl super::Open { pub fn for_tests() {} }
        }",
    );
    let mut entries = api::entries(&source);
    entries.sort();
    let expected = [
        "Closed: enum, may grow",
        "Closed::One(Open)",
        "Open.size: u32",
        "Open: impl Clone",
        "Open: struct of just size",
        "Open::grown: fn(self, [f32; 2]) -> Option<Open>",
        "Open::high: fn(&self) -> u64",
        "Open::wide: fn(&self) -> u32",
    ];
    assert_eq!(entries, expected);
}
