//! Which scene, in which pose, from where.

use std::path::PathBuf;

use antumbra_render::Shot;
use antumbra_scene::{Camera, Scene, builtin};
use anyhow::{Result, ensure};

use super::{
    Source, WrongCall, choose,
    staging::{Extent, Staging},
    values,
};
use crate::output;

#[derive(Clone, Debug, clap::Args)]
pub struct SceneArgs {
    /// A .gltf, .glb, .obj, .stl or .ply file, or the name of a built-in scene.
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
    /// The light whose visibility, error, maps, partitions or rays are shown, counted from 0.
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub light: usize,
    /// The most frames for one picture, over which a sky is refined [default: until nothing changes].
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub settle: Option<u32>,
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub staging: Staging,
}

impl SceneArgs {
    /// The scene, posed, framed and lit, and a lit picture of it.
    pub fn load(&self) -> Result<(Scene, Shot)> {
        self.load_with(|scene| self.source.adds_ground(scene))
    }

    /// The same, with a ground if `adds_ground` says so.
    pub fn load_with(&self, adds_ground: impl Fn(&Scene) -> bool) -> Result<(Scene, Shot)> {
        let mut scene = self.source.open(&self.scene)?;
        let clip = self.clip(&scene)?;
        if self.time > 0.0 && scene.clips().is_empty() {
            output::report("warning", "--time changes nothing, since the scene has no animation");
        }
        scene.pose(clip, self.time);
        let ground = adds_ground(&scene);
        let (extent, camera) = self.stage(&mut scene, clip, ground)?;
        self.staging.light(&mut scene.lights, extent);
        self.check_light(scene.lights.len())?;
        Ok((
            scene,
            Shot {
                light: self.light,
                settle: self.settle.unwrap_or(u32::MAX),
                ..Shot::new(camera, self.size)
            },
        ))
    }

    /// Gives a posed scene what it lacks, and places the camera. If that shows nothing of it, a warning says why.
    pub fn stage(&self, scene: &mut Scene, clip: usize, ground: bool) -> Result<(Extent, Camera)> {
        let own = scene.instances.len();
        let extent = self.staging.complete(scene, self.aspect(), clip, ground);
        let camera = self.staging.place(&scene.cameras, extent, self.aspect())?;
        // The loader has already spoken of a scene with no triangles.
        if let Some(why) = scene.why_unseen(own, &camera, self.size).filter(|_| own > 0) {
            let warning = format!("the picture shows nothing of the scene: {why}");
            output::report("warning", &warning);
            scene.warnings.push(warning);
        }
        Ok((extent, camera))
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
