//! Which of a file's scenes is opened, which way up, which sides it has, and whether it is given a ground.

use std::path::Path;

use antumbra_scene::{Options, Scene, Up, builtin};
use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::WrongCall;
use crate::output;

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct Source {
    /// One of a glTF file's scenes [default: the one that the file names].
    #[arg(id = "chosen_scene", long = "scene", value_name = "NAME|INDEX")]
    pub scene: Option<String>,
    /// The file's axis that points up: z for most files of CAD, robotics and surveying.
    #[arg(long, default_value = "y", ignore_case = true, value_parser = axis())]
    pub up: Up,
    /// Stand the scene on a ground [default: only if it has no camera and no light].
    #[arg(long, overrides_with = "no_ground")]
    pub ground: bool,
    /// Add no ground.
    #[arg(long, overrides_with = "ground")]
    pub no_ground: bool,
    /// Show and cast both sides of every triangle, whatever a glTF file's `doubleSided` says.
    #[arg(long)]
    pub two_sided: bool,
}

fn axis() -> impl TypedValueParser<Value = Up> {
    PossibleValuesParser::new(["y", "z"])
        .map(|name| if name.eq_ignore_ascii_case("z") { Up::Z } else { Up::Y })
}

impl Source {
    /// A file, or else a built-in scene, as it is. Its warnings are reported.
    pub fn open(&self, name: &Path) -> Result<Scene> {
        if let Some(scene) = built_in(name)? {
            let is_as_built = self.scene.is_none() && self.up == Up::Y;
            ensure!(
                is_as_built,
                WrongCall("--scene and --up are for files; a built-in scene has Y up".into())
            );
            return Ok(scene);
        } else if !name.exists() && name.extension().is_none() {
            bail!("{} is neither a file nor a built-in scene\n\n{}", name.display(), built_in_scenes());
        }
        let mut scene =
            match antumbra_scene::load_with(name, &Options { scene: self.scene.clone(), up: self.up }) {
                Err(error) if error.is_unknown_scene() => bail!(WrongCall(error.to_string())),
                loaded => loaded?,
            };
        if self.two_sided {
            scene.make_two_sided();
        }
        scene.warnings.iter().for_each(|warning| output::report("warning", warning));
        if scene.instances.is_empty() && scene.source.scenes.len() > 1 {
            output::report("note", "--scene NAME|INDEX opens another of the file's scenes");
        }
        Ok(scene)
    }

    /// Whether a scene that has just been opened is to be given a ground.
    pub fn adds_ground(&self, scene: &Scene) -> bool {
        self.ground || !self.no_ground && scene.wants_ground()
    }
}

/// The built-in scene that `name` means, unless it is a file's.
fn built_in(name: &Path) -> Result<Option<Scene>, WrongCall> {
    let Some(name) = name.to_str().filter(|_| !name.is_file()) else { return Ok(None) };
    let stem = name.split_once('=').map_or(name, |(stem, _)| stem);
    match (builtin::scene(name), builtin::SIZED.iter().find(|(known, _)| *known == stem)) {
        (None, Some((_, range))) => Err(WrongCall(format!(
            "there is no scene {name}: in {stem}=N, N is a whole number from {} to {}",
            range.start(),
            range.end()
        ))),
        (scene, _) => Ok(scene),
    }
}

/// A list for the help.
pub fn built_in_scenes() -> String {
    let lines: Vec<_> = builtin::NAMES.iter().map(|(name, about)| format!("  {name:10}{about}")).collect();
    let sized = builtin::SIZED.map(|(stem, _)| format!("{stem}=N"));
    format!("Built-in scenes:\n{}\n  In other sizes: {}", lines.join("\n"), sized.join(", "))
}
