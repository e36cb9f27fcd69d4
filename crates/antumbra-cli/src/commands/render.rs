//! `antumbra render`: one picture.

use std::path::PathBuf;

use antumbra::Filter;
use antumbra_render::{Renderer, Shot};
use antumbra_scene::Scene;
use antumbra_trace::{Measures, Quality, Reference, Tracer};
use anyhow::{Context, Result, ensure};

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
    /// Leave the background clear, and show the ground only by the shadows on it.
    #[arg(long, conflicts_with_all = ["traced", "show", "no_ground"])]
    catcher: bool,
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
    /// The same for red, green and blue, which differ behind glass.
    VisibilityRgb,
    /// Visibility against ray tracing: red is too bright, blue too dark. The figures are printed.
    Error,
    /// The light's maps.
    Maps,
    /// Texel density: red where a texel spans several pixels, green where they match, blue where it is finer.
    Partitions,
    /// Orange where the exact filter tested triangles. Their share of the pixels is printed.
    Rays,
}

pub fn run(args: &Args) -> Result<()> {
    args.technique.settings()?;
    let is_png = args.output.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("png"));
    ensure!(
        is_png,
        WrongCall(format!("pictures are written as PNG, so {} should end in .png", args.output.display()))
    );
    let needs_maps = !matches!(args.show, Show::Lit | Show::Visibility | Show::VisibilityRgb);
    ensure!(
        !(args.traced && needs_maps),
        WrongCall("--traced uses no maps, so it shows only lit, visibility or visibility-rgb".into())
    );
    ensure!(
        args.show != Show::Rays || args.technique.filter == Filter::Exact,
        WrongCall("--show rays needs --filter exact, since no other filter tests triangles".into())
    );
    let is_piped = output::is_standard_output(&args.output)?;
    if !is_piped {
        // Only to find a bad path early: a draft that outlived an interrupted render would be litter.
        PendingFile::new(&args.output)?;
    }
    let (scene, shot) = if args.catcher { with_catcher(&args.scene)? } else { args.scene.load()? };
    let (png, figures) =
        if args.traced { (traced(args.show, &scene, &shot)?, None) } else { mapped(args, &scene, &shot)? };
    if is_piped {
        figures.inspect(|figures| output::report("figures", figures));
        return output::print_bytes(&png);
    }
    PendingFile::new(&args.output)?.finish(&png)?;
    figures.map_or(Ok(()), output::print)
}

/// A scene that has no ground is given one.
fn with_catcher(args: &SceneArgs) -> Result<(Scene, Shot)> {
    // A table's top is flat too.
    let has_ground = |scene: &Scene| {
        scene.ground().is_some_and(|flat| scene.instance_bounds()[flat].max.y < scene.bounds().center().y)
    };
    let (mut scene, shot) = args.load_with(|scene| args.source.ground || !has_ground(scene))?;
    let ground = scene.ground().context("the scene has no level ground to catch the shadows")?;
    // Other instances of its mesh must stay visible.
    scene.meshes.push(scene.meshes[scene.instances[ground].mesh].clone());
    scene.instances[ground].mesh = scene.meshes.len() - 1;
    let catcher = Some(scene.instances[ground].mesh);
    Ok((scene, Shot { catcher, ..shot }))
}

/// The true visibility of the shot's light, in red, green and blue.
pub fn references(scene: &Scene, shot: &Shot) -> Result<[Reference; 3]> {
    let (tracer, light) = (Tracer::new(scene), &scene.lights[shot.light]);
    progress::traced(shot.size, |advance| {
        tracer.visibility_rgb(&shot.camera, light, shot.size, Quality::for_light(light), advance)
    })
}

/// Those as a picture.
pub fn true_colors(references: &[Reference; 3]) -> Vec<[u8; 4]> {
    output::linear_pixels(references.each_ref().map(|reference| &reference.visibility[..]))
}

fn traced(show: Show, scene: &Scene, shot: &Shot) -> Result<Vec<u8>> {
    let pixels = match show {
        Show::Visibility => {
            return output::grey_png(shot.size, &Reference::mean(&references(scene, shot)?).visibility);
        }
        Show::VisibilityRgb => true_colors(&references(scene, shot)?),
        _ => {
            let tracer = Tracer::new(scene);
            progress::traced(shot.size, |advance| {
                tracer.picture(&shot.camera, shot.size, Quality::default(), advance)
            })?
        }
    };
    output::color_png(shot.size, &pixels)
}

/// The PNG, and any figures to print.
fn mapped(args: &Args, scene: &Scene, shot: &Shot) -> Result<(Vec<u8>, Option<String>)> {
    let shading = args.technique.shading(scene)?;
    let mut renderer = Renderer::new(&super::gpu()?, scene, shading)?;
    let mut picture = |show| {
        renderer.render(scene, &Shot { show, ..shot.clone() })?;
        if args.catcher {
            output::clear_png(shot.size, &renderer.read()?)
        } else {
            output::color_png(shot.size, &renderer.read()?)
        }
    };
    let result = match args.show {
        Show::Lit => (picture(antumbra_render::Show::Lit)?, None),
        Show::VisibilityRgb => (picture(antumbra_render::Show::VisibilityRgb)?, None),
        Show::Maps => (picture(antumbra_render::Show::Maps)?, None),
        Show::Partitions => (picture(antumbra_render::Show::Partitions)?, None),
        Show::Visibility => (output::grey_png(shot.size, &renderer.visibility(scene, shot)?)?, None),
        Show::Rays => {
            let figures =
                format!("{:.1}% of the pixels tested triangles", 100.0 * renderer.ray_share(scene, shot)?);
            (output::color_png(shot.size, &renderer.read()?)?, Some(figures))
        }
        Show::Error => {
            let (visibility, references) = (renderer.visibility(scene, shot)?, references(scene, shot)?);
            let reference = Reference::mean(&references);
            let measures = reference.measure(&visibility);
            let mut figures = format!(
                "error {:.3}%  leak {:.3}%  acne {:.3}%",
                measures.error, measures.leak, measures.acne
            );
            if scene.has_glass() {
                let worst = Measures::of_worst_channel(&references, &renderer.visibility_rgb(scene, shot)?);
                figures += &format!("  colour {:.3}%", worst.error);
            }
            (output::color_png(shot.size, &reference.difference(&visibility))?, Some(figures))
        }
    };
    super::report_shortfalls(&renderer)?;
    Ok(result)
}
