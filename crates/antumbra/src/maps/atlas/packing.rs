//! Square tiles in the layers of one texture.

use etagere::{AllocId, AtlasAllocator, size2};
use glam::Vec4;

use super::{Request, SMALLEST};

/// A tile-based GPU loads and stores the whole layer for a pass, so a layer holds at most this many texels (16 MiB)...
const LAYER_TEXELS: u64 = 1 << 22;
/// ...unless one map is larger, or that would take more layers than this. The GPU waits three times for each, since wgpu
/// validates a pass's indirect draws.
const MOST_LAYERS: u32 = 3;
/// About what tiles of mixed sizes leave empty.
const PACKING_WASTE: f32 = 0.25;
/// Layers of this many widths are tried, around that of a square.
const WIDTHS_TRIED: u32 = 7;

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

    /// In the shape that wastes least, with a `spare` fraction more as far as `room` texels allow.
    pub fn smallest(sorted: &[Request], longest: u32, room: u64, spare: f32) -> Option<Self> {
        let largest = sorted.first().map_or(SMALLEST, |request| request.size);
        let longest = longest.min(16_384).max(largest);
        let needed: u64 = sorted.iter().map(|request| request.texels()).sum();
        let roomy = (needed + (needed as f32 * spare.max(PACKING_WASTE)) as u64).min(room.max(needed));
        let most = LAYER_TEXELS.max(roomy / u64::from(MOST_LAYERS)).max(u64::from(largest).pow(2));
        let tallest = |width: u32| (most / u64::from(width)).min(longest.into()) as u32;
        let square = needed.min(most).isqrt().min(longest.into()) as u32 / largest;
        let widths =
            (square.saturating_sub(WIDTHS_TRIED / 2).max(1)..=longest / largest).take(WIDTHS_TRIED as usize);
        let sizes =
            widths.filter_map(|columns| Self::lowest(sorted, columns * largest, tallest(columns * largest)));
        let best = sizes.min_by_key(|&size| (texels(size), size[2], size[0].max(size[1])))?;
        if texels(best) > room {
            return None;
        }
        let [width, height, layers] = best;
        let rows = (texels(best) + (texels(best) as f32 * spare) as u64).min(room) / u64::from(width);
        let height = (rows / u64::from(layers)).clamp(height.into(), tallest(width).into());
        Self::within(sorted, [width, height as u32, (rows / height) as u32])
            .or_else(|| Self::within(sorted, best))
    }

    /// The size of the fewest layers that hold all, each as low as it can be.
    fn lowest(sorted: &[Request], width: u32, tallest: u32) -> Option<[u32; 3]> {
        let mut best = Self::filled(sorted, width, tallest)?.used_size();
        let mut too_low = 0;
        while best[2] > 1 && best[1] - too_low > SMALLEST {
            let height = too_low.midpoint(best[1]);
            match Self::within(sorted, [width, height, best[2]]) {
                Some(packing) => best = packing.used_size(),
                None => too_low = height,
            }
            too_low = too_low.min(best[1]);
        }
        Some(best)
    }

    /// Without the rows below the lowest tile.
    fn used_size(&self) -> [u32; 3] {
        let bottoms =
            self.layers.iter().flat_map(AtlasAllocator::iter).map(|tile| tile.rectangle.max.y as u32);
        [self.size[0], bottoms.fold(SMALLEST, u32::max), self.size[2]]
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
        texels(self.size)
    }
}

fn texels(size: [u32; 3]) -> u64 {
    size.into_iter().map(u64::from).product()
}
