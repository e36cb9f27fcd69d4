//! Takes the window's settings and picture elsewhere.

use std::path::{Path, PathBuf};

use antumbra_scene::Up;
use anyhow::{Context, Result};
use clap::ValueEnum;
use glam::DVec3;

use super::{
    document::Subject,
    navigation::Orbit,
    painter::{Job, Picture},
};
use crate::{
    args::{Flags, Technique, values},
    commands::render::Show,
    output::{self, PendingFile},
};

/// The call of `antumbra render` that draws the job's picture with `technique`.
pub fn command(job: &Job, technique: &Technique) -> String {
    let Subject { document, setup, size: [width, height] } = &job.subject;
    let scene = document.args.scene.to_string_lossy();
    let scene = if scene.starts_with('-') { format!("./{scene}") } else { scene.into_owned() };
    let mut flags = Flags(["antumbra", "render", &scene, "-o", "picture.png"].map(String::from).into());
    flags.each("size", [format!("{width}x{height}")]);
    let show = job.show.to_possible_value().filter(|_| job.show != Show::default());
    flags.each("show", show.as_ref().map(|show| show.get_name()));
    let source = &document.args.source;
    flags.each("scene", &source.scene);
    flags.each("up", (source.up == Up::Z).then_some("z"));
    flags.switch("ground", source.ground);
    flags.switch("no-ground", source.no_ground);
    flags.switch("two-sided", source.two_sided);
    flags.changed("light", setup.light);
    flags.changed("time", setup.time);
    flags.changed("clip", setup.clip);

    let staging = &setup.staging;
    let point = |DVec3 { x, y, z }: DVec3| format!("{x},{y},{z}");
    flags.each("camera", &staging.camera);
    // `render` would frame the scene anew for this size, or move the camera with the clip. The window did neither.
    let would_move = document.is_framed || !document.scene.clips().is_empty();
    let pinned = would_move.then(|| Orbit::of(document, setup));
    let space = document.extent.space;
    flags.each("eye", pinned.map(|orbit| space.to_file(orbit.eye)).or(staging.eye).map(point));
    flags.each("target", pinned.map(|orbit| space.to_file(orbit.target)).or(staging.target).map(point));
    flags.each("fov", staging.fov);
    let sun = staging.sun.map(values::sun_angles);
    flags.each("sun", sun.map(|[azimuth, elevation]| format!("{azimuth:.3},{elevation:.3}")));
    let lamp = |&(place, range): &(DVec3, Option<f32>)| {
        range.map_or(point(place), |range| format!("{},{range}", point(place)))
    };
    flags.each("lamp", staging.lamp.iter().map(lamp));
    let spot = |&(place, target, angle): &(DVec3, DVec3, f32)| {
        format!("{}:{}:{:.3}", point(place), point(target), angle.to_degrees())
    };
    flags.each("spot", staging.spot.iter().map(spot));
    let rect = |&(place, target, sides): &(DVec3, DVec3, glam::Vec2)| {
        format!("{}:{}:{}x{}", point(place), point(target), sides.x, sides.y)
    };
    flags.each("rect", staging.rect.iter().map(rect));
    flags.switch("sky", staging.sky);
    flags.each("settle", document.args.settle);
    flags.each("sun-angle", staging.sun_angle);
    flags.each("light-radius", staging.light_radius);
    flags.0.extend(technique.flags().0);
    flags.to_string()
}

/// A sentence on what [`command`] had no flag for, or nothing.
pub fn omissions(job: &Job) -> String {
    let setup = &job.subject.setup;
    let all = [
        (!setup.moved.is_empty(), "moving the scene's own lamps"),
        (setup.zoom != 1.0, "an orthographic zoom"),
        (job.frozen.is_some(), "frozen maps"),
    ];
    let omitted: Vec<_> = all.into_iter().filter_map(|(applies, what)| applies.then_some(what)).collect();
    if omitted.is_empty() {
        String::new()
    } else {
        format!(" There is no flag for {}.", omitted.join(" or "))
    }
}

