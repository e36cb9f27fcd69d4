//! From text to the [`json`] of a file whose version and extensions are supported.

use serde_json::Value;
use serde_json::error::Category;

use super::{json, non_finite};
use crate::load::budget::Budget;
use crate::load::error::{Result, Warnings, bail, quoted};

/// The extensions that are read. Where one holds what is not, such as a KTX2 image, that part gives its own warning.
const READ: &[&str] = &[
    "CESIUM_RTC",
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
];

/// How the names start of the other extensions that change only how surfaces look.
const SHADING: &[&str] = &[
    "ADOBE_materials_",
    "EXT_lights_ies",
    "EXT_lights_image_based",
    "EXT_materials_",
    "KHR_blend",
    "KHR_materials_",
    "KHR_technique_webgl",
    "KHR_techniques_webgl",
    "MSFT_packing_",
    "NV_materials_",
];

pub(super) fn root(text: &str, budget: &Budget, warnings: &mut Warnings) -> Result<json::Root> {
    // Two bytes of text, `{}`, can stand for a whole node.
    budget.bytes.check(text.matches('{').count(), size_of::<json::Node>())?;
    budget.bytes.check(text.matches(',').count(), size_of::<Value>())?;
    let parse = |text: &str| serde_json::from_str(text).or_else(|error| parse_loosely(text, error, budget));
    let mut parsed: serde_json::Result<json::Root> = parse(text);
    let mended = if parsed.is_err() { non_finite::mend(text, warnings) } else { None };
    if let Some(mended) = &mended {
        parsed = parse(mended);
    }
    let error = match parsed {
        Ok(root) => return check_support(&root.asset, &root.extensions_required, warnings).map(|()| root),
        Err(error) => error,
    };
    if let Ok(header) = serde_json::from_str::<json::Header>(mended.as_deref().unwrap_or(text)) {
        check_support(&header.asset, &header.extensions_required, warnings)?;
    }
    match error.classify() {
        Category::Eof => bail!("its JSON is cut short at line {}; copy or export it again", error.line()),
        Category::Data => bail!("it is not valid glTF: {error}"),
        Category::Syntax | Category::Io => bail!("it is not valid JSON: {error}"),
    }
}

/// The slower way, for a file that gave `strict_error` and may only need to be [`json::tidy`].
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
    json::tidy(&mut value);
    // Where both ways meet the same flaw, the strict one knows its line.
    serde_json::from_value(value).map_err(|error| {
        if strict_error.to_string().starts_with(&error.to_string()) { strict_error } else { error }
    })
}

fn check_support(asset: &json::Asset, required: &[String], warnings: &mut Warnings) -> Result<()> {
    if asset.version.is_empty() {
        bail!("it is JSON but not glTF: it has no asset.version");
    } else if asset.version.split('.').next() != Some("2") {
        bail!("it is glTF version {}; convert it to 2.0", quoted(&asset.version));
    } else if let Some(least) = asset.min_version.as_deref().filter(|least| !matches!(*least, "2" | "2.0")) {
        bail!("its minVersion is {}, and only glTF 2.0 is supported; export it as 2.0", quoted(least));
    }
    let unread = required.iter().filter(|name| !READ.contains(&name.as_str()));
    let (shading, unknown): (Vec<_>, Vec<_>) =
        unread.partition(|name| SHADING.iter().any(|start| name.starts_with(start)));
    let listed = |names: &[&String]| names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(" and ");
    if !unknown.is_empty() {
        bail!("it requires the unsupported extension {}; export it without", listed(&unknown));
    } else if !shading.is_empty() {
        warnings
            .add(format!("the required extension {} is skipped: it changes only shading", listed(&shading)));
    }
    Ok(())
}
