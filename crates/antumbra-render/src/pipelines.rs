//! The render pipelines, each made when it is first needed.

use std::collections::HashMap;

use antumbra::Shadows;
use wgpu::{BlendComponent, BlendFactor, BlendOperation, CompareFunction, VertexStepMode, vertex_attr_array};

use crate::{
    Gpu, Show,
    draws::InstanceRecord,
    meshes::Attributes,
    targets::{DEPTH, LIGHT, PICTURE, SAMPLES},
};

/// What a pipeline draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// Depth alone.
    Depth,
    /// Colour and depth at once, in a frame with no shadows.
    Forward,
    /// Colour, added where the depth is there already.
    OverDepth,
    /// Colour of what is see-through, added before the opaque depth.
    Blended,
    /// Colour of glass, multiplied before the opaque depth.
    Tint,
    /// A triangle over the whole picture: the maps, or a lit picture's samples resolved.
    Screen,
}

/// Which lights a pipeline sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lights {
    /// All, with the ambient light.
    All,
    /// The pass's own; the first also brings the ambient light.
    One,
    /// The same, added to what the passes of other lights drew.
    InTurn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub show: Show,
    pub stage: Stage,
    pub lights: Lights,
    /// Whether fragments are tested against their material's cutoff.
    pub cut: bool,
    /// Whether the mesh is glass; or on the screen, whether there is any.
    pub glass: bool,
    pub cull: Option<wgpu::Face>,
    /// Whether the maps are seen from elsewhere than they were drawn for.
    pub frozen: bool,
    /// Whether the scene has a rectangular light.
    pub rect: bool,
    /// Whether it has a sky.
    pub sky: bool,
    /// Whether the mesh shows only its shadows; or on the screen, whether the background is clear.
    pub catcher: bool,
}

/// How a pipeline learns of the shadows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lookup {
    /// It reads what the library resolved for its pixel.
    Resolved,
    /// It reads the maps: its surface is not in their depth buffer, or it shows the maps themselves.
    Full,
}

#[derive(Clone, Debug)]
pub(crate) struct Layouts {
    pub frame: wgpu::BindGroupLayout,
    pub material: wgpu::BindGroupLayout,
    pub samples: wgpu::BindGroupLayout,
}

#[derive(Debug, Default)]
pub(crate) struct Pipelines(HashMap<Key, wgpu::RenderPipeline>);

impl Pipelines {
    /// Drops those that were made with the shadows' WGSL and layout, or without them.
    pub fn forget_shadows(&mut self) {
        self.0.retain(|key, _| key.lookup().is_none());
    }

    /// Drops those that a change of technique outdates.
    pub fn forget_full_lookup(&mut self) {
        self.0.retain(|key, _| key.lookup() != Some(Lookup::Full));
    }

    pub fn get(
        &mut self,
        gpu: &Gpu,
        layouts: &Layouts,
        shadows: Option<&Shadows>,
        key: Key,
    ) -> &wgpu::RenderPipeline {
        self.0.entry(key).or_insert_with(|| create(gpu, layouts, shadows, key))
    }
}

impl Key {
    pub fn lookup(self) -> Option<Lookup> {
        match (self.stage, self.show) {
            (Stage::Depth | Stage::Tint, _) | (Stage::Screen, Show::Lit) => None,
            (Stage::Blended | Stage::Screen, _) | (_, Show::Maps | Show::Partitions | Show::Rays) => {
                Some(Lookup::Full)
            }
            _ if self.frozen => Some(Lookup::Full),
            _ => Some(Lookup::Resolved),
        }
    }

