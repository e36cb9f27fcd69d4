//! The binary, as users and their scripts call it.

use std::{fs, path::Path, process::Command};

use serde_json::Value;

#[path = "cli/area_lights.rs"]
mod area_lights;
#[path = "cli/files.rs"]
mod files;
#[path = "cli/promises.rs"]
mod promises;

/// A square one unit above the ground that the command line adds.
const TABLE: &str = "o top\nv -1 1 -1\nv 1 1 -1\nv 1 1 1\nv -1 1 1\nf 4 3 2 1\no leg\nv 0 0 0\nv 0.1 1 0\nv -0.1 1 0\nf 5 6 7\n";

/// A folder of its own, which holds `table.obj`.
struct Folder(tempfile::TempDir);

struct Outcome {
    code: i32,
    out: String,
    /// Standard output as it was written.
    bytes: Vec<u8>,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("table.obj"), TABLE).unwrap();
        Self(folder)
    }

    fn run_with(&self, line: &str, variables: &[(&str, &str)]) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_antumbra"));
        // Mesa complains on standard error where this is unset.
        command.args(line.split(' ')).current_dir(self.0.path()).env("XDG_RUNTIME_DIR", self.0.path());
        let output = command.envs(variables.iter().copied()).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code().expect("it was killed"),
            out: text(&output.stdout),
            err: text(&output.stderr),
            bytes: output.stdout,
        }
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> String {
        let outcome = self.run_with(line, &[]);
        assert_eq!(outcome.code, 0, "{line}: {}", outcome.err);
        outcome.out
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.succeed(line)).unwrap()
    }

    fn visibility(&self, flags: &str) -> Vec<u8> {
        self.succeed(&format!("render table.obj --size 96x64 --show visibility -o out.png {flags}"));
        let image = image::open(self.0.path().join("out.png")).unwrap();
        assert_eq!((image.color(), image.width(), image.height()), (image::ColorType::L8, 96, 64));
        image.into_bytes()
    }

    fn files(&self) -> Vec<String> {
        let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
        fs::read_dir(self.0.path()).unwrap().map(name).collect()
    }
}

fn mean_difference(a: &[u8], b: &[u8]) -> f32 {
    a.iter().zip(b).map(|(a, b)| f32::from(a.abs_diff(*b))).sum::<f32>() / a.len() as f32 / 255.0
}

#[test]
fn a_bare_model_is_framed_lit_and_shadowed_as_ray_tracing_has_it() {
    let folder = Folder::new();
    let lights = [
        "--time 0",
        "--sun -40,60 --eye 3,3,-5",
        "--lamp 0.5,3,-1 --light-radius 0.2",
        "--sun 0,80 --spot 1,4,0:0,0,0:88 --light 1 --fov 60",
    ];
    let mut seen: Vec<Vec<u8>> = Vec::new();
    for flags in lights {
        let (mapped, traced) = (folder.visibility(flags), folder.visibility(&format!("{flags} --traced")));
        assert!(mean_difference(&mapped, &traced) < 0.012, "{flags}");
        assert!(mean_difference(&mapped, &[255; 96 * 64]) > 0.02, "{flags} casts no shadow");
        assert!(seen.iter().all(|other| mean_difference(other, &mapped) > 0.02), "{flags} changes nothing");
        seen.push(mapped);
    }
}

#[test]
fn every_kind_of_picture_is_written_and_the_error_is_printed() {
    let folder = Folder::new();
    for flags in ["lit", "lit --traced", "maps", "partitions", "lit --filter blur --blur-node top", "error"] {
        let printed = folder.succeed(&format!("render table.obj --size 64x48 -o out.png --show {flags}"));
        let colors: std::collections::HashSet<_> =
            image::open(folder.0.path().join("out.png")).unwrap().to_rgb8().pixels().copied().collect();
        assert!(colors.len() > 8, "{flags}");
        assert_eq!(printed.starts_with("error 0."), flags == "error", "{printed}");
    }
    assert_eq!(folder.files().len(), 2);
}

#[test]
fn glass_casts_its_colour_as_ray_tracing_has_it_unless_that_is_turned_off() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("glass.mtl"), "newmtl red\nTf 0.8 0.4 0.2\n").unwrap();
    fs::write(folder.0.path().join("glass.obj"), format!("mtllib glass.mtl\nusemtl red\n{TABLE}")).unwrap();
    let is_red = |pixel: &[u8]| pixel.iter().zip([204, 102, 51]).all(|(seen, red)| seen.abs_diff(red) <= 1);
    let [mapped, traced, grey] = ["--time 0", "--traced", "--no-colored-shadows"].map(|flags| {
        folder.succeed(&format!("render glass.obj --size 96x64 --show visibility-rgb -o out.png {flags}"));
        image::open(folder.0.path().join("out.png")).unwrap().into_rgb8().into_raw()
    });
    assert!(mapped.chunks(3).filter(|pixel| is_red(pixel)).count() > 50);
    assert!(mean_difference(&mapped, &traced) < 0.01);
    assert!(
        grey.chunks(3).all(|pixel| pixel[0] == pixel[2])
            && mean_difference(&grey, &[255; 96 * 64 * 3]) > 0.01
    );
    assert!(folder.succeed("render glass.obj --size 96x64 --show error -o out.png").contains("colour 0."));
}

