//! Which scene, in which pose, from where.

use std::path::{Path, PathBuf};

use antumbra_render::Shot;
use antumbra_scene::{Scene, builtin};
use anyhow::{Result, bail, ensure};

use super::{WrongCall, choose, staging::Staging, values};
use crate::output;

#[derive(Clone, Debug, clap::Args)]
pub struct SceneArgs {
    /// A .gltf, .glb or .obj file, or the name of a built-in scene.
    #[arg(default_value = builtin::NAMES[0].0)]
    pub scene: PathBuf,
    /// The picture's size in pixels.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    pub size: [u32; 2],
    /// Seconds into the animation.
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = values::number(0.0, f32::MAX))]
    pub time: f32,
    /// The animation to play [default: the first].
    #[arg(long, value_name = "NAME|INDEX")]
    pub clip: Option<String>,
    /// The light whose visibility, error, maps or partitions are shown, counted from 0.
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub light: usize,
    #[command(flatten)]
    pub staging: Staging,
}

impl SceneArgs {
    /// The scene, posed, framed and lit, and a lit picture of it.
    pub fn load(&self) -> Result<(Scene, Shot)> {
        let mut scene = open(&self.scene)?;
        let clip = self.clip(&scene)?;
        if self.time > 0.0 && scene.clips().is_empty() {
            output::report("warning", "--time changes nothing, since the scene has no animation");
        }
        scene.pose(clip, self.time);
        let camera = self.staging.apply(&mut scene, self.aspect(), clip)?;
        self.check_light(scene.lights.len())?;
        Ok((scene, Shot { light: self.light, ..Shot::new(camera, self.size) }))
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f32 {
        self.size[0] as f32 / self.size[1] as f32
    }

    /// Checks that the chosen light is one of `count`.
    pub fn check_light(&self, count: usize) -> Result<()> {
        let light = self.light;
        ensure!(
            light < count,
            WrongCall(format!("there is no light {light}: the scene has {count}, counted from 0"))
        );
        Ok(())
    }

    /// The file's name without its folder, or the built-in scene's.
    pub fn name(&self) -> String {
        self.scene.file_name().unwrap_or(self.scene.as_os_str()).to_string_lossy().into_owned()
    }

    /// The index of the chosen clip.
    pub fn clip(&self, scene: &Scene) -> Result<usize> {
        let names = scene.clips().iter().map(|clip| clip.name.as_str());
        Ok(self.clip.as_ref().map_or(Ok(0), |wanted| choose("clip", wanted, names))?)
    }
}

/// A file, or else a built-in scene, as it is. Its warnings are reported.
pub fn open(name: &Path) -> Result<Scene> {
    let built_in = name.to_str().filter(|_| !name.is_file()).and_then(builtin::scene);
    let scene = match built_in {
        Some(scene) => scene,
        None if name.exists() || name.extension().is_some() => antumbra_scene::load(name)?,
        None => bail!("{} is neither a file nor a built-in scene\n\n{}", name.display(), built_in_scenes()),
    };
    scene.warnings.iter().for_each(|warning| output::report("warning", warning));
    Ok(scene)
}

/// A list for the help.
pub fn built_in_scenes() -> String {
    let lines: Vec<_> = builtin::NAMES.iter().map(|(name, about)| format!("  {name:10}{about}")).collect();
    format!(
        "Built-in scenes:\n{}\n  In other sizes: town:triangles=N, field:instances=N, night:lights=N",
        lines.join("\n")
    )
}
