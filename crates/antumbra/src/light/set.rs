//! Some lights, by their indices.

use super::MAX_LIGHTS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LightSet([bool; MAX_LIGHTS]);

impl LightSet {
    pub const NONE: Self = Self([false; MAX_LIGHTS]);
    pub const ALL: Self = Self([true; MAX_LIGHTS]);

    pub fn insert(&mut self, index: u32) {
        self.0[index as usize] = true;
    }

    pub fn count(&self) -> u32 {
        self.0.into_iter().map(u32::from).sum()
    }

    pub fn contains(&self, index: u32) -> bool {
        self.0[index as usize]
    }
}

impl FromIterator<u32> for LightSet {
    fn from_iter<I: IntoIterator<Item = u32>>(indices: I) -> Self {
        let mut set = Self::NONE;
        indices.into_iter().for_each(|index| set.insert(index));
        set
    }
}
