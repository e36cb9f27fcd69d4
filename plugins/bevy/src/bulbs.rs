//! Meshes that stand around a lamp to show it.
//!
//! Bevy's maps skip back faces, and whatever is within a lamp's `shadow_map_near_z`, so apps put lamps inside closed
//! meshes. Antumbra's casters block light with both sides, which would put those lamps out. A *bulb* is a mesh around
//! a lamp of which Bevy would draw nothing for that lamp. No bulb shadows a lamp that is in one.

use bevy::{
    ecs::entity::{EntityHashMap, EntityHashSet},
    math::{Affine3A, bounding::Aabb3d},
    prelude::*,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Lamp {
    pub position: Vec3A,
    pub near: f32,
}

/// A rigid caster.
pub(crate) struct Shell<'a> {
    pub positions: &'a [[f32; 3]],
    pub indices: &'a [u32],
    pub world_from_object: Affine3A,
    pub culls_back_faces: bool,
}

/// The casters that may be bulbs.
pub(crate) trait Shells {
    /// Each one's box, in world space.
    fn all(&self) -> impl Iterator<Item = (Entity, Aabb3d)>;
    fn bounds(&self, caster: Entity) -> Option<Aabb3d>;
    fn shell(&self, caster: Entity) -> Option<Shell<'_>>;
}

#[derive(Default)]
pub(crate) struct Bulbs {
    lamps: EntityHashMap<Lamp>,
    /// A lamp, and a caster that is its bulb.
    pairs: Vec<(Entity, Entity)>,
    pub lit_from_within: EntityHashSet,
    pub holding_lamps: EntityHashSet,
}

impl Bulbs {
    /// Looks again at the lamps that moved and the casters that `changed`. Returns the casters that have become bulbs,
    /// or stopped being bulbs.
    pub fn update(
        &mut self,
        lamps: EntityHashMap<Lamp>,
        changed: &EntityHashSet,
        shells: &impl Shells,
    ) -> Vec<Entity> {
        let last = std::mem::replace(&mut self.lamps, lamps);
        let is_still = |lamp: &Entity| last.get(lamp) == self.lamps.get(lamp);
        self.pairs.retain(|(lamp, caster)| is_still(lamp) && !changed.contains(caster));

        let (still, moved): (Vec<_>, Vec<_>) = self.lamps.iter().partition(|(lamp, _)| is_still(lamp));
        let mut look = |lamps: &[(&Entity, &Lamp)], caster: Entity, bounds: Aabb3d| {
            for &(&entity, &lamp) in lamps {
                let is_inside =
                    lamp.position.cmpge(bounds.min).all() && lamp.position.cmple(bounds.max).all();
                if is_inside && shells.shell(caster).is_some_and(|shell| shell.is_bulb_of(lamp)) {
                    self.pairs.push((entity, caster));
                }
            }
        };
        if !moved.is_empty() {
            shells.all().for_each(|(caster, bounds)| look(&moved, caster, bounds));
        }
        if !still.is_empty() {
            for (caster, bounds) in
                changed.iter().filter_map(|&caster| Some((caster, shells.bounds(caster)?)))
            {
                look(&still, caster, bounds);
            }
        }

        self.holding_lamps = self.pairs.iter().map(|&(lamp, _)| lamp).collect();
        let bulbs = self.pairs.iter().map(|&(_, caster)| caster).collect();
        let before = std::mem::replace(&mut self.lit_from_within, bulbs);
        before.symmetric_difference(&self.lit_from_within).copied().collect()
    }
}

impl Shell<'_> {
    fn is_bulb_of(&self, lamp: Lamp) -> bool {
        let handedness = self.world_from_object.matrix3.determinant().signum();
        let from_lamp = |index: u32| {
            let position = self.positions.get(index as usize)?;
            Some(self.world_from_object.transform_point3a((*position).into()) - lamp.position)
        };
        self.indices.as_chunks::<3>().0.iter().all(|triangle| {
            let [Some(a), Some(b), Some(c)] = triangle.map(from_lamp) else { return false };
            // A sphere's poles have triangles with no area, whose side is only rounding.
            let size = a.length() * (b - a).length_squared().max((c - a).length_squared());
            let faces_away = handedness * (b - a).cross(c - a).dot(a) >= -1e-4 * size;
            let is_too_near = a.abs().max(b.abs()).max(c.abs()).max_element() <= lamp.near;
            (self.culls_back_faces && faces_away) || is_too_near
        })
    }
}
