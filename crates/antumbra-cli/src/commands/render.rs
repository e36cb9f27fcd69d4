//! `antumbra render`: one picture.

use std::path::PathBuf;

use antumbra_render::{Renderer, Shot};
use antumbra_scene::Scene;
use antumbra_trace::{Quality, Reference, Tracer};
use anyhow::{Result, ensure};

use crate::{
    args::{SceneArgs, Technique, WrongCall},
    output::{self, PendingFile},
    progress,
};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The PNG file to write, or - for standard output.
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// What the picture shows.
    #[arg(long, value_enum, default_value_t)]
    show: Show,
    /// Ray trace on the CPU instead of using maps.
    #[arg(long)]
    traced: bool,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    technique: Technique,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Show {
    /// The scene with its materials and all its lights.
    #[default]
    Lit,
    /// One light's visibility, as linear grey.
    Visibility,
    /// That against ray tracing: red is too bright, blue too dark. The figures are printed.
    Error,
    /// The light's maps.
    Maps,
    /// Texel density: red where a texel spans several pixels, green where they match, blue where it is finer.
    Partitions,
}

pub fn run(args: &Args) -> Result<()> {
    args.technique.settings()?;
    let is_png = args.output.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("png"));
    ensure!(
        is_png,
        WrongCall(format!("pictures are written as PNG, so {} should end in .png", args.output.display()))
    );
    let needs_maps = !matches!(args.show, Show::Lit | Show::Visibility);
    ensure!(
        !(args.traced && needs_maps),
        WrongCall("--traced uses no maps, so it shows only lit or visibility".into())
    );
    let is_piped = output::is_standard_output(&args.output)?;
    if !is_piped {
        // Only to find a bad path early: a draft that outlived an interrupted render would be litter.
        PendingFile::new(&args.output)?;
    }
    let (scene, shot) = args.scene.load()?;
    let (png, figures) =
        if args.traced { (traced(args.show, &scene, &shot)?, None) } else { mapped(args, &scene, &shot)? };
    if is_piped {
        figures.inspect(|figures| output::report("figures", figures));
        return output::print_bytes(&png);
    }
    PendingFile::new(&args.output)?.finish(&png)?;
    figures.map_or(Ok(()), output::print)
}

/// The true visibility of the shot's light.
pub fn reference(scene: &Scene, shot: &Shot) -> Result<Reference> {
    let (tracer, light) = (Tracer::new(scene), &scene.lights[shot.light]);
    progress::traced(shot.size, |advance| {
        tracer.visibility(&shot.camera, light, shot.size, Quality::default(), advance)
    })
}

fn traced(show: Show, scene: &Scene, shot: &Shot) -> Result<Vec<u8>> {
    if show == Show::Visibility {
        return output::grey_png(shot.size, &reference(scene, shot)?.visibility);
    }
    let tracer = Tracer::new(scene);
    let pixels = progress::traced(shot.size, |advance| {
        tracer.picture(&shot.camera, shot.size, Quality::default(), advance)
    })?;
    output::color_png(shot.size, &pixels)
}

/// The PNG, and any figures to print.
fn mapped(args: &Args, scene: &Scene, shot: &Shot) -> Result<(Vec<u8>, Option<String>)> {
    let shading = args.technique.shading(scene)?;
    let mut renderer = Renderer::new(&super::gpu()?, scene, shading)?;
    let mut picture = |show| {
        renderer.render(scene, &Shot { show, ..shot.clone() })?;
        output::color_png(shot.size, &renderer.read()?)
    };
    let result = match args.show {
        Show::Lit => (picture(antumbra_render::Show::Lit)?, None),
        Show::Maps => (picture(antumbra_render::Show::Maps)?, None),
        Show::Partitions => (picture(antumbra_render::Show::Partitions)?, None),
        Show::Visibility => (output::grey_png(shot.size, &renderer.visibility(scene, shot)?)?, None),
        Show::Error => {
            let (visibility, reference) = (renderer.visibility(scene, shot)?, reference(scene, shot)?);
            let measures = reference.measure(&visibility);
            let figures = format!(
                "error {:.3}%  leak {:.3}%  acne {:.3}%",
                measures.error, measures.leak, measures.acne
            );
            (output::color_png(shot.size, &reference.difference(&visibility))?, Some(figures))
        }
    };
    super::warn_over_budget(&renderer);
    Ok(result)
}
