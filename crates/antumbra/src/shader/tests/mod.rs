//! Every shader that any settings can lead to, checked with no GPU.

mod export;
mod layouts;

use std::collections::{BTreeMap, BTreeSet};

use wgpu::naga::{self, Expression, SampleLevel};

use super::{Access, ResolveVariant, Shader, Vertices, files};
use crate::{
    Bias, Filter, Projection, Settings, Storage, light::AreaLights, maps::formats::Description, resolve,
    technique::shaders,
};

/// Each valid pair of choices appears at least once.
fn all_settings() -> Vec<Settings> {
    let base = Settings::default();
    let mut all = vec![
        base.soft_shadows(false),
        base.filter(Filter::Exact).exact_samples(32),
        base.bias(Bias::World(None)).bias_while_drawing(true).filter(Filter::Blur),
    ];
    for &filter in Filter::ALL {
        all.push(base.filter(filter).colored_shadows(true));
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

/// Every shader that `settings` can lead to.
fn all_shaders(settings: &Settings, area_lights: AreaLights) -> Vec<Shader> {
    const FILES: &str = "casters/exact/copy maps/formats/wipe \
        projection/fitted/bounds projection/fitted/partition projection/fitted/mark projection/fitted/coarsen \
        maps/refresh/compare maps/refresh/touch maps/refresh/save maps/refresh/settle maps/refresh/restore \
        maps/refresh/clear maps/cull/parts maps/cull/clusters maps/cull/allot maps/cull/fill \
        maps/pyramid/base maps/pyramid/upper maps/pyramid/around resolve/split resolve/list resolve/pack";
    let mut all: Vec<_> = FILES.split_whitespace().map(Shader::File).collect();
    all.push(Shader::Lookup(Access::Bound { group: 3, first_binding: 5 }));
    all.push(Shader::Read(Access::Bound { group: 3, first_binding: 5 }));
    let is_for_any_maps =
        *settings == Settings::default().filter(Filter::Pcss).projection(settings.projection);
    all.extend(is_for_any_maps.then_some(Shader::Read(Access::Hosted)));
    all.extend(crate::filter::can_be_hosted(settings).then_some(Shader::Lookup(Access::Hosted)));
    let has_color = Description::of(settings).color.is_some();
    all.extend(settings.has_silhouettes().then_some(Shader::File("maps/formats/silhouette")));
    all.extend((settings.filter == Filter::Blur).then_some(Shader::File("maps/formats/blur")));
    for on in [false, true] {
        all.extend([
            Shader::Mask { multisampled: on },
            Shader::Tiles { multisampled: on },
            Shader::Survey { multisampled: on },
        ]);
        let passes = resolve::passes(settings, area_lights).into_iter();
        all.extend(
            passes.map(|(pass, class)| Shader::Resolve(pass, ResolveVariant { multisampled: on, class })),
        );
        all.extend(
            [Vertices::Pooled, Vertices::Streamed].map(|vertices| Shader::caster(vertices, has_color, on)),
        );
        let cutout = |is_see_through| Shader::Cutout {
            vertices: Vertices::Streamed,
            is_one_sided: on,
            vertex_opacity: on,
            is_see_through,
        };
        all.extend([false, true].map(cutout));
    }
    all
}

/// Each shader, with what it is made from. Area lights meet each filter, but not each bias and projection.
fn all_pairs() -> impl Iterator<Item = (Shader, (Settings, AreaLights))> {
    let base = Settings::default();
    let with_area_lights = Filter::ALL.iter().flat_map(move |&filter| {
        let settings = base.filter(filter).colored_shadows(filter == base.filter);
        let has_sky = settings.takes_a_sky();
        [(true, false), (false, has_sky), (true, has_sky)]
            .map(|(has_rect, has_sky)| (settings, AreaLights { has_rect, has_sky }))
    });
    let plain = all_settings().into_iter().map(|settings| (settings, AreaLights::default()));
    plain
        .chain(with_area_lights)
        .flat_map(|choice| all_shaders(&choice.0, choice.1).into_iter().map(move |shader| (shader, choice)))
}

/// Each distinct text, with a shader and settings that give it.
fn variants() -> BTreeMap<String, (Shader, Settings)> {
    const HOST: &str = "
        @group(0) @binding(0) var<storage> host_words: array<u32>;
        @group(0) @binding(1) var host_depth: texture_depth_2d_array;
        fn antumbra_host_record(index: u32) -> vec4u { return vec4(host_words[index]); }
        fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 { return textureLoad(host_depth, texel, layer, 0); }";
    let host = |shader: Shader| if shader.access() == Some(Access::Hosted) { HOST } else { "" };
    all_pairs()
        .map(|(shader, (settings, area_lights))| {
            (shaders(&settings, area_lights).source(shader) + host(shader), (shader, settings))
        })
        .collect()
}

fn parse(source: &str) -> naga::Module {
    naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

/// Whether the pipeline takes its layout from the shader, as every `Kernel` does.
fn has_automatic_layout(source: &str) -> bool {
    source.contains("@compute")
}

#[test]
fn every_shader_suits_directx_metal_and_browsers() {
    let (mut faults, mut most_buffers) = (BTreeSet::new(), 0);
    for source in variants().keys() {
        faults.extend(antumbra_lint::faults(source).iter().map(ToString::to_string));
        most_buffers =
            most_buffers.max(if faults.is_empty() { antumbra_lint::storage_buffers(source) } else { 0 });
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
    assert_eq!(most_buffers, crate::support::STORAGE_BUFFERS);
}

#[test]
fn every_automatic_layout_is_valid_in_browsers() {
    let sources: Vec<_> = variants().into_keys().filter(|source| has_automatic_layout(source)).collect();
    let faults = sources.iter().flat_map(|source| antumbra_lint::automatic_layout_faults(source));
    let faults: BTreeSet<_> = faults.map(|fault| fault.to_string()).collect();
    assert!(!sources.is_empty());
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
}

/// Browsers refuse a derivative in control flow that may differ between pixels, which naga lets pass. So only
/// two functions may take one: the constructor that says so, which nothing in the library calls, and the first thing that
/// a cut-out's fragment does.
#[test]
fn no_derivative_is_taken_in_a_branch() {
    for source in variants().keys() {
        let module = parse(source);
        let functions = module.functions.iter().map(|(_, function)| function);
        for function in functions.chain(module.entry_points.iter().map(|entry| &entry.function)) {
            let takes_derivatives = function.expressions.iter().any(|(_, expression)| {
                matches!(
                    expression,
                    Expression::Derivative { .. }
                        | Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. }
                )
            });
            let name = function.name.as_deref();
            assert_eq!(
                takes_derivatives,
                matches!(name, Some("antumbra_receiver" | "antumbra_cut")),
                "{name:?}"
            );
        }
        assert!(source.matches("antumbra_receiver(").count() <= 1);
        assert_eq!(
            source.matches(" antumbra_cut(in,").count(),
            source.matches("{\n    antumbra_cut(in,").count()
        );
    }
}

/// The host's text shares a module with the lookup, and with a caster's shader.
#[test]
fn every_name_beside_the_hosts_has_the_prefix() {
    let shared = |shader: Shader| shader.access().is_some() || shader.vertices() == Some(Vertices::Streamed);
    for (source, _) in variants().into_iter().filter(|(_, (shader, _))| shared(*shader)) {
        let declared = source.lines().filter_map(|line| {
            let line = if line.starts_with("@group") {
                line.split_once(" var")?.1.split_once(' ')?.1
            } else {
                ["fn ", "struct ", "const ", "alias "].iter().find_map(|word| line.strip_prefix(word))?
            };
            Some(line.to_lowercase())
        });
        let names: Vec<String> = declared.collect();
        assert!(names.len() > 10 && names.iter().all(|name| name.starts_with("antumbra")), "{names:?}");
    }
}

#[test]
fn every_file_is_part_of_some_shader() {
    let mut used = BTreeSet::new();
    for (shader, (settings, area_lights)) in all_pairs() {
        used.extend(shaders(&settings, area_lights).joined(shader).held);
    }
    let unused: Vec<_> =
        files::ALL.iter().map(|(name, _)| name).filter(|name| !used.contains(*name)).collect();
    assert!(unused.is_empty(), "{unused:?}");
}

#[test]
fn no_file_numbers_a_binding_itself() {
    for (name, text) in files::ALL {
        assert_eq!(text.matches("@binding(").count(), text.matches("@binding(#").count(), "{name}");
    }
}
