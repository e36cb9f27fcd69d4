//! Scenes from files. The content decides the format; the extension is ignored.

mod budget;
mod error;
mod files;
mod format;
mod gltf;
mod obj;
mod picture;
mod text;

use std::path::Path;

use budget::{Budget, check_range};
pub use error::Error;
use error::{Result, Warnings};
use format::Format;

use crate::Scene;

/// Loads a glTF, GLB or OBJ file, in its rest pose with skins and default morph weights applied.
///
/// What the scene can do without, such as a texture, is left out and noted in [`Scene::warnings`]. Only regular
/// files are read, and the network is never used.
///
/// # Errors
///
/// If the file or its geometry is missing or broken, needs a feature that is not supported, or passes one of the
/// [`limits`](crate::limits).
pub fn load(path: &Path) -> std::result::Result<Scene, Error> {
    read_scene(path).map_err(|cause| Error::new(path, cause))
}

fn read_scene(path: &Path) -> Result<Scene> {
    let (budget, mut warnings) = (Budget::default(), Warnings::default());
    let bytes = files::read(path, &budget)?;
    let folder = files::folder_of(path);

    let mut scene = match Format::of(&bytes)? {
        Format::Glb => {
            let (json, binary) = gltf::split_glb(&bytes)?;
            gltf::read(&text::decode(json), binary, folder, &budget, &mut warnings)?
        }
        Format::Gltf(text) => gltf::read(&text, None, folder, &budget, &mut warnings)?,
        Format::Obj(text) => obj::read(&text, folder, &budget, &mut warnings)?,
    };

    if scene.instances.is_empty() {
        warnings.add("the scene has no triangles");
    } else {
        let bounds = scene.bounds();
        check_range([bounds.min.to_array(), bounds.max.to_array()].as_flattened(), "a world position")?;
    }
    scene.warnings = warnings.into_list();
    Ok(scene)
}
