//! All the meshes' own draws, by number.

use std::{ops::Range, sync::Arc};

use super::{OwnDraw, Pipelines};
use crate::{
    Error, MeshId,
    gpu::Gpu,
    handle::{Arena, Key},
};

#[derive(Debug)]
struct Registered {
    draw: Arc<OwnDraw>,
    /// `None` only while its mesh is being added.
    mesh: Option<MeshId>,
    is_judged: bool,
}

#[derive(Debug)]
pub(crate) struct OwnDraws {
    draws: Arena<Registered>,
    unjudged: Vec<Key>,
    /// Outlines may be kept for a later filter.
    pub draws_outlines: bool,
    bytes: u64,
}

#[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
impl OwnDraws {
    pub fn new(draws_outlines: bool) -> Self {
        Self { draws: Arena::new("mesh"), unjudged: Vec::new(), draws_outlines, bytes: 0 }
    }

    /// `add_mesh` is given the draws' numbers, and returns the mesh that they belong to.
    pub fn add(&mut self, draws: Vec<OwnDraw>, add_mesh: impl FnOnce(Vec<u32>) -> MeshId) -> MeshId {
        let first = self.unjudged.len();
        for draw in draws {
            self.bytes += draw.bytes;
            self.unjudged.push(self.draws.insert(Registered {
                draw: Arc::new(draw),
                mesh: None,
                is_judged: false,
            }));
        }
        let mesh = add_mesh(self.unjudged[first..].iter().map(|key| key.slot).collect());
        for &key in &self.unjudged[first..] {
            self.draws.get_mut(key).into_iter().for_each(|registered| registered.mesh = Some(mesh));
        }
        mesh
    }

    pub fn remove(&mut self, number: u32) {
        self.bytes -= self.draws.remove_at(number).map_or(0, |registered| registered.draw.bytes);
        self.unjudged.retain(|key| key.slot != number);
    }

    pub fn get_mut(&mut self, number: u32) -> Option<&mut OwnDraw> {
        self.draws.at_mut(number).map(|registered| Arc::make_mut(&mut registered.draw))
    }

    /// Gives every draw a pipeline from another technique's; or none, if one cannot be made.
    pub fn adopt(&mut self, gpu: &Gpu, pipelines: &mut Pipelines) -> Result<(), Error> {
        let remade =
            self.draws.iter().map(|(key, registered)| Ok((key, registered.draw.remade(gpu, pipelines)?)));
        let remade: Vec<_> = remade.collect::<Result<_, Error>>()?;
        self.unjudged.clear();
        for (key, draw) in remade {
            self.draws.get_mut(key)?.draw = Arc::new(draw);
            self.unjudged.push(key);
        }
        Ok(())
    }

    /// Notes the verdicts that have come, and returns a mesh that was refused.
    pub fn hear_verdicts(&mut self) -> Option<(MeshId, Error)> {
        let mut refused = None;
        self.unjudged.retain(|&key| {
            let Ok(registered) = self.draws.get_mut(key) else { return false };
            let verdict = registered.draw.is_valid();
            registered.is_judged |= verdict == Ok(true);
            if let Err(error) = &verdict {
                refused = registered.mesh.map(|mesh| (mesh, error.clone()));
            }
            verdict != Ok(true)
        });
        refused
    }

    /// A draw that may be issued, and its mesh.
    pub fn ready(&self, number: u32) -> Option<(&Arc<OwnDraw>, MeshId)> {
        let Registered { draw, mesh, is_judged } = self.draws.at(number)?;
        let is_wanted = draw.pipeline.is_some() || self.draws_outlines;
        Some((draw, (*mesh)?)).filter(|_| is_wanted && (*is_judged || !draw.waits()))
    }

    pub fn numbers(&self) -> Range<u32> {
        0..self.draws.slot_count() as u32
    }

    pub fn len(&self) -> usize {
        self.draws.len()
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }
}