    fn source(self, shadows: Option<&Shadows>) -> String {
        let shadows = match shadows.zip(self.lookup()) {
            Some((shadows, Lookup::Resolved)) => shadows.resolved().wgsl(2),
            Some((shadows, Lookup::Full)) => shadows.wgsl(2),
            None => include_str!("shaders/unshadowed.wgsl").into(),
        };
        let surface = |own: &str| [include_str!("shaders/surface.wgsl"), own].concat();
        let summed = |own: &str| {
            let lights = match self.lights {
                Lights::All => include_str!("shaders/all_lights.wgsl"),
                Lights::One | Lights::InTurn => include_str!("shaders/one_light.wgsl"),
            };
            surface(own) + lights
        };
        let plain = include_str!("shaders/plain.wgsl");
        let own = match (self.stage, self.show) {
            (Stage::Depth, _) => surface(include_str!("shaders/depth.wgsl")),
            (Stage::Screen, Show::Lit) => {
                concat!(include_str!("shaders/screen.wgsl"), include_str!("shaders/resolve.wgsl")).into()
            }
            (Stage::Screen, _) => {
                shadows + include_str!("shaders/screen.wgsl") + include_str!("shaders/maps.wgsl")
            }
            (Stage::Blended | Stage::Tint, Show::Lit) if self.glass => {
                shadows + &summed(include_str!("shaders/lit.wgsl")) + include_str!("shaders/glass.wgsl")
            }
            (_, Show::Lit) => shadows + &summed(include_str!("shaders/lit.wgsl")),
            (_, Show::Lambert) => shadows + plain + &summed(include_str!("shaders/lambert.wgsl")),
            (_, Show::Partitions) => shadows + plain + &surface(include_str!("shaders/partitions.wgsl")),
            (_, Show::Rays) => shadows + plain + &surface(include_str!("shaders/rays.wgsl")),
            (_, Show::VisibilityRgb) => {
                shadows + plain + &surface(include_str!("shaders/visibility_rgb.wgsl"))
            }
            (_, Show::Visibility | Show::Maps) => {
                shadows + plain + &surface(include_str!("shaders/visibility.wgsl"))
            }
        };
        let Self { glass, rect, sky, catcher, .. } = self;
        let switches = format!(
            "const GLASS = {glass};\nconst HAS_RECT = {rect};\nconst HAS_SKY = {sky};\nconst CATCHER = {catcher};\n"
        );
        own + include_str!("shaders/frame.wgsl") + &switches
    }

    /// The entry points, and how many of a vertex's attributes they read.
    fn entries(self) -> (&'static str, Option<&'static str>, usize) {
        match (self.stage, self.show, self.cut) {
            (Stage::Screen, ..) => ("vertex", Some("fragment"), 0),
            (Stage::Depth, _, false) => ("vertex", None, 0),
            (Stage::Depth, Show::Lit, true) => ("vertex_cut", Some("fragment_each_sample"), 3),
            (Stage::Tint, ..) => ("vertex", Some("fragment_tint"), 3),
            (Stage::Blended, ..) if self.glass => ("vertex", Some("fragment_glass"), 3),
            (Stage::Blended, ..) => ("vertex", Some("fragment_blended"), 3),
            (_, Show::Lit, _) => ("vertex", Some("fragment"), 3),
            (.., true) => ("vertex_cut", Some("fragment_cut"), 3),
            (.., false) => ("vertex", Some("fragment"), 1),
        }
    }
}

