//! Gives every map a size and a place, within the memory budget. Maps keep their places where they can.

use etagere::{AllocId, AtlasAllocator, size2};
use glam::Vec4;

use super::Layout;
use crate::{
    error::{Error, within},
    records::MAPS_PER_LIGHT,
};

const SMALLEST: u32 = 16;
/// Over budget, sizes fall by this factor at a time.
const SHRINK: f32 = 0.95;

/// What one light would like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub light: u32,
    pub maps: u32,
    pub size: u32,
}

impl Request {
    /// Rounds a size to a few steps in each doubling, which pack well and seldom change.
    pub fn round(size: f32) -> u32 {
        let step = (size.max(64.0) as u32).next_power_of_two() / 8;
        let step = step.min(64);
        ((size / step as f32).round() as u32 * step).max(SMALLEST)
    }
}

#[derive(Clone, Copy, Debug)]
struct Tile {
    id: Option<AllocId>,
    corner: [u32; 2],
    layer: u32,
}

#[derive(Clone, Copy, Debug)]
struct Grant {
    request: Request,
    tiles: [Option<Tile>; MAPS_PER_LIGHT],
}

/// The places, with no GPU resource.
#[derive(Default)]
pub(crate) struct Atlas {
    /// Width, height and layers.
    pub size: [u32; 3],
    /// The share of the wanted resolution that the budget allowed.
    pub scale: f32,
    layers: Vec<AtlasAllocator>,
    grants: Vec<Grant>,
    /// The last requests, and their budget if they were granted.
    wanted: (Vec<Request>, Option<u64>),
    scaled: Vec<Request>,
}

impl std::fmt::Debug for Atlas {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Atlas").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Atlas {
    /// Places the maps of `requests`, which are in the order of their lights.
    pub fn arrange(
        &mut self,
        requests: &[Request],
        layout: Layout,
        budget: u64,
        limits: &wgpu::Limits,
    ) -> Result<(), Error> {
        if self.wanted.1 == Some(budget) && self.wanted.0 == requests {
            return Ok(());
        }
        self.wanted.0.clear();
        self.wanted.1 = None;
        let (per_map, per_scratch) = layout.bytes();
        let largest = requests.iter().map(|request| request.size).max().unwrap_or(SMALLEST);
        let mut scaled = std::mem::take(&mut self.scaled);
        self.scale = 1.0;
        loop {
            // A colour target must match the shared depth buffer, so such maps are equal, one to a layer.
            let size_of = |request: &Request| if layout == Layout::Depth { request.size } else { largest };
            let shrunk = |size| {
                if self.scale == 1.0 { size } else { Request::round(size as f32 * self.scale).min(size) }
            };
            scaled.clear();
            scaled.extend(
                requests.iter().map(|request| Request { size: shrunk(size_of(request)), ..*request }),
            );
            let side = u64::from(shrunk(largest));
            let room = if side <= SMALLEST.into() {
                u64::MAX
            } else {
                budget.saturating_sub(side * side * per_scratch) / per_map
            };
            let fits = match layout {
                _ if texels(&scaled) > room => false,
                Layout::Depth => {
                    self.adjust(&scaled, room) || self.repack(&scaled, room, limits.max_texture_dimension_2d)
                }
                _ => self.stack(&scaled, side as u32),
            };
            if fits {
                break;
            }
            self.scale *= SHRINK;
        }
        self.scaled = scaled;
        within(
            "maps, each a texture layer (multipass lighting shares them)",
            self.size[2].into(),
            limits.max_texture_array_layers.into(),
        )?;
        self.wanted.0.extend(requests);
        self.wanted.1 = Some(budget);
        Ok(())
    }

    /// A light's map size, and for each of its maps the first texel, that size again, and the layer.
    pub fn tiles(&self, light: u32) -> (u32, impl Iterator<Item = Vec4>) {
        let grant = self.grants.iter().find(|grant| grant.request.light == light);
        let size = grant.map_or(0, |grant| grant.request.size);
        let tiles = grant.into_iter().flat_map(|grant| grant.tiles.into_iter().flatten());
        (size, tiles.map(move |tile| glam::uvec4(tile.corner[0], tile.corner[1], size, tile.layer).as_vec4()))
    }

    fn stack(&mut self, requests: &[Request], side: u32) -> bool {
        let mut layers = 0..;
        self.grants.clear();
        self.grants.extend(requests.iter().map(|&request| {
            let tile = |map| {
                layers.by_ref().take(usize::from(map < request.maps as usize)).next().map(|layer| Tile {
                    id: None,
                    corner: [0; 2],
                    layer,
                })
            };
            Grant { request, tiles: std::array::from_fn(tile) }
        }));
        self.size = [side, side, layers.start.max(1)];
        true
    }

    /// Moves only the maps whose requests changed. False if they do not fit, or the atlas is mostly empty.
    fn adjust(&mut self, requests: &[Request], room: u64) -> bool {
        let held: u64 = self.size.iter().map(|&side| u64::from(side)).product();
        if self.layers.is_empty() || held > room || held > 3 * texels(requests) {
            return false;
        }
        for grant in self.grants.extract_if(.., |grant| !requests.contains(&grant.request)) {
            for tile in grant.tiles.into_iter().flatten() {
                tile.id.into_iter().for_each(|id| self.layers[tile.layer as usize].deallocate(id));
            }
        }
        requests.iter().all(|request| {
            self.grants.iter().any(|grant| grant.request == *request) || self.place(*request, None)
        })
    }