#[test]
fn bench_and_the_picture_of_rays_give_the_share_that_tested_triangles() {
    let (folder, flags) = (Folder::new(), "table.obj --size 96x64 --filter exact --exact-samples 4");
    let share = folder.json(&format!("bench {flags} --frames 1 --json"))["ray_share"].as_f64().unwrap();
    let printed = folder.succeed(&format!("render {flags} --show rays -o out.png"));
    assert!(
        0.0 < share && share < 0.5 && printed.starts_with(&format!("{:.1}%", 100.0 * share)),
        "{share}: {printed}"
    );
}

#[test]
fn info_counts_the_files_own_triangles() {
    let info = Folder::new().json("info table.obj --json --nodes");
    assert_eq!(
        (&info["triangles"], &info["nodes"][0]["name"], &info["lights"]),
        (&3.into(), &"top".into(), &Value::Array(Vec::new()))
    );
}

#[test]
fn bench_reports_its_keys_and_what_each_motion_draws() {
    let folder = Folder::new();
    let [all, caster, none] = ["all", "caster", "none"].map(|motion| {
        folder.json(&format!("bench shapes --size 160x90 --frames 2 --json --motion {motion}"))
    });
    let number =
        |report: &Value, key: &str| report[key].as_f64().unwrap_or_else(|| panic!("no {key} in {report}"));
    assert!(
        (number(&all, "frame_ms") - number(&all, "unshadowed_ms") - number(&all, "shadow_ms")).abs() < 1e-6
    );
    assert!(number(&all, "shadow_bytes") > 4.0 * number(&all, "texels") && number(&all, "draws") > 0.0);
    assert!(number(&all, "triangles") > number(&caster, "triangles") && number(&caster, "triangles") > 0.0);
    assert_eq!((number(&none, "maps_drawn"), number(&none, "triangles")), (0.0, 0.0));
}

#[test]
fn a_failure_names_its_cause_and_leaves_no_file() {
    let folder = Folder::new();
    let cases = [
        ("table.obj --size 0x10", 2, "1280x720"),
        ("table.obj --filter best", 2, "pcf16"),
        ("table.obj --bias world:1", 2, "world[:A,B]"),
        ("table.obj --filter pcss --storage rg8", 2, "cannot be combined"),
        ("table.obj --map-size 3", 2, "map size"),
        ("table.obj --light 1", 2, "no light 1"),
        ("table.obj --camera front", 2, "no camera \"front\""),
        ("table.obj --clip walk", 2, "no clip \"walk\""),
        ("table.obj --eye 1,2,3 --target 1,2,3", 2, "--target"),
        ("table.obj --filter blur --blur-node floor", 2, "--nodes"),
        ("table.obj --traced --show maps", 2, "--traced"),
        ("table.obj --show rays", 2, "--filter exact"),
        ("table.obj --filter exact --exact-samples 33", 2, "from 4 to 32"),
        ("table.obj --filter exact --storage r32f", 2, "cannot be combined"),
        ("table.obj --map-size 100000", 1, "past the limit"),
        ("table.obj --time 0,5", 2, "no comma"),
        ("table.obj --pcf-radius 1,5", 2, "no comma"),
        ("table.obj --scene Main", 2, "no scene \"Main\""),
        ("table.obj --up x", 2, "y, z"),
        ("shapes --up z", 2, "built-in"),
        ("town:triangles=5", 2, "from 100000 to 10000000"),
        ("night:lights=2.5", 2, "from 1 to 300"),
        ("missing.glb", 1, "missing.glb"),
        ("twon", 1, "town"),
        ("night:lights=257", 1, "256"),
    ];
    for (flags, code, cause) in cases {
        let outcome = folder.run_with(&format!("render -o out.png {flags}"), &[]);
        assert!(
            outcome.code == code && outcome.err.contains(cause) && outcome.out.is_empty(),
            "{flags}: {} {}",
            outcome.code,
            outcome.err
        );
    }
    assert!(folder.run_with("render table.obj -o nowhere/out.png", &[]).err.contains("no folder nowhere"));
    assert_eq!(folder.files(), ["table.obj"]);
}

#[test]
fn check_passes_with_a_row_for_every_technique() {
    let outcome = Folder::new().run_with("check", &[]);
    println!("{}", outcome.out);
    assert_eq!(outcome.code, 0, "{}", outcome.err);
    let filters = antumbra::Filter::ALL[1..].iter().map(|filter| format!("| filter {filter} "));
    let projections = antumbra::Projection::ALL[1..].iter().map(|each| format!("| projection {each}, "));
    for start in filters.chain(projections) {
        assert!(outcome.out.lines().any(|row| row.starts_with(&start) && row.contains("| ok ")), "{start}");
    }
    let (heading, table) = outcome.out.split_once("\n\n").unwrap();
    for row in table.lines().filter(|row| row.contains("| ok ")) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        antumbra_baseline::hold_error(heading, cells[1], cells[2].parse().unwrap());
    }
}

#[test]
fn with_no_adapter_it_names_the_package_and_traced_still_works() {
    let folder = Folder::new();
    let no_backend = [("WGPU_BACKEND", "noop")];
    let outcome = folder.run_with("render table.obj -o out.png", &no_backend);
    assert!(
        outcome.code == 1 && outcome.err.contains("mesa-vulkan-drivers") && outcome.err.contains("--traced"),
        "{}",
        outcome.err
    );
    assert_eq!(folder.run_with("render table.obj --size 16x16 --traced -o out.png", &no_backend).code, 0);
    assert!(Path::exists(&folder.0.path().join("out.png")));
}
