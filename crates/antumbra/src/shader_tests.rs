//! Every shader that any settings can lead to, checked with no GPU.

use std::{collections::BTreeSet, mem::offset_of};

use wgpu::naga::{self, Expression, SampleLevel, TypeInner, valid};

use crate::{
    Bias, Filter, Projection, Settings, Storage, filter, maps, mask,
    projection::fitted::{self, ScreenRecord},
    records::{FRAME_BYTES, FrameRecord, LightRecord, MapRecord, MapsRecord},
};

/// Each valid pair of choices appears at least once.
fn all_settings() -> Vec<Settings> {
    let base = Settings::default();
    let mut all = vec![
        base.soft_shadows(false),
        base.bias(Bias::World(None)).bias_while_drawing(true).filter(Filter::Blur),
    ];
    for &filter in Filter::ALL {
        all.extend(Projection::ALL.iter().map(|&projection| base.filter(filter).projection(projection)));
        all.extend(Storage::ALL.iter().map(|&storage| base.filter(filter).storage(storage)));
        all.extend(Bias::ALL.iter().map(|&bias| base.filter(filter).bias(bias)));
    }
    for &storage in Storage::ALL {
        all.extend(Bias::ALL.iter().map(|&bias| base.storage(storage).bias(bias)));
    }
    all.retain(|settings| settings.validate().is_ok());
    all
}

fn parse(source: &str) -> naga::Module {
    naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

/// Browsers refuse a derivative in control flow that may differ between pixels, which naga lets pass. So only
/// the constructor that says so may take one, and nothing in the library may call it.
fn check_uniformity(module: &naga::Module, source: &str) {
    let functions = module.functions.iter().map(|(_, function)| function);
    for function in functions.chain(module.entry_points.iter().map(|entry| &entry.function)) {
        let takes_derivatives = function.expressions.iter().any(|(_, expression)| {
            matches!(
                expression,
                Expression::Derivative { .. }
                    | Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. }
            )
        });
        assert_eq!(
            takes_derivatives,
            function.name.as_deref() == Some("antumbra_receiver"),
            "{:?}",
            function.name
        );
    }
    assert!(source.matches("antumbra_receiver(").count() <= 1);
}

#[test]
fn every_shader_is_valid_core_wgsl() {
    let mut sources = BTreeSet::new();
    for settings in all_settings() {
        sources.extend(fitted::sources(&settings).into_iter().chain(maps::cull_sources(&settings)));
        sources.extend(maps::pipeline_sources(&settings).into_iter().chain([mask::source(&settings, false)]));
    }
    sources.insert(mask::source(&Settings::default(), true));
    for source in sources {
        let module = parse(&source);
        let mut validator =
            valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::default());
        validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        check_uniformity(&module, &source);
    }
}

#[test]
fn every_name_given_to_the_host_has_the_prefix() {
    for source in all_settings().iter().map(|settings| filter::wgsl(settings, 3)).collect::<BTreeSet<_>>() {
        let declared = source.lines().filter_map(|line| {
            let line = if line.starts_with("@group") {
                line.split_once(" var")?.1.split_once(' ')?.1
            } else {
                ["fn ", "struct ", "const "].iter().find_map(|word| line.strip_prefix(word))?
            };
            Some(line.to_lowercase())
        });
        let names: Vec<String> = declared.collect();
        assert!(names.len() > 30 && names.iter().all(|name| name.starts_with("antumbra")), "{names:?}");
    }
}

#[test]
fn the_cpu_and_the_shaders_agree_on_every_record() {
    let module = parse(&fitted::sources(&Settings::default())[0]);
    let check = |name: &str, size: usize, fields: &[(&str, usize)]| {
        let (_, found) = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).unwrap();
        let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
        let declared: Vec<_> =
            members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
        assert_eq!((*span as usize, &declared[..fields.len()]), (size, fields), "{name}");
    };
    macro_rules! fields {
        ($record:ty: $($field:ident)*) => { &[$((stringify!($field), offset_of!($record, $field))),*] };
    }
    check(
        "AntumbraLight",
        size_of::<LightRecord>(),
        fields!(LightRecord: origin kind axis size right range up cos_cone depth span limit blend faces map_size map_count cells),
    );
    check("AntumbraMap", size_of::<MapRecord>(), fields!(MapRecord: x y w tile));
    check("AntumbraMaps", size_of::<MapsRecord>(), fields!(MapsRecord: routes maps));
    check(
        "AntumbraFrame",
        FRAME_BYTES,
        fields!(FrameRecord: eye far_depth forward light_count casters_min depth_step casters_max atlas_texel blended_min blended_max viewport blur_plane ray_origin ray_direction distance_from_depth),
    );
    check(
        "Screen",
        size_of::<ScreenRecord>(),
        fields!(ScreenRecord: bin_scale bin_offset linear volume_count tiles block_count light_count volumes),
    );
}
