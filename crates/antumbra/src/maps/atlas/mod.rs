//! Gives every map a size and a place, within the memory budget.
//!
//! A map that moves or changes size must be redrawn, and a new texture loses them all. So while the camera moves
//! smoothly a light keeps a size that is near enough, and a texture that is large enough always stays.

mod packing;
#[cfg(test)]
mod tests;

use glam::Vec4;
use packing::Packing;

use super::formats::Description;
use crate::error::{Error, within};

pub(crate) const SMALLEST: u32 = 16;
/// Over budget, sizes fall by this factor at a time.
const SHRINK: f32 = 0.95;
/// A light keeps its size while the one that it wants is within this factor.
const NEAR_ENOUGH: f32 = 1.25;
/// A texture that takes this fraction of the budget is not replaced to gain the rest.
const NEARLY_ALL: f64 = 0.75;

/// What one light would like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub light: u32,
    pub maps: u32,
    pub size: u32,
}

impl Request {
    /// Rounds a size to a few steps in each doubling, which pack well.
    pub fn round(size: f32) -> u32 {
        let step = (size.max(64.0) as u32).next_power_of_two() / 8;
        let step = step.min(64);
        ((size / step as f32).round() as u32 * step).max(SMALLEST)
    }

    fn scaled(self, scale: f32) -> Self {
        let size =
            if scale == 1.0 { self.size } else { Self::round(self.size as f32 * scale).min(self.size) };
        Self { size, ..self }
    }

    fn texels(self) -> u64 {
        u64::from(self.maps) * u64::from(self.size).pow(2)
    }

    fn is_near(self, other: Self) -> bool {
        let ratio = self.size as f32 / other.size as f32;
        (self.light, self.maps) == (other.light, other.maps) && ratio.max(1.0 / ratio) <= NEAR_ENOUGH
    }
}

/// What an arrangement must keep within.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AtlasBounds {
    pub bytes: u64,
    pub longest_side: u32,
    pub layers: u32,
}

/// The places, with no GPU resource.
#[derive(Debug, Default)]
pub(crate) struct Atlas {
    /// The fraction of the wanted resolution that the budget allowed.
    pub scale: f32,
    packing: Packing,
    /// The requests that the places answer, before the scale, and their budget.
    granted: Vec<Request>,
    budget: Option<u64>,
    wanted: Vec<Request>,
}

impl Atlas {
    /// Places the maps of `requests`, which are in the order of their lights. `is_smooth` says that this frame
    /// follows on from the last.
    pub fn arrange(
        &mut self,
        requests: &[Request],
        format: &Description,
        bounds: AtlasBounds,
        is_smooth: bool,
    ) -> Result<(), Error> {
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.clear();
        wanted.extend(requests.iter().map(|&request| {
            let place = self.granted.binary_search_by_key(&request.light, |granted| granted.light);
            place
                .ok()
                .map(|place| self.granted[place])
                .filter(|granted| is_smooth && granted.is_near(request))
                .unwrap_or(request)
        }));
        let same_budget = self.budget.replace(bounds.bytes) == Some(bounds.bytes);
        if !same_budget || wanted != self.granted {
            let room = bounds.bytes / format.texel_bytes;
            if !format.shares_layers {
                self.stack(&wanted, format, bounds);
            } else if !(same_budget && self.adjust(&wanted, room, is_smooth)) {
                self.repack(&wanted, room, bounds.longest_side, is_smooth);
            }
        }
        self.wanted = std::mem::replace(&mut self.granted, wanted);
        within(
            "maps, each a texture layer (multipass lighting shares them)",
            self.size()[2].into(),
            bounds.layers.into(),
        )
    }

    /// Width, height and layers.
    pub fn size(&self) -> [u32; 3] {
        self.packing.size
    }

    /// A light's map size, and for each of its maps the first texel, that size again, and the layer.
    pub fn tiles(&self, light: u32) -> (u32, impl Iterator<Item = Vec4>) {
        self.packing.tiles(light)
    }

    /// A colour target must match the shared depth buffer, so such maps are equal, one to a layer.
    fn stack(&mut self, requests: &[Request], format: &Description, bounds: AtlasBounds) {
        let largest = requests.iter().copied().max_by_key(|request| request.size);
        let maps: u32 = requests.iter().map(|request| request.maps).sum();
        let bytes = |side: u32, layers: u32| {
            u64::from(side).pow(2) * (u64::from(layers) * format.texel_bytes + format.scratch_bytes)
        };
        self.scale = 1.0;
        let side = loop {
            let side =
                largest.map_or(self.size()[0].max(SMALLEST), |request| request.scaled(self.scale).size);
            if side <= SMALLEST || maps == 0 || bytes(side, maps) <= bounds.bytes {
                break side;
            }
            self.scale *= SHRINK;
        };
        let [held_side, _, held] = self.size();
        let stays =
            held_side == side && held >= maps && held <= bounds.layers && bytes(side, held) <= bounds.bytes;
        self.packing = Packing::stacked(requests, side, if stays { held } else { maps.max(1) });
    }

    /// Moves only the maps whose requests changed. False if they do not fit, or could all be much larger.
    fn adjust(&mut self, requests: &[Request], room: u64, is_smooth: bool) -> bool {
        let has_spare_room = 2 * texels(requests, self.scale) < room;
        if self.scale < 1.0 && (has_spare_room || !is_smooth) {
            return false;
        }
        self.granted
            .iter()
            .filter(|granted| !requests.contains(granted))
            .for_each(|granted| self.packing.free(granted.light));
        // Over budget, a newcomer takes a smaller place before all the others lose theirs.
        let scales = [self.scale, self.scale / NEAR_ENOUGH];
        let scales = &scales[..if self.scale < 1.0 { 2 } else { 1 }];
        let mut new = requests.iter().filter(|request| !self.granted.contains(request));
        new.all(|request| scales.iter().any(|&scale| self.packing.place(request.scaled(scale))))
    }

    /// Packs everything anew: in the texture that there is, if that will do.
    fn repack(&mut self, requests: &[Request], room: u64, longest: u32, is_smooth: bool) {
        let held = self.packing.texels();
        let may_stay = held > 0 && held <= room;
        let must_stay = may_stay && is_smooth && held as f64 >= NEARLY_ALL * room as f64;
        // Lights come and go, and spare rows let them do so without moving the others.
        let spare = match (requests.len(), is_smooth) {
            (0 | 1, false) => 0.0,
            (_, false) => 0.125,
            (_, true) => 1.0,
        };
        self.scale = 1.0;
        self.packing = loop {
            let mut scaled: Vec<_> = requests.iter().map(|request| request.scaled(self.scale)).collect();
            scaled.sort_by_key(|request| std::cmp::Reverse(request.size));
            let is_smallest = scaled.first().is_none_or(|request| request.size <= SMALLEST);
            let needed = texels(requests, self.scale);
            // While it moves, the camera will soon ask for more.
            let is_roomy = !is_smooth || requests.len() == 1 || needed <= held - held / 8;
            let staying =
                (may_stay && is_roomy && needed <= held).then(|| Packing::within(&scaled, self.size()));
            let room = if is_smallest { u64::MAX } else { room };
            let new = || {
                (needed <= room && (is_smallest || !must_stay))
                    .then(|| Packing::smallest(&scaled, longest, room, spare))
            };
            match staying.flatten().or_else(|| new().flatten()) {
                Some(packing) => break packing,
                None => self.scale *= SHRINK,
            }
        };
    }
}

fn texels(requests: &[Request], scale: f32) -> u64 {
    requests.iter().map(|request| request.scaled(scale).texels()).sum()
}
