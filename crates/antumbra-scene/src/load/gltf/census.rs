//! Holds a file against the limits by its JSON and its images' headers alone, before anything is decoded.
//!
//! What is flawed counts for nothing here: reading it will say what is wrong.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::document::{Document, label, part};
use super::json;
use super::material::Plan;
use super::topology::Topology;
use crate::animation::Skeleton;
use crate::limits;
use crate::load::budget::Budget;
use crate::load::error::{Result, Warnings};
use crate::load::{files, picture};

/// What one copy of a mesh takes.
#[derive(Clone, Copy, Default)]
struct Size {
    parts: usize,
    triangles: usize,
    vertices: usize,
}

struct Census<'a> {
    document: &'a Document<'a>,
    /// Apart from the one that loading spends.
    budget: Budget,
    views: BTreeSet<usize>,
    materials: BTreeSet<usize>,
}

/// Refuses a file whose `visible` nodes and clips would pass a limit.
pub(super) fn check(document: &Document, skeleton: &Skeleton, visible: &[usize]) -> Result<()> {
    let (budget, views, materials) = Default::default();
    let mut census = Census { document, budget, views, materials };
    census.nodes(skeleton, visible)?;
    census.clips()?;
    census.buffers()?;
    census.images()
}

impl Census<'_> {
    fn nodes(&mut self, skeleton: &Skeleton, visible: &[usize]) -> Result<()> {
        let (root, mut sizes) = (self.document.root, HashMap::new());
        for &index in visible {
            let node = &root.nodes[index];
            let Some((number, mesh)) = node.mesh().and_then(|it| Some((it, root.meshes.get(it)?))) else {
                continue;
            };
            let deforms = node.skin.is_some() || !skeleton.nodes[index].weights.is_empty();
            let size = match sizes.get(&(number, deforms)) {
                Some(&size @ Size { triangles, vertices, .. }) if deforms => {
                    self.budget.stored_triangles.spend(triangles, 1)?;
                    self.budget.bytes.spend(vertices, size_of::<[f32; 12]>())?;
                    size
                }
                Some(&size) => size,
                None => self.mesh(mesh)?,
            };
            sizes.insert((number, deforms), size);
            let places = node
                .extensions
                .instancing
                .iter()
                .flat_map(json::Part::whole)
                .flat_map(|it| it.attributes.values());
            let copies = places.filter_map(|&accessor| self.count(accessor)).min().unwrap_or(1);
            self.budget.instances.spend(copies, size.parts)?;
            self.budget.drawn_triangles.spend(copies, size.triangles)?;
        }
        Ok(())
    }

    fn mesh(&mut self, mesh: &json::Mesh) -> Result<Size> {
        let mut size = Size::default();
        for primitive in mesh.primitives.iter().flat_map(json::Part::whole) {
            let Ok(Some(topology)) = Topology::from_mode(primitive.mode) else { continue };
            let Some(positions) = self.attribute(&primitive.attributes, "POSITION") else { continue };
            let corners = primitive.indices.map_or(Some(positions), |indices| self.count(indices));
            let triangles = topology.count(corners.unwrap_or(0));
            self.budget.stored_triangles.spend(triangles, 1)?;
            // Primitives may share one large array, of which each keeps only its own part.
            let vertices = positions.min(3 * triangles);
            let attributes = [("COLOR_0", 4), ("TEXCOORD_0", 2), ("JOINTS_0", 4), ("WEIGHTS_0", 4)];
            let mut floats = 6;
            for (name, width) in attributes {
                floats += self.attribute(&primitive.attributes, name).map_or(0, |_| width);
            }
            for (target, name) in primitive.targets.iter().flat_map(|it| [(it, "POSITION"), (it, "NORMAL")]) {
                floats += self.attribute(target, name).map_or(0, |_| 3);
            }
            self.budget.bytes.spend(vertices, floats * size_of::<f32>())?;
            self.views.extend(primitive.extensions.draco.as_ref().map(|it| it.buffer_view));
            self.materials.extend(primitive.material.iter().flat_map(json::Part::whole));
            size.parts += usize::from(triangles > 0);
            size.triangles += triangles;
            size.vertices += vertices;
        }
        Ok(size)
    }

    fn clips(&mut self) -> Result<()> {
        for animation in self.document.root.animations.iter().flat_map(json::Part::whole) {
            for channel in animation.channels.iter().flat_map(json::Part::whole) {
                let Ok(keyframes) = part(&animation.samplers, channel.sampler, "sampler") else { continue };
                let width = match channel.target.path.as_str() {
                    "rotation" => 4,
                    "translation" | "scale" => 3,
                    _ => 1,
                };
                for (accessor, width) in [(keyframes.input, 1), (keyframes.output, width)] {
                    let count = self.count(accessor).unwrap_or(0);
                    self.budget.bytes.spend(count, width * size_of::<f32>())?;
                }
            }
        }
        Ok(())
    }

    fn buffers(&self) -> Result<()> {
        let (root, mut buffers) = (self.document.root, BTreeSet::new());
        for view in self.views.iter().flat_map(|&view| part(&root.buffer_views, view, "buffer view")) {
            let packed = view.extensions.meshopt.as_ref();
            buffers.insert(packed.map_or(view.buffer, |packed| packed.buffer));
            packed.map_or(Ok(()), |packed| self.budget.bytes.spend(packed.count, packed.byte_stride))?;
        }
        let paths =
            buffers.iter().filter_map(|&it| self.document.file(root.buffers.get(it)?.uri.as_ref()?)?.ok());
        paths
            .flat_map(|path| files::open(&path))
            .try_for_each(|(_, length)| self.budget.bytes.spend(length as usize, 1))
    }

    fn images(&self) -> Result<()> {
        let (document, budget, mut seen) = (self.document, &self.budget, HashSet::new());
        let plans =
            self.materials.iter().filter_map(|&it| Plan::of(document.root, it, &mut Warnings::default()));
        for sampled in plans
            .flat_map(|plan| [plan.color, plan.transmission, plan.glow])
            .flatten()
            .filter(|&it| seen.insert(it))
        {
            let image = part(&document.root.images, sampled.image, "image")?;
            let name = label(image.uri.as_deref(), sampled.image);
            match (image.buffer_view, &image.uri) {
                (Some(view), _) => picture::count(&name, document.view(view).unwrap_or_default(), budget)?,
                (None, Some(uri)) => match document.file(uri) {
                    Some(path) => picture::count_file(&name, path, budget)?,
                    None => picture::count(&name, &document.fetch(uri).unwrap_or_default(), budget)?,
                },
                (None, None) => {}
            }
        }
        Ok(())
    }

    fn attribute(&mut self, attributes: &json::Attributes, name: &str) -> Option<usize> {
        self.count(*attributes.get(name)?.whole().ok()?)
    }

    /// The number of an accessor's elements, if it can have that many. Its view is noted.
    fn count(&mut self, accessor: usize) -> Option<usize> {
        let root = self.document.root;
        let accessor = part(&root.accessors, accessor, "accessor").ok()?;
        let most = match accessor.buffer_view {
            Some(view) => part(&root.buffer_views, view, "buffer view").ok()?.byte_length,
            None => limits::UNBACKED_ELEMENTS,
        };
        self.views.extend(accessor.buffer_view);
        Some(accessor.count).filter(|&count| count <= most)
    }
}
