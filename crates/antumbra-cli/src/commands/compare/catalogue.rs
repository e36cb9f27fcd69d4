//! The techniques that have names, and the scenes that each suits.

use antumbra_scene::{LightKind, Scene};

use crate::args::{Flags, Technique, WrongCall};

/// A technique to run.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// What it is, if it is one of the catalogue's, unchanged.
    pub about: Option<&'static str>,
    pub technique: Technique,
}

/// What a technique needs of a scene to show anything that the others do not.
#[derive(Clone, Copy)]
enum Needs {
    Nothing,
    Sun,
    Lamp,
    SizedLight,
    Ground,
    SeveralLights,
    SeeThrough,
}

struct Preset {
    name: &'static str,
    needs: Needs,
    flags: &'static str,
    about: &'static str,
}

/// The papers' filters read one plain map, as they did in the papers. The projections and storages share the
/// bilinear filter, so that `bilinear` is the baseline of them all.
#[rustfmt::skip]
const PRESETS: &[Preset] = {
    use Needs::*;
    const fn preset(name: &'static str, needs: Needs, flags: &'static str, about: &'static str) -> Preset {
        Preset { name, needs, flags, about }
    }
    &[
        preset("auto", Nothing, "", "the default: maps fitted to the pixels in view"),
        preset("exact", Nothing, "--filter exact", "rays against the triangles themselves"),
        preset("grey", SeeThrough, "--no-colored-shadows", "the default with no colour: glass casts a grey dither"),
        preset("cascades", Sun, "--projection cascades", "four stable maps, which need no depth buffer"),
        preset("uniform", Nothing, "--projection uniform", "one plain map or cube, with the default filter"),
        preset("nearest", Nothing, "--projection uniform --filter nearest", "one texel of a plain map"),
        preset("bilinear", Nothing, "--projection uniform --filter bilinear", "four texels, compared and blended"),
        preset("pcf4", Nothing, "--projection uniform --filter pcf4", "four bilinear taps"),
        preset("dither4", Nothing, "--projection uniform --filter dither4", "four dithered taps (Bunnell and Pellacini)"),
        preset("pcf16", Nothing, "--projection uniform --filter pcf16", "a box of sixteen taps (Bunnell and Pellacini)"),
        preset("psm", Nothing, "--projection psm --filter bilinear", "a perspective map (Kozlov)"),
        preset("psm-cube", Nothing, "--projection psm-cube --filter bilinear", "a perspective cube (Kozlov)"),
        preset("blur", Ground, "--projection uniform --filter blur", "blurred coverage on the ground (Kozlov)"),
        preset("silhouette", Nothing, "--projection uniform --filter silhouette", "edges rebuilt from silhouettes (Valient and Bujnak)"),
        preset("silhouette-soft", SizedLight, "--projection uniform --filter silhouette-soft", "penumbrae from silhouettes (Valient and Bujnak)"),
        preset("pcss", SizedLight, "--projection uniform --filter pcss", "percentage-closer soft shadows"),
        preset("r32f", Nothing, "--projection uniform --filter bilinear --storage r32f", "squared distance in 32-bit floats (Gerasimov)"),
        preset("r16f", Lamp, "--projection uniform --filter bilinear --storage r16f", "squared distance in 16-bit floats (Gerasimov)"),
        preset("rgba8", Lamp, "--projection uniform --filter bilinear --storage rgba8", "squared distance in four bytes (Gerasimov)"),
        preset("rg8", Lamp, "--projection uniform --filter bilinear --storage rg8", "squared distance in two bytes (Gerasimov)"),
        preset("multipass", SeveralLights, "--projection uniform --filter bilinear --lighting multipass", "lights take turns with one map (Gerasimov)"),
    ]
};

pub fn preset_names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|preset| preset.name)
}

/// A list for the help.
pub fn help() -> String {
    let lines: Vec<_> =
        PRESETS.iter().map(|Preset { name, about, .. }| format!("  {name:17}{about}")).collect();
    format!("Techniques:\n{}", lines.join("\n"))
}

