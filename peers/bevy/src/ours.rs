//! Antumbra's side, through its command line with no technique flags.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::{FRAMES, SIZE, Times};

pub struct Ours<'a> {
    pub binary: &'a Path,
    pub scene: &'a str,
}

impl Ours<'_> {
    fn run(&self, verb: &str, finish: impl FnOnce(&mut Command) -> &mut Command) -> Result<Vec<u8>> {
        let mut command = Command::new(self.binary);
        command.args([verb, self.scene, "--size", &format!("{}x{}", SIZE[0], SIZE[1])]);
        let output =
            finish(&mut command).output().with_context(|| format!("cannot run {}", self.binary.display()))?;
        ensure!(
            output.status.success(),
            "antumbra {verb} failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(output.stdout)
    }

    /// The times, and the bytes that the shadows hold.
    pub fn bench(&self) -> Result<(Times, u64)> {
        let report: serde_json::Value = serde_json::from_slice(
            &self.run("bench", |command| command.args(["--json", "--frames", &FRAMES.to_string()]))?,
        )?;
        let number = |key: &str| report[key].as_f64().with_context(|| format!("the benchmark gave no {key}"));
        Ok((
            Times { frame: number("frame_ms")?, shadow: number("shadow_ms")? },
            number("shadow_bytes")? as u64,
        ))
    }

    /// The first light's.
    pub fn visibility(&self) -> Result<Vec<f32>> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("visibility.png");
        self.run("render", |command| command.args(["--show", "visibility", "-o"]).arg(&path))?;
        Ok(image::open(&path)?.to_luma8().iter().map(|&grey| f32::from(grey) / 255.0).collect())
    }
}
