//! The whole command, on the real driver.

use clap::Parser;
use serde_json::Value;

use super::*;

#[derive(Parser)]
struct Call {
    #[command(flatten)]
    args: Args,
}

fn compare(scene: &str, folder: &Path, flags: &[&str]) -> Result<()> {
    let start = ["compare", scene, "--size", "96x54", "--frames", "1", "-o", folder.to_str().unwrap()];
    run(&Call::try_parse_from(start.iter().chain(flags))?.args)
}

fn read(folder: &Path) -> (String, Value) {
    let [page, results] = FILES.map(|name| std::fs::read_to_string(folder.join(name)).unwrap());
    (page, serde_json::from_str(&results).unwrap())
}

#[test]
fn a_coarse_map_fails_the_limit_and_the_report_is_still_written() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path().join("new/report");
    let flags = [
        "--technique",
        "bilinear",
        "--technique",
        "nearest --map-size 16",
        "--map-size",
        "1024",
        "--max-error",
        "2",
    ];
    let error = compare("shapes", &folder, &flags).unwrap_err();
    let message = error.to_string();
    assert!(
        !error.is::<WrongCall>() && message.contains("nearest") && !message.contains("bilinear"),
        "{message}"
    );

    let (page, results) = read(&folder);
    let keys = |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ");
    let (fine, coarse) = (&results["techniques"][0], &results["techniques"][1]);
    assert_eq!(keys(&results), "adapter light scene size techniques");
    assert_eq!(
        keys(fine),
        "acne cpu_ms error flags frame_ms leak name shadow_bytes shadow_ms unshadowed_ms worst_frame_ms"
    );
    assert_eq!(fine["flags"], "--projection uniform --filter bilinear --map-size 1024");
    assert!(fine["shadow_bytes"].as_u64() > coarse["shadow_bytes"].as_u64());
    assert!(page.contains(&format!("{:.3}", coarse["error"].as_f64().unwrap())));

    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), FILES.len());
    for link in page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        let is_stored = link.strip_prefix('#').is_some_and(|id| page.contains(&format!("id=\"{id}\"")));
        assert!(is_stored || link.starts_with("data:image/png;base64,iVBOR"), "{link}");
    }
}

#[test]
fn with_glass_each_technique_is_also_measured_in_colour() {
    let folder = tempfile::tempdir().unwrap();
    compare("chapel", folder.path(), &["--technique", "auto,grey"]).unwrap();
    let (page, results) = read(folder.path());
    let [colored, grey] = [0, 1].map(|index| results["techniques"][index]["color_error"].as_f64().unwrap());
    assert!(0.0 < colored && colored < 0.7 * grey, "{colored} against {grey}");
    assert!(page.contains("colour %") && page.contains(&format!("{grey:.3}")));
}

#[test]
fn names_from_the_scene_stay_text() {
    const NAME: &str = "</title><script>\"&";
    let call = Call::parse_from(["compare", "shapes", "--size", "32x18", "-o", "unused"]);
    let (mut scene, shot) = call.args.scene.load().unwrap();
    scene.lights[0].name = NAME.into();
    let mut entries = catalogue::named(&["nearest".into()]).unwrap();
    entries[0].name = NAME.into();
    let trials = trials::run(&scene, &shot, &entries, 1).unwrap();
    let results = Results { scene: NAME.into(), ..Results::new(&call.args.scene, &trials) };
    let page = page::write(&results, &scene, &trials).unwrap();
    assert!(!page.contains("<script") && page.contains("&lt;/title&gt;&lt;script&gt;&quot;&amp;"));
    assert!(results.check(100.0).is_ok());
}

#[test]
fn bad_input_names_its_cause_and_leaves_nothing() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path().join("report");
    for (flags, is_wrong_call, cause) in [
        (["--technique", "pcf17"], true, "choose from auto, exact"),
        (["--technique", ""], true, "no such name"),
        (["--technique", "--filter soft"], true, "possible values"),
        (["--technique", "pcss --storage rg8"], true, "cannot be combined"),
        (["--technique", "blur --blur-node moon"], true, "moon"),
        (["--map-size", "3"], true, "at least 16"),
        (["--target", "5,100,8"], false, "nothing to measure"),
    ] {
        let error = compare("shapes", &folder, &flags).unwrap_err();
        assert!(format!("{error:#}").contains(cause), "{error:#}");
        assert_eq!((error.is::<WrongCall>(), folder.exists()), (is_wrong_call, false), "{error:#}");
    }
    std::fs::write(&folder, "").unwrap();
    assert!(compare("shapes", &folder.join("inner"), &[]).unwrap_err().to_string().contains("is a file"));
}
