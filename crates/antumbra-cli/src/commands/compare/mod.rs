//! `antumbra compare`: techniques against ray tracing, as a table, as JSON and as a page.

pub mod catalogue;
mod crops;
mod page;
mod plot;
mod results;
#[cfg(test)]
mod tests;
mod trials;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use self::{catalogue::Entry, results::Results};
use crate::{
    args::{SceneArgs, WrongCall, values},
    output::{self, PendingFile},
};

const FILES: [&str; 2] = ["index.html", "results.json"];

#[derive(Debug, clap::Args)]
#[command(after_help = catalogue::help())]
pub struct Args {
    /// The folder for index.html and results.json. It is made if it is missing.
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Names between commas, or one quoted technique such as "psm --filter pcf16". May be repeated
    /// [default: all that suit the scene].
    #[arg(long, value_name = "NAMES|FLAGS", allow_hyphen_values = true)]
    technique: Vec<String>,
    /// Texels on a side of one map, for each technique that does not give its own [default: from the
    /// picture's size].
    #[arg(long, value_name = "TEXELS")]
    map_size: Option<u32>,
    /// Frames to time for each technique, after a warm-up.
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Exit with 1 if any technique's error is above this. The report is still written.
    #[arg(long, value_name = "PERCENT", value_parser = values::number(0.0, 100.0))]
    max_error: Option<f32>,
    #[command(flatten)]
    scene: SceneArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let named = args.sized(catalogue::named(&args.technique)?)?;
    check_folder(&args.output)?;
    let (scene, shot) = args.scene.load()?;
    let entries = if named.is_empty() { args.sized(catalogue::suiting(&scene, shot.light))? } else { named };
    let trials = trials::run(&scene, &shot, &entries, args.frames)?;

    let results = Results::new(&args.scene, &trials);
    let contents = [page::write(&results, &scene, &trials)?, serde_json::to_string_pretty(&results)? + "\n"];
    std::fs::create_dir_all(&args.output)
        .with_context(|| format!("cannot make {}", args.output.display()))?;
    for (name, text) in FILES.iter().zip(contents) {
        PendingFile::new(&args.output.join(name))?.finish(text.as_bytes())?;
    }
    output::print(&results)?;
    output::report("report", args.output.join(FILES[0]).display());
    args.max_error.map_or(Ok(()), |limit| results.check(limit))
}

impl Args {
    /// Applies `--map-size`, and refuses what cannot work.
    fn sized(&self, mut entries: Vec<Entry>) -> Result<Vec<Entry>, WrongCall> {
        for Entry { name, technique, .. } in &mut entries {
            technique.map_size = technique.map_size.or(self.map_size);
            technique.settings().map_err(|error| WrongCall(format!("technique {name:?}: {error}")))?;
        }
        Ok(entries)
    }
}

/// Finds a bad path before the long work, and makes nothing that a failure would leave behind.
fn check_folder(folder: &Path) -> Result<()> {
    ensure!(folder != "-", WrongCall("a report is two files, so -o must name a folder, not -".into()));
    if folder.is_dir() {
        return FILES.iter().try_for_each(|name| PendingFile::new(&folder.join(name)).map(drop));
    }
    let nearest = folder.ancestors().find(|path| path.exists()).unwrap_or(Path::new("."));
    ensure!(nearest.is_dir(), "cannot make the folder {}: {} is a file", folder.display(), nearest.display());
    tempfile::tempfile_in(nearest)
        .map(drop)
        .with_context(|| format!("cannot make the folder {}", folder.display()))
}
