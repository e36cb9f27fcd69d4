//! From text to the [`json`] of a file whose version and extensions are supported.

use serde_json::Value;
use serde_json::error::Category;

use super::json;
use crate::load::budget::Budget;
use crate::load::error::{Result, bail, quoted};

/// The extensions that a file may require: those that are read, then those that change only how surfaces look.
const EXTENSIONS: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_transform",
    "EXT_texture_avif",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_dispersion",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_texture_basisu",
];

pub(super) fn root(text: &str, budget: &Budget) -> Result<json::Root> {
    // Two bytes of text, `{}`, can stand for a whole node.
    budget.bytes.check(text.matches('{').count(), size_of::<json::Node>())?;
    let parsed: serde_json::Result<json::Root> =
        serde_json::from_str(text).or_else(|error| parse_loosely(text, error, budget));
    let error = match parsed {
        Ok(root) => return check_support(&root.asset, &root.extensions_required).map(|()| root),
        Err(error) => error,
    };
    if let Ok(header) = serde_json::from_str::<json::Header>(text) {
        check_support(&header.asset, &header.extensions_required)?;
    }
    match error.classify() {
        Category::Eof => bail!("its JSON is cut short at line {}; copy or export it again", error.line()),
        Category::Data => bail!("it is not valid glTF: {error}"),
        Category::Syntax | Category::Io => bail!("it is not valid JSON: {error}"),
    }
}

/// The slower way, for a file that gave `strict_error` and may only need to be [`tidy`].
fn parse_loosely(
    text: &str,
    strict_error: serde_json::Error,
    budget: &Budget,
) -> serde_json::Result<json::Root> {
    // A value takes at least two bytes of text.
    if !strict_error.is_data() || budget.bytes.check(text.len() / 2, size_of::<Value>()).is_err() {
        return Err(strict_error);
    }
    let Ok(mut value) = serde_json::from_str(text) else { return Err(strict_error) };
    tidy(&mut value);
    // Where both ways meet the same flaw, the strict one knows its line.
    serde_json::from_value(value).map_err(|error| {
        if strict_error.to_string().starts_with(&error.to_string()) { strict_error } else { error }
    })
}

/// Turns `4.0` into `4`, as glTF allows, and drops the `null`s that exporters write for what is absent.
fn tidy(value: &mut Value) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(tidy),
        Value::Object(map) => {
            map.retain(|_, entry| !entry.is_null());
            map.values_mut().for_each(tidy);
        }
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().filter(|&real| f64::from(real as u32) == real) {
                *value = (whole as u32).into();
            }
        }
        _ => {}
    }
}

fn check_support(asset: &json::Asset, required: &[String]) -> Result<()> {
    if asset.version.is_empty() {
        bail!("it is JSON but not glTF: it has no asset.version");
    } else if asset.version.split('.').next() != Some("2") {
        bail!("it is glTF version {}; convert it to 2.0", quoted(&asset.version));
    } else if let Some(least) = asset.min_version.as_deref().filter(|least| !matches!(*least, "2" | "2.0")) {
        bail!("its minVersion is {}, and only glTF 2.0 is supported; export it as 2.0", quoted(least));
    }
    let unknown = required.iter().filter(|name| !EXTENSIONS.contains(&name.as_str()));
    let unknown: Vec<String> = unknown.map(|name| quoted(name)).collect();
    if !unknown.is_empty() {
        bail!("it requires the unsupported extension {}; export it without", unknown.join(" and "));
    }
    Ok(())
}
