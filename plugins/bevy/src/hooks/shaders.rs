//! Turns Bevy's shadow lookups into Antumbra's, by editing three of its shaders in place.
//!
//! It relies on the shaders' asset paths and on the pieces of text named below. If one is missing, nothing is edited.
//! Forward, deferred and custom materials all import the first, and Bevy compiles them again when it changes.

use bevy::{asset::LoadState, prelude::*, shader::Source};

use crate::{
    area_lights::AreaLights,
    version::{self, BEVY, CONDITIONS, RECT_RANGE, SHADER_EXTENSION, SHADOWS_MODULE},
};

/// A piece of text, how often Bevy's shader holds it, and what takes its place.
type Edit = (&'static str, usize, &'static str);

/// Their paths in `bevy_pbr`, with no extension.
const FILES: [&str; 3] = ["render/shadows", "render/pbr_functions", "volumetric_fog/volumetric_fog"];

/// Bevy's lookups stay under other names, as does everything else that the module exports.
const SHADOWS_EDITS: &[Edit] = &[
    ("fn fetch_point_shadow(", 1, "fn bevys_point_shadow("),
    ("fn fetch_spot_shadow(", 1, "fn bevys_spot_shadow("),
    ("fn fetch_directional_shadow(", 1, "fn bevys_directional_shadow("),
];

/// Light takes the colour of glass. Distance fog asks with the way to the eye, which is no surface's normal. What
/// draws only depth needs no lighting.
const LIGHTING_EDITS: &[Edit] = &[
    ("light_contrib * shadow;", 3, "light_contrib * shadow * shadows::antumbra_take_tint();"),
    (
        "fetch_directional_shadow(i, fragment_world_position",
        1,
        "antumbra_sun_in_haze(i, fragment_world_position",
    ),
    (
        "var output_color: vec4<f32> = in.material.base_color;",
        1,
        "var output_color = in.material.base_color;\n    if shadows::antumbra_is_depth_only() { return output_color; }",
    ),
];

/// `SURFACE` and `RANGE` are filled in.
const RECT_EDITS: &[Edit] = &[(
    "direct_light += light_contrib;",
    1,
    "direct_light += light_contrib * shadows::antumbra_rect_shadow(RANGE, SURFACE);",
)];
const SKY_EDITS: &[Edit] = &[
    (
        "let diffuse_occlusion = in.diffuse_occlusion;",
        1,
        "let of_sky = shadows::antumbra_sky_shadow(SURFACE);\n    let diffuse_occlusion = in.diffuse_occlusion * of_sky;",
    ),
    (
        "let specular_occlusion = in.specular_occlusion;",
        1,
        "let specular_occlusion = in.specular_occlusion * of_sky;",
    ),
];
const SURFACE: &str =
    "(in.flags & MESH_FLAGS_SHADOW_RECEIVER_BIT) != 0u, in.world_position, in.world_normal, in.frag_coord";

/// Volumetric fog has lookups of its own.
const FOG_EDITS: &[Edit] = &[
    (
        "sample_shadow_map_hardware(light_local.xy",
        1,
        "antumbra_sun_in_fog(light_index, P_world, light_local.xy",
    ),
    ("= fetch_point_shadow_without_normal(", 1, "= antumbra_point_in_fog("),
    ("= fetch_spot_shadow_without_normal(", 1, "= antumbra_spot_in_fog("),
];

#[derive(Resource)]
pub(crate) struct Shaders {
    handles: [Handle<Shader>; FILES.len()],
    patch: Option<Patch>,
}

/// What the shaders are to call.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    /// The library's.
    pub wgsl: &'a str,
    /// Whether every camera's depth is resolved, and not only that of those with a prepass.
    pub draws_depth: bool,
    /// Whether some light or camera keeps Bevy's shadows.
    pub is_shared: bool,
    pub area_lights: AreaLights,
}