/// A statement that makes the technique's [`antumbra::Settings`].
pub fn rust(technique: &Technique, is_colored: bool) -> String {
    let Technique {
        projection,
        filter,
        storage,
        bias,
        lighting,
        map_size,
        memory_budget,
        exact_samples,
        no_colored_shadows: _,
        no_simplify,
        details,
    } = technique;
    let defaults = Technique::default();
    let choice = |differs: bool, call: String| differs.then_some(call);
    let calls = [
        choice(
            *projection != defaults.projection,
            format!("projection(antumbra::Projection::{projection:?})"),
        ),
        choice(*filter != defaults.filter, format!("filter(antumbra::Filter::{filter:?})")),
        choice(*storage != defaults.storage, format!("storage(antumbra::Storage::{storage:?})")),
        choice(*bias != defaults.bias, format!("bias(antumbra::Bias::{bias:?})")),
        choice(*lighting != defaults.lighting, format!("lighting(antumbra::Lighting::{lighting:?})")),
        map_size.map(|texels| format!("map_size(Some({texels}))")),
        memory_budget.map(|mebibytes| format!("memory_budget(Some({mebibytes} << 20))")),
        exact_samples.map(|samples| format!("exact_samples({samples})")),
        choice(is_colored, "colored_shadows(true)".into()),
        details.pcf_radius.map(|texels| format!("pcf_radius({texels:?})")),
        choice(*no_simplify, "simplify(false)".into()),
        choice(details.bias_while_drawing, "bias_while_drawing(true)".into()),
        details.slide_back.map(|units| format!("slide_back(Some({units:?}))")),
        choice(details.no_unit_cube_clipping, "unit_cube_clipping(false)".into()),
        choice(details.virtual_camera, "virtual_camera(true)".into()),
        details.blur_passes.map(|passes| format!("blur_passes({passes})")),
        details.silhouette_width.map(|texels| format!("silhouette_width(Some({texels:?}))")),
        details.silhouette_offset.map(|texels| format!("silhouette_offset({texels:?})")),
        details.silhouette_softness.map(|texels| format!("silhouette_softness({texels:?})")),
        details.silhouette_samples.map(|samples| format!("silhouette_samples({samples})")),
    ];
    let calls: String = calls.into_iter().flatten().map(|call| format!("\n    .{call}")).collect();
    let blurs = *filter == antumbra::Filter::Blur;
    let reminder = if blurs { "// Give each blurred receiver a `Caster::blur_channel`.\n" } else { "" };
    format!("{reminder}let settings = antumbra::Settings::default(){calls};")
}

/// Writes the picture under the first name that is free.
pub fn screenshot(folder: &Path, picture: &Picture) -> Result<PathBuf> {
    let mut paths = (1..=u32::MAX).map(|number| folder.join(format!("antumbra-{number}.png")));
    let path =
        paths.find(|path| path.symlink_metadata().is_err()).context("every screenshot's name is taken")?;
    PendingFile::new(&path)?.finish(&output::color_png(picture.size, &picture.pixels)?)?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text of a statement that is also compiled and run, so that what is copied is known to be Rust.
    macro_rules! compiled {
        ($settings:expr) => {
            ($settings, format!("let settings = {};", stringify!($settings)))
        };
    }

    #[test]
    fn the_copied_rust_makes_the_same_settings() {
        let line = "--projection psm-cube --filter pcf4 --storage rg8 --bias world:0,1.5 --lighting multipass \
            --map-size 512 --memory-budget 9 --exact-samples 8 --pcf-radius 2 --bias-while-drawing \
            --slide-back 3 --no-unit-cube-clipping --blur-passes 4 --silhouette-width 5 \
            --silhouette-offset 1 --silhouette-softness 0.5 --silhouette-samples 8";
        let technique = Technique::from_flags(&Flags(shlex::split(line).unwrap())).unwrap();
        let (settings, text) = compiled!(
            antumbra::Settings::default()
                .projection(antumbra::Projection::PsmCube)
                .filter(antumbra::Filter::Pcf4)
                .storage(antumbra::Storage::Rg8)
                .bias(antumbra::Bias::World(Some([0.0, 1.5])))
                .lighting(antumbra::Lighting::Multipass)
                .map_size(Some(512))
                .memory_budget(Some(9 << 20))
                .exact_samples(8)
                .pcf_radius(2.0)
                .bias_while_drawing(true)
                .slide_back(Some(3.0))
                .unit_cube_clipping(false)
                .blur_passes(4)
                .silhouette_width(Some(5.0))
                .silhouette_offset(1.0)
                .silhouette_softness(0.5)
                .silhouette_samples(8)
        );
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(squeezed(&rust(&technique, false)), squeezed(&text));
        assert_eq!(technique.settings().unwrap(), settings);
    }
}