fn create(gpu: &Gpu, layouts: &Layouts, shadows: Option<&Shadows>, key: Key) -> wgpu::RenderPipeline {
    let device = &gpu.device;
    let on_screen = key.stage == Stage::Screen;
    let multisampled = key.show == Show::Lit && !on_screen;
    let second =
        if on_screen { (key.show == Show::Lit).then_some(&layouts.samples) } else { Some(&layouts.material) };
    let third = shadows.zip(key.lookup()).map(|(shadows, lookup)| match lookup {
        Lookup::Resolved => shadows.resolved().bind_group_layout(),
        Lookup::Full => shadows.bind_group_layout(),
    });
    let groups = [Some(&layouts.frame), second, third];
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &groups,
        ..Default::default()
    });
    let source = wgpu::ShaderSource::Wgsl(key.source(shadows).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });

    let (vertex, fragment, attribute_count) = key.entries();
    let stream = |stride: usize, step_mode, attributes| {
        Some(wgpu::VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
    };
    let instance = vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32];
    let position = vertex_attr_array![4 => Float32x3];
    let attributes = vertex_attr_array![5 => Float32x3, 6 => Float32x2, 7 => Float32x4];
    let buffers = [
        stream(size_of::<InstanceRecord>(), VertexStepMode::Instance, &instance[..]),
        stream(size_of::<[f32; 3]>(), VertexStepMode::Vertex, &position[..]),
        stream(size_of::<Attributes>(), VertexStepMode::Vertex, &attributes[..attribute_count])
            .filter(|_| attribute_count > 0),
    ];

    let add = BlendComponent {
        src_factor: BlendFactor::One,
        dst_factor: BlendFactor::One,
        operation: BlendOperation::Add,
    };
    let adds = key.stage == Stage::Blended || key.lights == Lights::InTurn;
    let multiply = BlendComponent { src_factor: BlendFactor::Zero, dst_factor: BlendFactor::Src, ..add };
    let color = if key.stage == Stage::Tint { Some(multiply) } else { adds.then_some(add) };
    let target = Some(wgpu::ColorTargetState {
        blend: color.map(|color| wgpu::BlendState { color, alpha: add }),
        ..if multisampled { LIGHT } else { PICTURE }.into()
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(&format!("{key:?}")),
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: if on_screen { &[] } else { &buffers },
        },
        fragment: fragment.map(|entry| wgpu::FragmentState {
            module,
            entry_point: Some(entry),
            compilation_options: Default::default(),
            targets: if key.stage == Stage::Depth { &[] } else { std::slice::from_ref(&target) },
        }),
        primitive: wgpu::PrimitiveState { cull_mode: key.cull, ..Default::default() },
        depth_stencil: (!on_screen).then(|| wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(matches!(key.stage, Stage::Depth | Stage::Forward)),
            depth_compare: Some(if key.stage == Stage::OverDepth {
                CompareFunction::Equal
            } else {
                CompareFunction::Greater
            }),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState {
            count: if multisampled { SAMPLES } else { 1 },
            ..Default::default()
        },
        multiview_mask: None,
        cache: None,
    })
}

#[cfg(test)]
mod tests {
    use antumbra::{Filter, Settings};

    use super::*;

    #[test]
    fn every_shader_suits_directx_metal_and_browsers() {
        let gpu = Gpu::portable().expect("these tests need a GPU driver");
        let colored = Settings::default().colored_shadows(true);
        let techniques = [
            Settings::default(),
            Settings::default().filter(Filter::Exact),
            colored,
            colored.filter(Filter::Exact),
        ]
        .map(|settings| Shadows::new(&gpu.device, &gpu.queue, settings).unwrap());
        let mut sources = std::collections::BTreeSet::new();
        for show in [
            Show::Lit,
            Show::Lambert,
            Show::Visibility,
            Show::VisibilityRgb,
            Show::Maps,
            Show::Partitions,
            Show::Rays,
        ] {
            for stage in
                [Stage::Depth, Stage::Forward, Stage::OverDepth, Stage::Blended, Stage::Tint, Stage::Screen]
            {
                for (lights, glass) in [(Lights::All, false), (Lights::One, false), (Lights::One, true)] {
                    let key = Key {
                        show,
                        stage,
                        lights,
                        cut: false,
                        glass,
                        cull: None,
                        frozen: false,
                        rect: glass,
                        sky: glass,
                        catcher: glass,
                    };
                    sources
                        .extend(techniques.iter().map(Some).chain([None]).map(|shadows| key.source(shadows)));
                }
            }
        }
        let faults: Vec<_> = sources.iter().flat_map(|source| antumbra_lint::faults(source)).collect();
        assert!(faults.is_empty(), "{}", faults[0]);
    }
}
