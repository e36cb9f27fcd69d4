//! The WGSL names that the manual calls public, with the types that the library gives them.

use std::{collections::BTreeSet, fs, path::Path};

use antumbra::{Filter, Mesh, Settings, Shadows, VertexStream, wgpu};
use antumbra_baseline::hold_promises;
use antumbra_render::Gpu;
use naga::{Function, Module, TypeInner, common::wgsl::TypeContext, valid};

use crate::in_repository;

/// All that a host writes for the hosted lookup.
const HOST: &str = "
fn antumbra_host_record(index: u32) -> vec4u { return vec4(index); }
fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 { return f32(texel.x + layer); }";
const DEFORM: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position; }";

#[test]
fn the_wgsl_keeps_its_promises() {
    let gpu = Gpu::portable().expect("this test needs a GPU driver");
    let shadows = |settings| Shadows::new(&gpu.device, &gpu.queue, settings).unwrap();
    let mut default = shadows(Settings::default());
    let hosted = module(&(default.hosted_wgsl().unwrap() + HOST));
    let full = documented(&hosted);

    let filters = Filter::ALL.iter().map(|&filter| Settings::default().filter(filter));
    for settings in filters.chain([Settings::default().colored_shadows(true)]) {
        assert_eq!(documented(&module(&shadows(settings).wgsl(0))), full, "{settings:?}");
    }
    let resolved = documented(&module(&default.resolved().wgsl(0)));
    let hosted_resolved = documented(&module(&(default.resolved().hosted_wgsl().unwrap() + HOST)));
    let mut offered = full;
    for (lookup, entries) in [("resolved", resolved), ("hosted resolved", hosted_resolved)] {
        // The hosted one holds a tool's function only by the way.
        let promised = entries.iter().filter(|entry| !entry.starts_with("antumbra_tests_triangles"));
        offered.extend(promised.map(|entry| format!("{lookup}: {entry}")));
    }
    offered.extend(written_by_the_host(&module(HOST)));
    offered.extend(mesh_shader(&gpu, &mut default));
    hold_promises("wgsl", offered);
}

fn module(wgsl: &str) -> Module {
    let module =
        naga::front::wgsl::parse_str(wgsl).unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
    let validated =
        valid::Validator::new(valid::ValidationFlags::all(), Default::default()).validate(&module);
    validated.unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
    module
}

/// What the manual's table names and the module has. A bare word in a row that names a struct is one of its fields.
fn documented(module: &Module) -> BTreeSet<String> {
    let manual = fs::read_to_string(in_repository("docs/integration.md")).unwrap();
    let section = manual.split("\n## ").find(|section| section.starts_with("The WGSL")).unwrap();
    let mut entries = BTreeSet::new();
    for row in section.lines().filter(|line| line.starts_with('|')) {
        let mut owner = None;
        for code in row.split('`').skip(1).step_by(2) {
            let name = code.split('(').next().unwrap();
            if name.starts_with("antumbra_") {
                let mut functions = module.functions.iter().map(|(_, function)| function);
                let function = functions.find(|function| function.name.as_deref() == Some(name));
                entries.extend(function.map(|function| signature(module, function)));
                if function.is_none() {
                    break;
                }
            } else if name.starts_with("Antumbra") {
                owner = Some(name);
            } else if let Some(owner) = owner {
                let field = fields(module, owner).into_iter().find(|[field, _]| field == name);
                let [_, kind] = field.unwrap_or_else(|| panic!("{owner} has no {name}"));
                entries.insert(format!("{owner}.{name}: {kind}"));
            }
        }
    }
    entries
}

/// The text of `AntumbraVertex` is given to no host. So it is found in the source, and a mesh's shader then proves it.
fn mesh_shader(gpu: &Gpu, shadows: &mut Shadows) -> Vec<String> {
    let source = text_under(&in_repository("crates/antumbra/src"));
    let (_, declaration) = source.split_once("struct AntumbraVertex {").unwrap();
    let members = declaration.trim_start_matches('{').split(['{', '}']).next().unwrap();
    let declared = module(&format!("struct AntumbraVertex {{{members}\n}}\n{DEFORM}"));
    let fields = fields(&declared, "AntumbraVertex");

    let reads = fields.iter().map(|[name, kind]| format!("let {name}: {kind} = vertex.{name};"));
    let shader = DEFORM.replace("return", &(String::from_iter(reads) + "return"));
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 36,
        usage: wgpu::BufferUsages::VERTEX,
        mapped_at_creation: false,
    });
    let positions = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let mesh = Mesh::new(VertexStream::new(&buffer, 0, 12), &positions, &[0, 1, 2]);
    shadows.add_mesh(mesh.vertex_shader(&shader)).unwrap();

    let fields = fields.iter().map(|[name, kind]| format!("AntumbraVertex.{name}: {kind}"));
    fields.chain(written_by_the_host(&declared)).collect()
}

fn written_by_the_host(module: &Module) -> Vec<String> {
    module
        .functions
        .iter()
        .map(|(_, function)| signature(module, function) + ", written by the host")
        .collect()
}

fn signature(module: &Module, function: &Function) -> String {
    let types = module.to_ctx();
    let arguments: Vec<_> =
        function.arguments.iter().map(|argument| types.type_to_string(argument.ty)).collect();
    let result = function.result.as_ref().map(|result| format!(" -> {}", types.type_to_string(result.ty)));
    format!("{}({}){}", function.name.as_ref().unwrap(), arguments.join(", "), result.unwrap_or_default())
}

/// Each one's name and type.
fn fields(module: &Module, name: &str) -> Vec<[String; 2]> {
    let found = module.types.iter().find(|(_, kind)| kind.name.as_deref() == Some(name));
    let Some(TypeInner::Struct { members, .. }) = found.map(|(_, kind)| &kind.inner) else {
        panic!("there is no struct {name}")
    };
    members
        .iter()
        .map(|member| [member.name.clone().unwrap(), module.to_ctx().type_to_string(member.ty)])
        .collect()
}

fn text_under(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| text_under(&entry.unwrap().path())).collect(),
        Err(_) => String::from_utf8_lossy(&fs::read(path).unwrap()).into(),
    }
}
