//! Handles, and the arena that tells a live one from a stale one.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

/// A slot, and a serial number that no other handle in the process shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub slot: u32,
    serial: u64,
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) Key);
    )*};
}

handles! {
    /// Names a mesh given to [`Shadows::add_mesh`](crate::Shadows::add_mesh).
    MeshId;
    /// Names a caster given to [`Shadows::add_caster`](crate::Shadows::add_caster).
    CasterId;
    /// Names a light given to [`Shadows::add_light`](crate::Shadows::add_light).
    LightId;
    /// Names the maps of one camera, from [`Shadows::add_view`](crate::Shadows::add_view).
    ViewId;
}

impl LightId {
    /// The number that `antumbra_visibility` takes, and the light's layer in the mask.
    ///
    /// It is the lowest number that was free when the light was added, and stays until the light is removed.
    pub fn index(self) -> u32 {
        self.0.slot
    }
}

/// Values in dense slots, which double as indices into GPU buffers. The lowest free slot is reused first.
#[derive(Debug)]
pub(crate) struct Arena<T> {
    kind: &'static str,
    slots: Vec<Option<(u64, T)>>,
    free: std::collections::BinaryHeap<std::cmp::Reverse<u32>>,
}

impl<T> Arena<T> {
    /// `kind` names the values in errors.
    pub fn new(kind: &'static str) -> Self {
        Self { kind, slots: Vec::new(), free: Default::default() }
    }

    pub fn insert(&mut self, value: T) -> Key {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let slot = self.free.pop().map_or(self.slots.len() as u32, |lowest| lowest.0);
        if slot as usize == self.slots.len() {
            self.slots.push(None);
        }
        self.slots[slot as usize] = Some((serial, value));
        Key { slot, serial }
    }

    pub fn remove(&mut self, key: Key) -> Result<T, Error> {
        let slot = self.slots.get_mut(key.slot as usize);
        let entry = slot.and_then(|slot| slot.take_if(|entry| entry.0 == key.serial));
        let (_, value) = entry.ok_or(Error::StaleHandle(self.kind))?;
        self.free.push(std::cmp::Reverse(key.slot));
        Ok(value)
    }

    /// Makes a new value from the one that `key` names, which goes on naming it.
    pub fn replace(&mut self, key: Key, remake: impl FnOnce(T) -> T) -> Result<(), Error> {
        self.get(key)?;
        let slot = &mut self.slots[key.slot as usize];
        *slot = slot.take().map(|(serial, value)| (serial, remake(value)));
        Ok(())
    }

    pub fn get(&self, key: Key) -> Result<&T, Error> {
        match self.slots.get(key.slot as usize) {
            Some(Some((serial, value))) if *serial == key.serial => Ok(value),
            _ => Err(Error::StaleHandle(self.kind)),
        }
    }

    pub fn get_mut(&mut self, key: Key) -> Result<&mut T, Error> {
        match self.slots.get_mut(key.slot as usize) {
            Some(Some((serial, value))) if *serial == key.serial => Ok(value),
            _ => Err(Error::StaleHandle(self.kind)),
        }
    }

    /// The value in a slot, whichever handle names it.
    pub fn at(&self, slot: u32) -> Option<&T> {
        self.slots.get(slot as usize)?.as_ref().map(|(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().flatten().map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &T)> {
        self.slots.iter().zip(0..).filter_map(|(entry, slot)| {
            entry.as_ref().map(|(serial, value)| (Key { slot, serial: *serial }, value))
        })
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.iter().map(|(_, value)| value)
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    /// One more than the highest slot ever used.
    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }
}
