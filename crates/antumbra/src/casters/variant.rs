//! What makes one mesh's pipeline differ from another's.

use wgpu::{VertexAttribute, VertexFormat};

use super::{StreamLayout, attribute::wgsl_type};
use crate::shader::{Shader, Shaders, Vertices};

/// The location of the host's first attribute, after the part, the position, the UV and the opacity.
const FIRST_LOCATION: u32 = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub positions: StreamLayout,
    pub uvs: Option<StreamLayout>,
    pub opacities: Option<StreamLayout>,
    pub attributes: Vec<(String, VertexFormat, StreamLayout)>,
    pub is_cut_out: bool,
    pub is_see_through: bool,
    pub is_one_sided: bool,
    pub shader: Option<String>,
    pub bindings: Option<wgpu::BindGroupLayout>,
}

impl Variant {
    pub fn source(&self, shaders: &Shaders, has_color: bool) -> String {
        let vertices = if self.shader.is_some() { Vertices::Bent } else { Vertices::Streamed };
        let shader = match self.is_cut_out {
            true => Shader::Cutout {
                vertices,
                is_one_sided: self.is_one_sided,
                vertex_opacity: self.opacities.is_some(),
                is_see_through: self.is_see_through,
            },
            false => Shader::caster(vertices, has_color, self.is_one_sided),
        };
        // The host's text comes first, so that wgpu's line numbers are the host's.
        let host = self.shader.as_ref().map(|host| format!("{host}\n{}", self.input()));
        host.unwrap_or_default() + &shaders.source(shader)
    }

    /// What `rigid.wgsl` declares, with the host's attributes.
    fn input(&self) -> String {
        let (mut inputs, mut fields, mut values) = (String::new(), String::new(), String::new());
        for ((name, format, _), location) in self.attributes.iter().zip(FIRST_LOCATION..) {
            let field = format!("{name}: {},", wgsl_type(*format));
            inputs += &format!(" @location({location}) {field}");
            fields += &format!(" {field}");
            values += &format!(", in.{name}");
        }
        format!(
            "struct AntumbraInput {{ @location(1) position: vec3f,{inputs} }}
            struct AntumbraVertex {{ position: vec3f, index: u32, world_from_object: mat4x4f, data: u32,{fields} }}
            fn antumbra_position(in: AntumbraInput, index: u32, world_from_object: mat4x4f, data: u32) -> vec3f {{
                return antumbra_deform(AntumbraVertex(in.position, index, world_from_object, data{values}));
            }}\n"
        )
    }

    /// Each stream's stride and attributes. A cut-out's shader takes a UV and an opacity; if it lacks one, it reads
    /// the position there.
    pub fn streams(&self) -> Vec<(u64, Vec<VertexAttribute>)> {
        let [position, uv, opacity] = wgpu::vertex_attr_array![1 => Float32x3, 2 => Float32x2, 3 => Float32];
        let at = |layout: StreamLayout, attribute| VertexAttribute { offset: layout.offset, ..attribute };
        let mut streams = vec![(self.positions.stride, vec![at(self.positions, position)])];
        for (layout, attribute) in [(self.uvs, uv), (self.opacities, opacity)] {
            match layout {
                Some(layout) => streams.push((layout.stride, vec![at(layout, attribute)])),
                None => streams[0].1.extend(self.is_cut_out.then(|| at(self.positions, attribute))),
            }
        }
        for (&(_, format, layout), shader_location) in self.attributes.iter().zip(FIRST_LOCATION..) {
            streams.push((
                layout.stride,
                vec![VertexAttribute { format, offset: layout.offset, shader_location }],
            ));
        }
        streams
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_skinned_meshs_shader_suits_directx_metal_and_browsers() {
        let layout = StreamLayout { stride: 32, offset: 0 };
        let attributes = [("joints", VertexFormat::Uint16x4), ("weights", VertexFormat::Unorm8x4)];
        for (is_cut_out, has_color) in [(false, false), (false, true), (true, false), (true, true)] {
            let variant = Variant {
                positions: layout,
                uvs: None,
                opacities: None,
                attributes: attributes.map(|(name, format)| (name.to_owned(), format, layout)).into(),
                is_cut_out,
                is_one_sided: has_color,
                is_see_through: false,
                shader: Some(
                    "fn antumbra_deform(v: AntumbraVertex) -> vec3f { return v.weights.xyz * vec3f(v.joints.xyz); }".into(),
                ),
                bindings: None,
            };
            let faults = antumbra_lint::faults(
                &variant
                    .source(&crate::technique::shaders(&Default::default(), Default::default()), has_color),
            );
            assert!(faults.is_empty(), "{}", faults[0]);
        }
    }
}
