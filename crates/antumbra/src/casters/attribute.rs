//! Further vertex attributes, which the host's `antumbra_deform` reads.

use super::VertexStream;
use crate::{
    error::{Error, require},
    gpu::Gpu,
};

#[derive(Clone, Debug)]
pub(crate) struct Attribute<'a> {
    pub name: &'a str,
    pub format: wgpu::VertexFormat,
    pub stream: VertexStream,
}

impl Attribute<'_> {
    pub(super) fn validate(&self, vertices: u64, gpu: &Gpu) -> Result<(), Error> {
        let name = self.name;
        let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        require(is_name, format_args!("an attribute's name must be a WGSL name, and {name:?} is none"))?;
        require(
            !["position", "index", "world_from_object", "data"].contains(&name),
            format_args!("`AntumbraVertex` has a field `{name}` already: give the attribute another name"),
        )?;
        self.stream.validate(&format!("the values of `{name}`"), self.format.size(), vertices, gpu)
    }
}

/// The type that a shader sees. Each version of wgpu has more formats, but all are named alike: `Uint16x4`.
pub(crate) fn wgsl_type(format: wgpu::VertexFormat) -> String {
    let name = format!("{format:?}");
    let scalar = match &name[..4] {
        "Uint" => "u32",
        "Sint" => "i32",
        _ => "f32",
    };
    match name.split_once('x') {
        Some((_, components)) => format!("vec{}<{scalar}>", &components[..1]),
        None if name.contains("10_10_10_2") => format!("vec4<{scalar}>"),
        None => scalar.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use wgpu::VertexFormat::*;

    #[test]
    fn each_kind_of_format_has_its_type() {
        let types = [Uint16x4, Sint8x2, Float32, Float16x2, Unorm8x4Bgra, Unorm10_10_10_2, Uint32]
            .map(super::wgsl_type);
        assert_eq!(types, ["vec4<u32>", "vec2<i32>", "f32", "vec2<f32>", "vec4<f32>", "vec4<f32>", "u32"]);
    }
}
