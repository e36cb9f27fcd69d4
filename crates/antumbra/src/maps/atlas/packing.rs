//! Square tiles in the layers of one texture.

use etagere::{AllocId, AtlasAllocator, size2};
use glam::Vec4;

use super::{Request, SMALLEST};

#[derive(Clone, Copy, Debug)]
struct Tile {
    id: Option<AllocId>,
    corner: [u32; 2],
    side: u32,
    layer: u32,
}

#[derive(Default)]
pub(super) struct Packing {
    /// Width, height and layers.
    pub size: [u32; 3],
    layers: Vec<AtlasAllocator>,
    /// By the light's index.
    tiles: Vec<Vec<Tile>>,
}

impl std::fmt::Debug for Packing {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Packing").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Packing {
    /// Each map fills a layer.
    pub fn stacked(requests: &[Request], side: u32, layers: u32) -> Self {
        let mut packing = Self { size: [side, side, layers], ..Self::default() };
        let mut tiles = (0..).map(|layer| Tile { id: None, corner: [0; 2], side, layer });
        for request in requests {
            packing.tiles_of(request.light).extend(tiles.by_ref().take(request.maps as usize));
        }
        packing
    }

    /// `sorted` has the largest first.
    pub fn within(sorted: &[Request], size: [u32; 3]) -> Option<Self> {
        let mut packing =
            Self::filled(sorted, size[0], size[1]).filter(|packing| packing.size[2] <= size[2])?;
        (packing.size[2]..size[2]).for_each(|_| packing.add_layer());
        Some(packing)
    }

    /// At the width that wastes least, with a `spare` share of rows as far as `room` texels allow.
    pub fn smallest(sorted: &[Request], longest: u32, room: u64, spare: f32) -> Option<Self> {
        let largest = sorted.first().map_or(SMALLEST, |request| request.size);
        let longest = longest.min(16_384).max(largest);
        let widths = (1..=longest / largest).map(|columns| columns * largest).take(32);
        let used = widths.filter_map(|width| Self::filled(sorted, width, longest)).map(|packing| {
            let bottoms =
                packing.layers.iter().flat_map(AtlasAllocator::iter).map(|tile| tile.rectangle.max.y as u32);
            Self {
                size: [packing.size[0], bottoms.fold(SMALLEST, u32::max), packing.size[2]],
                ..Self::default()
            }
        });
        let best = used.min_by_key(|used| (used.texels(), used.size[0].max(used.size[1])))?;
        let [width, height, layers] = Some(best).filter(|best| best.texels() <= room)?.size;
        let roomy = u64::from(height + (height as f32 * spare) as u32).min(room / u64::from(width * layers));
        Self::filled(sorted, width, longest.min(roomy as u32))
    }

    /// In as many layers as it takes.
    fn filled(sorted: &[Request], width: u32, height: u32) -> Option<Self> {
        let mut packing = Self { size: [width, height, 0], ..Self::default() };
        packing.add_layer();
        for &request in sorted {
            if request.size > width.min(height) {
                return None;
            }
            while !packing.place(request) {
                packing.add_layer();
            }
        }
        Some(packing)
    }

    fn add_layer(&mut self) {
        self.layers.push(AtlasAllocator::new(size2(self.size[0] as i32, self.size[1] as i32)));
        self.size[2] += 1;
    }

    /// Finds room for all of a light's maps, or for none.
    pub fn place(&mut self, request: Request) -> bool {
        let size = size2(request.size as i32, request.size as i32);
        for _ in 0..request.maps {
            let found =
                self.layers.iter_mut().zip(0..).find_map(|(page, layer)| Some((page.allocate(size)?, layer)));
            let Some((allocation, layer)) = found else {
                self.free(request.light);
                return false;
            };
            let corner = allocation.rectangle.min.to_u32().to_array();
            self.tiles_of(request.light).push(Tile {
                id: Some(allocation.id),
                corner,
                side: request.size,
                layer,
            });
        }
        true
    }

    pub fn free(&mut self, light: u32) {
        for tile in std::mem::take(self.tiles_of(light)) {
            tile.id.into_iter().for_each(|id| self.layers[tile.layer as usize].deallocate(id));
        }
    }

    fn tiles_of(&mut self, light: u32) -> &mut Vec<Tile> {
        self.tiles.resize(self.tiles.len().max(light as usize + 1), Vec::new());
        &mut self.tiles[light as usize]
    }

    pub fn tiles(&self, light: u32) -> (u32, impl Iterator<Item = Vec4>) {
        let tiles = self.tiles.get(light as usize).map_or(&[][..], Vec::as_slice);
        let record =
            |tile: &Tile| glam::uvec4(tile.corner[0], tile.corner[1], tile.side, tile.layer).as_vec4();
        (tiles.first().map_or(0, |tile| tile.side), tiles.iter().map(record))
    }

    pub fn texels(&self) -> u64 {
        self.size.iter().map(|&side| u64::from(side)).product()
    }
}
