//! Scenes from files. The content decides the format; the extension is ignored.

mod budget;
mod choice;
mod error;
mod files;
mod format;
mod gltf;
mod losses;
mod obj;
mod picture;
mod ply;
mod polygons;
mod statement;
mod stl;
mod text;

use std::path::Path;

use budget::{Budget, check_range};
pub use error::Error;
use error::{Failure, Warnings};
use format::Format;

use crate::{Bounds, Scene, Up};

/// What to take from a file, and how.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The name or index of one of a glTF file's scenes; by default, the one that the file names.
    pub scene: Option<String>,
    /// The file's axis that points up. The scene's is always +Y.
    pub up: Up,
}

/// Loads a glTF, GLB, OBJ, STL or PLY file, in its rest pose with skins and default morph weights applied.
///
/// What the scene can do without, such as a texture or a flawed face, is left out and noted in
/// [`Scene::warnings`]. Only regular files are read, and the network is never used. A model that is far from zero,
/// as in survey coordinates, is moved there to keep its shape: [`Scene::source`] says how.
///
/// # Errors
///
/// If the file or its geometry is missing or cut short, has flaws that leave no triangle, needs a feature that is
/// not supported, or passes one of the [`limits`](crate::limits).
pub fn load(path: &Path) -> Result<Scene, Error> {
    load_with(path, &Options::default())
}

/// Like [`load`], with a choice of scene and of the axis that is up.
///
/// # Errors
///
/// As for [`load`], and if the file has no such scene.
pub fn load_with(path: &Path, options: &Options) -> Result<Scene, Error> {
    read_scene(path, options).map_err(|failure| Error::new(path, failure))
}

fn read_scene(path: &Path, options: &Options) -> Result<Scene, Failure> {
    let (budget, mut warnings) = (Budget::default(), Warnings::default());
    let bytes = files::read(path, &budget)?;
    let (format, folder, up) = (Format::of(&bytes)?, files::folder_of(path), options.up);
    if let Some(wanted) = &options.scene
        && !matches!(format, Format::Glb | Format::Gltf(_))
    {
        choice::find(wanted, &[])?;
    }

    let mut scene = match format {
        Format::Glb => {
            let (json, binary) = gltf::split_glb(&bytes)?;
            gltf::read(&text::decode(json), binary, folder, options, &budget, &mut warnings)?
        }
        Format::Gltf(text) => gltf::read(&text, None, folder, options, &budget, &mut warnings)?,
        Format::Obj(text) => obj::read(&text, folder, up, &budget, &mut warnings)?,
        Format::BinaryStl => stl::read_binary(&bytes, up, &budget, &mut warnings)?,
        Format::TextStl(text) => stl::read_text(&text, up, &budget, &mut warnings)?,
        Format::Ply(file) => ply::read(&file, folder, up, &budget, &mut warnings)?,
    };

    let (names, shown) = (&scene.source.scenes, scene.source.scene);
    if let Some(cause) = warnings.first_loss.take().filter(|_| scene.instances.is_empty()) {
        return Err(cause.into());
    } else if scene.instances.is_empty() && names.len() > 1 {
        let others = choice::listed(names, (0..names.len()).filter(|&index| index != shown));
        warnings.add(format!("scene {shown} has no triangles; the file also has scene {others}"));
    } else if scene.instances.is_empty() {
        warnings.add("the scene has no triangles");
    } else {
        let bounds = scene.instance_bounds().into_iter().fold(Bounds::EMPTY, Bounds::union);
        check_range([bounds.min.to_array(), bounds.max.to_array()].as_flattened(), "a world position")?;
    }
    scene.warnings = warnings.into_list();
    Ok(scene)
}
