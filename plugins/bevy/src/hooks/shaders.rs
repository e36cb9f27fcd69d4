//! Turns Bevy's shadow lookups into Antumbra's, by editing three of its shaders in place.
//!
//! It relies on the shaders' asset paths and on the pieces of text named below. If one is missing, nothing is edited.
//! Forward, deferred and custom materials all import `bevy_pbr::shadows`, and Bevy compiles them again when it changes.

use bevy::{asset::LoadState, prelude::*, shader::Source};

/// A piece of text, how often Bevy's shader holds it, and what takes its place.
type Edit = (&'static str, usize, &'static str);

/// Our WGSL is appended to the first.
const FILES: [(&str, &[Edit]); 3] = [
    ("embedded://bevy_pbr/render/shadows.wgsl", SHADOWS_EDITS),
    ("embedded://bevy_pbr/render/pbr_functions.wgsl", LIGHTING_EDITS),
    ("embedded://bevy_pbr/volumetric_fog/volumetric_fog.wgsl", FOG_EDITS),
];

/// Bevy's lookups stay under other names, as does everything else that the module exports.
const SHADOWS_EDITS: &[Edit] = &[
    ("fn fetch_point_shadow(", 1, "fn unused_point_shadow("),
    ("fn fetch_spot_shadow(", 1, "fn unused_spot_shadow("),
    ("fn fetch_directional_shadow(", 1, "fn unused_directional_shadow("),
];

/// Light takes the colour of glass. Distance fog asks with the way to the eye, which is no surface's normal.
const LIGHTING_EDITS: &[Edit] = &[
    ("light_contrib * shadow;", 3, "light_contrib * shadow * shadows::antumbra_take_tint();"),
    (
        "fetch_directional_shadow(i, fragment_world_position_vec4, view_direction_normal, view_z, frag_coord_xy)",
        1,
        "antumbra_sun_in_haze(i, fragment_world_position_vec4.xyz, view_direction_normal)",
    ),
];

/// Volumetric fog has lookups of its own.
const FOG_EDITS: &[Edit] = &[
    (
        "sample_shadow_map_hardware(light_local.xy, light_local.z, array_index)",
        1,
        "bevy_pbr::shadows::antumbra_sun_in_fog(light_index, P_world)",
    ),
    ("= fetch_point_shadow_without_normal(", 1, "= bevy_pbr::shadows::antumbra_lamp_in_fog("),
    ("= fetch_spot_shadow_without_normal(", 1, "= bevy_pbr::shadows::antumbra_lamp_in_fog("),
];

#[derive(Resource)]
pub(crate) struct Shaders {
    handles: [Handle<Shader>; FILES.len()],
    patch: Option<Patch>,
}

struct Patch {
    lookup: String,
    originals: Vec<Shader>,
    edited: Vec<Shader>,
}

impl FromWorld for Shaders {
    fn from_world(world: &mut World) -> Self {
        Self { handles: FILES.map(|(path, _)| world.resource::<AssetServer>().load(path)), patch: None }
    }
}

impl Shaders {
    /// Also true of a shader that has failed to load, which [`patch`](Self::patch) then reports.
    pub fn are_loaded(world: &World) -> bool {
        let (assets, server) = (world.resource::<Assets<Shader>>(), world.resource::<AssetServer>());
        let is_done =
            |handle| assets.contains(handle) || matches!(server.load_state(handle), LoadState::Failed(_));
        world.resource::<Self>().handles.iter().all(is_done)
    }

    /// Makes the shaders call `lookup`, unless they do. If Bevy has reloaded one, it is edited afresh.
    pub fn patch(world: &mut World, lookup: &str) -> Result<(), String> {
        let (this, assets) = (world.resource::<Self>(), world.resource::<Assets<Shader>>());
        if let Some(patch) = &this.patch
            && patch.lookup == lookup
            && this
                .handles
                .iter()
                .zip(&patch.edited)
                .all(|(handle, edited)| is_same(assets.get(handle), edited))
        {
            return Ok(());
        }
        Self::restore(world);
        world.resource_scope(|world, mut this: Mut<Self>| {
            let mut assets = world.resource_mut::<Assets<Shader>>();
            let originals = this.handles.iter().map(|handle| assets.get(handle).cloned());
            let Some(originals) = originals.collect::<Option<Vec<_>>>() else {
                return Err("Bevy's shadow shaders did not load".to_owned());
            };
            let ours = [include_str!("fetch.wgsl"), include_str!("receiver.wgsl"), &without_aliases(lookup)]
                .join("\n");
            let files = originals.iter().zip(FILES).zip([&ours, "", ""]);
            let edited = files.map(|((shader, (_, edits)), addition)| edit(shader, edits, addition));
            let edited = edited.collect::<Result<Vec<_>, _>>()?;
            for (handle, shader) in this.handles.iter().zip(&edited) {
                replace(&mut assets, handle, shader.clone());
            }
            this.patch = Some(Patch { lookup: lookup.to_owned(), originals, edited });
            Ok(())
        })
    }

    pub fn restore(world: &mut World) {
        let mut this = world.resource_mut::<Self>();
        let Some(Patch { originals, edited, .. }) = this.patch.take() else { return };
        let handles = this.handles.clone();
        let mut assets = world.resource_mut::<Assets<Shader>>();
        for ((handle, original), edited) in handles.iter().zip(originals).zip(&edited) {
            if is_same(assets.get(handle), edited) {
                replace(&mut assets, handle, original);
            }
        }
    }
}

fn text(shader: &Shader) -> &str {
    if let Source::Wgsl(text) = &shader.source { text } else { "" }
}

fn is_same(held: Option<&Shader>, edited: &Shader) -> bool {
    held.is_some_and(|held| text(held) == text(edited))
}

fn replace(assets: &mut Assets<Shader>, handle: &Handle<Shader>, shader: Shader) {
    if let Some(mut held) = assets.get_mut(handle) {
        *held = shader;
    }
}

/// What is added imports only what the shader did.
fn edit(shader: &Shader, edits: &[Edit], addition: &str) -> Result<Shader, String> {
    let mut source = text(shader).to_owned();
    for &(old, count, new) in edits {
        if source.matches(old).count() != count {
            return Err(format!("{} is not Bevy 0.19's: `{old}` has changed", shader.path));
        }
        source = source.replace(old, new);
    }
    Ok(Shader { source: Source::Wgsl(format!("{source}\n{addition}").into()), ..shader.clone() })
}

/// In a debug build, naga_oil refuses a module that declares an alias. The library's are of one line each, and no other
/// name holds theirs.
fn without_aliases(wgsl: &str) -> String {
    let (aliases, code): (Vec<_>, Vec<_>) = wgsl.lines().partition(|line| line.starts_with("alias "));
    let pairs =
        aliases.iter().filter_map(|line| line.strip_prefix("alias ")?.split_once(';')?.0.split_once('='));
    pairs.fold(code.join("\n"), |code, (name, meaning)| code.replace(name.trim(), meaning.trim()))
}
