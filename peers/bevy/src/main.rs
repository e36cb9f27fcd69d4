//! Prints one row of a Markdown table: Antumbra's error, time and memory beside Bevy's, on one scene; and
//! then Bevy's with the plug-in.

mod engine;
#[path = "../../../plugins/bevy/tests/pictures/headless.rs"]
mod headless;
mod ours;
mod spawn;

use std::path::PathBuf;

use antumbra_scene::{LightKind, Scene, builtin};
use antumbra_trace::{Quality, Tracer};
use anyhow::{Context, Result};
use clap::Parser;

use crate::{engine::Engine, ours::Ours};

const SIZE: [u32; 2] = [1280, 720];
const FRAMES: usize = 7;

#[derive(Parser)]
struct Args {
    /// The `antumbra` binary.
    antumbra: PathBuf,
    /// A scene file, or the name of a built-in scene.
    scene: String,
    /// Turns that each program takes.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
}

/// One turn's medians, in milliseconds.
#[derive(Clone, Copy)]
struct Times {
    frame: f64,
    shadow: f64,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let mut scene =
        builtin::scene(&args.scene).map_or_else(|| antumbra_scene::load(args.scene.as_ref()), Ok)?;
    scene.pose(0, 0.0);
    scene.stage(SIZE[0] as f32 / SIZE[1] as f32);
    let casts_in_bevy = |kind| !matches!(kind, LightKind::Rect { .. } | LightKind::Sky);
    anyhow::ensure!(
        scene.lights.iter().all(|light| casts_in_bevy(light.kind)),
        "{} has a rectangle or a sky, from which Bevy casts no shadow to compare",
        args.scene
    );
    let ours = Ours { binary: &args.antumbra, scene: &args.scene };
    let (mut engine, mut plugged) = (Engine::plain(&scene), Engine::with_plugin(&scene));

    let mut bytes = 0;
    let mut turns = Vec::new();
    for _ in 0..args.rounds {
        let (times, held) = ours.bench()?;
        bytes = held;
        turns.push([times, engine.time()?]);
    }
    let [our_times, times] = [0, 1].map(|side| Times {
        frame: median(turns.iter().map(|turn| turn[side].frame).collect()),
        shadow: median(turns.iter().map(|turn| turn[side].shadow).collect()),
    });

    let (camera, light) = (&scene.cameras[0], &scene.lights[0]);
    let truth = Tracer::new(&scene)
        .visibility(camera, light, SIZE, Quality::default(), &|_| true)
        .context("tracing stopped")?;
    let [fresh, still] = plugged.frame_ratios(&mut engine, FRAMES * usize::from(args.rounds))?;
    let [our_error, error, plugin_error] = [ours.visibility()?, engine.visibility()?, plugged.visibility()?]
        .map(|mask| truth.measure(&mask).error);
    println!(
        "| `{}` | {our_error:.2} / {error:.2} | {:.0} / {:.0} | {:.2} | {:.2} | {} / {} | {plugin_error:.2} | {fresh:.2} / {still:.2} |",
        args.scene,
        our_times.shadow,
        times.shadow,
        our_times.shadow / times.shadow,
        our_times.frame / times.frame,
        bytes >> 20,
        map_mebibytes(&scene),
    );
    Ok(())
}

/// What Bevy's maps take at its default sizes: four cascades or a spot of 2048², and six faces of 1024².
fn map_mebibytes(scene: &Scene) -> u64 {
    let of_light = |light: &antumbra_scene::Light| match light.kind {
        LightKind::Sun => 64,
        LightKind::Point => 24,
        LightKind::Spot { .. } => 16,
        LightKind::Rect { .. } | LightKind::Sky => 0,
    };
    scene.lights.iter().map(of_light).sum()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