impl Lookup<'_> {
    /// Of each of the [`FILES`].
    fn edits(self) -> [Vec<Edit>; FILES.len()] {
        let if_used = |is_used: bool, edits| if is_used { edits } else { &[][..] };
        let AreaLights { has_rect, has_sky } = self.area_lights;
        let lighting = [LIGHTING_EDITS, if_used(has_rect, RECT_EDITS), if_used(has_sky, SKY_EDITS)];
        [SHADOWS_EDITS.to_vec(), lighting.concat(), FOG_EDITS.to_vec()]
    }

    /// What is appended to each of the [`FILES`].
    fn additions(self) -> [String; FILES.len()] {
        let lookups = if self.is_shared {
            include_str!("lookup/shared.wgsl")
        } else {
            include_str!("lookup/alone.wgsl")
        };
        let in_depth = if self.draws_depth { "ANTUMBRA_IN_DEPTH" } else { "ANTUMBRA_IN_PREPASS" };
        let ours = [
            include_str!("lookup/fetch.wgsl"),
            include_str!("lookup/filtered.wgsl"),
            include_str!("lookup/area.wgsl"),
            lookups,
            &CONDITIONS.replace("ANTUMBRA_IN_DEPTH", in_depth),
            &without_aliases(self.wgsl),
        ];
        [ours.join("\n"), String::new(), include_str!("lookup/fog.wgsl").replace("SHADOWS", SHADOWS_MODULE)]
    }
}

struct Patch {
    lookup: (String, bool, bool, AreaLights),
    originals: Vec<Shader>,
    edited: Vec<Shader>,
}

impl FromWorld for Shaders {
    fn from_world(world: &mut World) -> Self {
        let load = |path| {
            world.resource::<AssetServer>().load(format!("embedded://bevy_pbr/{path}.{SHADER_EXTENSION}"))
        };
        Self { handles: FILES.map(load), patch: None }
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
    pub fn patch(world: &mut World, lookup: Lookup) -> Result<(), String> {
        let Lookup { wgsl, draws_depth, is_shared, area_lights } = lookup;
        let (this, assets) = (world.resource::<Self>(), world.resource::<Assets<Shader>>());
        if let Some(patch) = &this.patch
            && (&*patch.lookup.0, patch.lookup.1, patch.lookup.2, patch.lookup.3)
                == (wgsl, draws_depth, is_shared, area_lights)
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
            let files = originals.iter().zip(lookup.edits()).zip(lookup.additions());
            let edited = files.map(|((shader, edits), addition)| edit(shader, &edits, &addition));
            let edited = edited.collect::<Result<Vec<_>, _>>()?;
            for (handle, shader) in this.handles.iter().zip(&edited) {
                replace(&mut assets, handle, shader.clone());
            }
            this.patch = Some(Patch {
                lookup: (wgsl.to_owned(), draws_depth, is_shared, area_lights),
                originals,
                edited,
            });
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
    if matches!(shader.source, Source::SpirV(_)) { "" } else { shader.source.as_str() }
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
            return Err(format!("{} is not Bevy {BEVY}'s: `{old}` has changed", shader.path));
        }
        source = source.replace(old, &new.replace("SURFACE", SURFACE).replace("RANGE", RECT_RANGE));
    }
    Ok(Shader { source: version::shader_source(format!("{source}\n{addition}")), ..shader.clone() })
}

/// In a debug build, naga_oil refuses a module that declares an alias. The library's are of one line each, and no other
/// name holds theirs.
fn without_aliases(wgsl: &str) -> String {
    let (aliases, code): (Vec<_>, Vec<_>) = wgsl.lines().partition(|line| line.starts_with("alias "));
    let pairs =
        aliases.iter().filter_map(|line| line.strip_prefix("alias ")?.split_once(';')?.0.split_once('='));
    pairs.fold(code.join("\n"), |code, (name, meaning)| code.replace(name.trim(), meaning.trim()))
}
