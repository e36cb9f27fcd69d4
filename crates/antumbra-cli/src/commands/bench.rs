//! `antumbra bench`: frame times, and the counts that carry over to other GPUs.

use std::{collections::BTreeMap, fmt};

use antumbra::{Filter, GpuWork};
use antumbra_render::Renderer;
use anyhow::Result;

use crate::{
    args::{SceneArgs, Technique},
    motion::Motion,
    output, progress,
    timing::{Stopwatch, Times, typical},
};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Frames to time, after a warm-up.
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// What changes between frames.
    #[arg(long, value_enum, default_value_t)]
    motion: Motion,
    /// Print one JSON object.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    technique: Technique,
}

/// Every figure that varies is the [`typical`] one over the frames.
#[derive(Debug, serde::Serialize)]
struct Report {
    adapter: String,
    #[serde(flatten)]
    times: Times,
    shadow_bytes: u64,
    /// Empty on a device without timestamps.
    passes_ms: BTreeMap<&'static str, f64>,
    triangles: u64,
    draws: u64,
    draws_issued: u64,
    texels: u64,
    maps_drawn: u64,
    maps: u32,
    map_size: u32,
    lights: u32,
    resolution: f32,
    /// Where the exact filter took the maps' answer.
    unfinished_pixels: u64,
    /// Only for the exact filter.
    #[serde(skip_serializing_if = "Option::is_none")]
    ray_share: Option<f64>,
}

pub fn run(args: &Args) -> Result<()> {
    args.technique.settings()?;
    let (scene, shot) = args.scene.load()?;
    let mut shading = args.technique.shading(&scene)?;
    shading.settings = shading.settings.map(|settings| settings.timestamps(true));
    let gpu = super::gpu()?;
    let mut renderer = Renderer::new(&gpu, &scene, shading)?;
    let bar = progress::bar("timing", args.frames.into());
    let mut work = Vec::new();
    let times = Stopwatch::new(&gpu, &scene, &shot, &renderer)?.time(
        &mut renderer,
        args.motion,
        args.frames,
        |renderer| {
            bar.inc(1);
            work.push(renderer.work()?);
            Ok(())
        },
    )?;
    drop(bar);
    super::report_shortfalls(&renderer)?;

    let count = |of: fn(&GpuWork) -> u64| {
        typical(args.motion, work.iter().map(|work| of(work) as f64).collect()) as u64
    };
    let mut passes: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &(name, milliseconds) in work.iter().flat_map(|work| &work.milliseconds) {
        passes.entry(name).or_default().push(milliseconds);
    }
    let statistics = renderer.statistics().unwrap_or_default();
    let report = Report {
        adapter: gpu.describe(),
        times,
        shadow_bytes: renderer.shadow_bytes(),
        passes_ms: passes.into_iter().map(|(name, times)| (name, typical(args.motion, times))).collect(),
        triangles: count(|work| work.triangles),
        draws: count(|work| work.draws),
        draws_issued: count(|work| work.draws_issued),
        texels: count(|work| work.texels),
        maps_drawn: count(|work| work.maps),
        maps: statistics.maps,
        map_size: statistics.largest_map,
        lights: statistics.lights,
        resolution: statistics.resolution,
        unfinished_pixels: count(|work| work.unfinished_pixels),
        ray_share: (args.technique.filter == Filter::Exact)
            .then(|| renderer.ray_share(&scene, &shot))
            .transpose()?,
    };
    if args.json { output::print(serde_json::to_string(&report)?) } else { output::print(report) }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { triangles, draws, texels, maps_drawn, maps, map_size, lights, .. } = self;
        writeln!(out, "adapter     {}", self.adapter)?;
        writeln!(
            out,
            "frame       {:.2} ms; the worst, {:.2} ms",
            self.times.frame_ms, self.times.worst_frame_ms
        )?;
        writeln!(out, "unshadowed  {:.2} ms", self.times.unshadowed_ms)?;
        writeln!(out, "shadows     {:.2} ms", self.times.shadow_ms)?;
        for (name, milliseconds) in &self.passes_ms {
            writeln!(out, "  {name:10}{milliseconds:.2} ms")?;
        }
        writeln!(out, "cpu         {:.2} ms, for {} draws issued", self.times.cpu_ms, self.draws_issued)?;
        writeln!(out, "memory      {:.1} MiB", output::mebibytes(self.shadow_bytes))?;
        writeln!(out, "maps        {maps}, up to {map_size} texels a side; lights in view: {lights}")?;
        if let Some(share) = self.ray_share {
            writeln!(out, "rays        {:.1}% of the pixels tested triangles", 100.0 * share)?;
        }
        write!(out, "drawn       {maps_drawn} maps, {draws} draws, {triangles} triangles, {texels} texels")
    }
}
