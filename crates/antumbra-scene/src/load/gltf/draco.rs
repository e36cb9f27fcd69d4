//! Primitives compressed with `KHR_draco_mesh_compression`.

use std::collections::BTreeMap;

use draco_core::{DecodeLimits, DecoderBuffer, MeshDecoder};

use super::accessor::Accessor;
use super::document::{Document, part};
use super::json;
use crate::load::error::{Cause, Result, Within, bail};

/// A decompressed primitive.
pub(super) struct Draco<'a> {
    mesh: draco_core::Mesh,
    ids: &'a BTreeMap<String, usize>,
}

impl<'a> Draco<'a> {
    pub fn decode(document: &Document, packed: &'a json::Draco) -> Result<Self> {
        let budget = document.budget;
        let limits = DecodeLimits::default()
            .with_max_faces(budget.stored_triangles.left())
            .with_max_points(3 * budget.stored_triangles.left())
            .with_max_decoded_bytes(budget.bytes.left());
        let mut bytes = DecoderBuffer::new(document.view(packed.buffer_view)?).with_limits(limits);
        let mut mesh = draco_core::Mesh::new();
        MeshDecoder::new()
            .decode(&mut bytes, &mut mesh)
            .map_err(Cause::new)
            .within("its Draco data cannot be decoded")?;
        budget.stored_triangles.spend(mesh.num_faces(), 1)?;
        Ok(Self { mesh, ids: &packed.attributes })
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        self.mesh.faces().iter().map(|face| face.map(|corner| corner.0)).collect()
    }

    /// The attribute called `name`, if it was compressed.
    ///
    /// Its accessor only says how to read integers: exporters often leave the count as it was before encoding.
    pub fn attribute(
        &self,
        document: &Document,
        name: &str,
        accessor: usize,
    ) -> Result<Option<Accessor<'a>>> {
        let Some(&id) = self.ids.get(name) else { return Ok(None) };
        let Some(attribute) = u32::try_from(id).ok().and_then(|id| self.mesh.attribute_by_unique_id(id))
        else {
            bail!("its Draco data has no attribute {id}");
        };
        let (count, width) = (self.mesh.num_points(), usize::from(attribute.num_components()));
        document.budget.bytes.spend(count, 4 * width)?;
        let declared = part(&document.root.accessors, accessor, "accessor")?;
        Accessor::of_decoded(attribute.read_f32s(count, width), width, declared).map(Some)
    }
}