/// The techniques that suit a scene, and the light in it that is measured.
pub fn suiting(scene: &Scene, light: usize) -> Vec<Entry> {
    let (light, has_sky) =
        (&scene.lights[light], scene.lights.iter().any(|light| light.kind == LightKind::Sky));
    let suits = |preset: &&Preset| match preset.needs {
        Needs::Nothing => true,
        Needs::Sun => light.kind == LightKind::Sun,
        Needs::Lamp => light.kind.is_lamp(),
        Needs::SizedLight => light.size > 0.0 || matches!(light.kind, LightKind::Rect { .. }),
        Needs::Ground => scene.ground().is_some(),
        Needs::SeveralLights => scene.lights.len() > 1,
        Needs::SeeThrough => scene.has_see_through(),
    };
    PRESETS
        .iter()
        .filter(suits)
        .map(|preset| parse(preset.name).expect("a test parses every preset"))
        .filter(|entry| !has_sky || entry.technique.settings().is_ok_and(|settings| settings.takes_a_sky()))
        .collect()
}

/// The techniques in the values of `--technique`, each once.
pub fn named(values: &[String]) -> Result<Vec<Entry>, WrongCall> {
    let mut entries = Vec::new();
    for value in values {
        // A flag's own value may hold commas.
        let texts = if value.contains("--") { vec![value.as_str()] } else { value.split(',').collect() };
        for text in texts {
            let entry = parse(text.trim())?;
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
    }
    Ok(entries)
}

/// A preset's name, flags, or the one and then the other.
fn parse(text: &str) -> Result<Entry, WrongCall> {
    let refuse = |reason: &str| WrongCall(format!("technique {text:?}: {reason}"));
    let mut words = shlex::split(text).ok_or_else(|| refuse("a quotation mark is not closed"))?;
    let mut about = None;
    if !text.starts_with('-') {
        let preset = PRESETS.iter().find(|preset| words.first().is_some_and(|name| name == preset.name));
        let preset = preset.ok_or_else(|| {
            let names: Vec<_> = preset_names().collect();
            refuse(&format!("there is no such name; choose from {}, or give flags", names.join(", ")))
        })?;
        about = (words.len() == 1).then_some(preset.about);
        words.splice(..1, preset.flags.split_whitespace().map(String::from));
    }
    let technique = Technique::from_flags(&Flags(words)).map_err(|error| {
        // clap's first paragraph is the cause; the rest is the usage of a command that does not exist.
        let message = error.to_string();
        let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        refuse(&cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })?;
    Ok(Entry { name: text.to_owned(), about, technique })
}

#[cfg(test)]
mod tests {
    use antumbra::{Bias, Filter, Projection};
    use antumbra_scene::builtin;

    use super::*;

    #[test]
    fn every_preset_is_valid_and_documented() {
        let manual = include_str!("../../../../../docs/command-line.md");
        for Preset { name, flags, .. } in PRESETS {
            let technique = parse(name).unwrap().technique;
            technique.settings().unwrap();
            assert_eq!(technique.flags().to_string(), *flags);
            assert!(manual.contains(&format!("`{name}`")), "{name}");
        }
    }

    #[test]
    fn the_measured_light_decides_what_runs() {
        let runs = |scene: &Scene, name| suiting(scene, 0).iter().any(|entry| entry.name == name);
        let names = ["pcf16", "dither4", "psm-cube", "silhouette", "cascades", "rg8", "pcss", "multipass"];
        let mut scene = builtin::scene("shapes").unwrap();
        assert_eq!(names.map(|name| runs(&scene, name)), [true, true, true, true, true, false, false, false]);
        (scene.lights[0].kind, scene.lights[0].size) = (LightKind::Point, 0.1);
        scene.lights.push(scene.lights[0].clone());
        assert_eq!(names.map(|name| runs(&scene, name)), [true, true, true, true, false, true, true, true]);
        assert!(runs(&scene, "exact") && !runs(&scene, "grey"));
        scene.materials[scene.meshes[0].material].transmission = 1.0;
        assert!(runs(&scene, "grey"));
    }

    #[test]
    fn flags_after_a_name_override_it() {
        let entries =
            named(&["auto, pcf4,auto".into(), "psm --filter pcf16 --bias world:0,2".into()]).unwrap();
        let [_, _, Entry { technique, about: None, .. }] = &entries[..] else { panic!("{entries:?}") };
        assert_eq!(
            (technique.projection, technique.filter, technique.bias),
            (Projection::Psm, Filter::Pcf16, Bias::World(Some([0.0, 2.0])))
        );
    }
}