    /// Packs everything anew, largest first, at the width that wastes least. False if it exceeds `room`.
    fn repack(&mut self, requests: &[Request], room: u64, longest: u32) -> bool {
        let mut sorted = requests.to_vec();
        sorted.sort_by_key(|request| std::cmp::Reverse(request.size));
        let largest = sorted.first().map_or(SMALLEST, |request| request.size);
        let longest = longest.min(16_384).max(largest);
        let widths = (1..=longest / largest).map(|columns| columns * largest).take(32);
        let cost = |&[width, height, layers]: &[u32; 3]| {
            (u64::from(width) * u64::from(height) * u64::from(layers), width.max(height))
        };
        let sizes: Vec<_> = widths.map(|width| self.pack(&sorted, width, longest)).collect();
        let Some([width, height, layers]) =
            sizes.into_iter().min_by_key(cost).filter(|size| cost(size).0 <= room)
        else {
            self.layers.clear();
            return false;
        };
        // Lights come and go, and spare rows let them do so without moving the others.
        let spare = if requests.len() > 1 { height / 8 } else { 0 };
        let height = (u64::from(height + spare).min(room / u64::from(width * layers)) as u32).min(longest);
        let [.., layers] = self.pack(&sorted, width, height);
        self.size = [width, height, layers];
        true
    }

    /// Fills layers of the given size, and returns the size that was used.
    fn pack(&mut self, sorted: &[Request], width: u32, height: u32) -> [u32; 3] {
        self.layers.clear();
        self.grants.clear();
        for &request in sorted {
            self.place(request, Some([width, height]));
        }
        let bottoms = self
            .layers
            .iter()
            .flat_map(AtlasAllocator::iter)
            .map(|allocation| allocation.rectangle.max.y as u32);
        [width, bottoms.max().unwrap_or(SMALLEST), self.layers.len().max(1) as u32]
    }

    /// Finds room for a light's maps, adding layers of `new_layer`'s size if that is given.
    fn place(&mut self, request: Request, new_layer: Option<[u32; 2]>) -> bool {
        let size = size2(request.size as i32, request.size as i32);
        let mut grant = Grant { request, tiles: [None; MAPS_PER_LIGHT] };
        for tile in &mut grant.tiles[..request.maps as usize] {
            let find = |layers: &mut [AtlasAllocator]| {
                layers.iter_mut().zip(0..).find_map(|(page, layer)| Some((page.allocate(size)?, layer)))
            };
            let found = find(&mut self.layers).or_else(|| {
                let [width, height] = new_layer?;
                self.layers.push(AtlasAllocator::new(size2(width as i32, height as i32)));
                find(&mut self.layers)
            });
            let Some((allocation, layer)) = found else { return false };
            *tile = Some(Tile {
                id: Some(allocation.id),
                corner: allocation.rectangle.min.to_u32().to_array(),
                layer,
            });
        }
        self.grants.push(grant);
        true
    }
}

fn texels(requests: &[Request]) -> u64 {
    requests.iter().map(|request| u64::from(request.maps) * u64::from(request.size).pow(2)).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn arranged(atlas: &mut Atlas, requests: &[Request], budget: u64) -> Vec<Vec4> {
        atlas.arrange(requests, Layout::Depth, budget, &wgpu::Limits::default()).unwrap();
        requests.iter().flat_map(|request| atlas.tiles(request.light).1).collect()
    }

    #[test]
    fn one_lights_maps_waste_nothing() {
        for (maps, size) in [(1, 2048), (4, 1280), (6, 1024), (6, 4096), (2, 8192)] {
            let mut atlas = Atlas::default();
            arranged(&mut atlas, &[Request { light: 0, maps, size }], u64::MAX);
            assert_eq!(atlas.size.iter().product::<u32>(), maps * size * size);
        }
    }

    #[test]
    fn a_lamp_that_shrinks_leaves_the_others_in_place() {
        let mut requests = [0, 1, 2].map(|light| Request { light, maps: 6, size: 256 });
        let mut atlas = Atlas::default();
        let before = arranged(&mut atlas, &requests, u64::MAX);
        requests[0].size = 192;
        assert_eq!(arranged(&mut atlas, &requests, u64::MAX)[6..], before[6..]);
    }

    proptest! {
        #![proptest_config(crate::seeded(24))]

        #[test]
        fn every_map_gets_its_own_texels_within_the_budget(
            frames in prop::collection::vec(prop::collection::vec((1..=6u32, 16.0..1500f32), 0..20), 1..4),
            budget in (1u64 << 20)..(1 << 27),
        ) {
            let mut atlas = Atlas::default();
            for frame in frames {
                let request = |((maps, size), light)| Request { light, maps, size: Request::round(size) };
                let requests: Vec<_> = frame.into_iter().zip(0..).map(request).collect();
                let tiles = arranged(&mut atlas, &requests, budget);
                let [width, height, layers] = atlas.size.map(|side| side as f32);
                prop_assert_eq!(tiles.len() as u32, requests.iter().map(|request| request.maps).sum::<u32>());
                prop_assert!(4.0 * width * height * layers <= budget as f32);
                for (index, a) in tiles.iter().enumerate() {
                    prop_assert!(a.x + a.z <= width && a.y + a.z <= height && a.w < layers);
                    let apart = |b: &Vec4| a.w != b.w || a.x + a.z <= b.x || b.x + b.z <= a.x || a.y + a.z <= b.y || b.y + b.z <= a.y;
                    prop_assert!(tiles[..index].iter().all(apart));
                }
            }
        }
    }
}
