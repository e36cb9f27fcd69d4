//! After any edits to casters, lights and views, a cached frame equals a fresh one.

use std::cell::RefCell;

use antumbra::{Caster, CasterId, Cutout, Filter, Light, LightId, MeshId, Projection, Settings, ViewId};
use glam::{Mat4, Vec3};
use proptest::{prelude::*, test_runner::TestRunner};

use crate::{
    caching::lights,
    rig::{self, Eye, Rig, cube_positions, cuboid, ground},
};

/// The first two are large enough for a sun's maps to scroll.
const SIZES: [[u32; 2]; 3] = [[208, 136], [200, 144], [96, 64]];
const BOXES: usize = 6;

#[derive(Clone, Copy, Debug)]
enum Edit {
    Move,
    Hide,
    /// Takes the next mesh: the pooled one, or one with a draw of its own, of which the last is blended.
    Replace,
    Remove,
    Walk,
    Turn,
    Cut,
    Resize,
    MoveLight,
    /// Gives a light a size, or takes it away.
    Soften,
    /// Removes a light and adds it again.
    Relight,
    /// Gives a mesh the triangles that it has.
    Remesh,
    /// The view is prepared, but the frame is never encoded.
    SkipFrame,
    /// Another view draws a frame, and so is first to hear of the changes.
    OtherView,
    /// Starts or stops encoding the lights one by one.
    TakeTurns,
}

/// An edit, the box that it is for, and a place.
type Step = (Edit, usize, [f32; 3]);

fn frames() -> impl Strategy<Value = Vec<Vec<Step>>> {
    use Edit::*;
    let common =
        prop::sample::select(vec![Move, Move, Hide, Replace, Replace, Remove, Walk, Walk, Walk, Turn, Turn]);
    let rare = prop::sample::select(vec![
        Cut, Resize, MoveLight, Soften, Relight, Remesh, SkipFrame, OtherView, TakeTurns,
    ]);
    let step = (prop_oneof![3 => common, 1 => rare], 0..BOXES, [-4.0..4.0f32, 0.3..2.5f32, -4.0..4.0f32]);
    prop::collection::vec(prop::collection::vec(step, 0..4), 6)
}

fn cutout(mesh: usize) -> Cutout {
    if mesh == BOXES - 1 { Cutout::blend().opacity(0.5) } else { Cutout::mask(0.5) }
}

/// A world that takes the edits.
struct Play {
    rig: Rig,
    eye: Eye,
    meshes: [MeshId; BOXES],
    lights: [(LightId, Light); 3],
    other_view: ViewId,
    takes_turns: bool,
    /// Each box's handle, mesh and place.
    boxes: [Option<(CasterId, usize, Mat4)>; BOXES],
}

impl Play {
    fn new(settings: Settings, light_size: f32) -> Self {
        let mut rig = Rig::new(settings);
        rig.depth = rig::texture(&rig.device, wgpu::TextureFormat::Depth32Float, [208, 144], 1);
        rig.add(ground());
        let positions = cube_positions();
        let meshes = std::array::from_fn(|index| match index {
            0 => rig.cube,
            _ => rig.shadows.add_mesh(rig.cube_mesh(&positions).cutout(cutout(index))).unwrap(),
        });
        let lights = lights(0.0)
            .map(|light| light.size(light_size))
            .map(|light| (rig.shadows.add_light(light).unwrap(), light));
        let other_view = rig.shadows.add_view();
        Self {
            rig,
            eye: Eye::default(),
            meshes,
            lights,
            other_view,
            takes_turns: false,
            boxes: [None; BOXES],
        }
    }

    /// A new view. The boxes stay as the last run left them.
    fn restart(&mut self) {
        self.rig.shadows.remove_view(self.rig.view).unwrap();
        self.rig.view = self.rig.shadows.add_view();
        self.eye = Eye { size: SIZES[0], ..Eye::at([0.0, 5.0, 4.0]) };
    }

    fn apply(&mut self, (edit, slot, place): Step) {
        let positions = cube_positions();
        let mesh = self.rig.cube_mesh(&positions);
        let (shadows, eye, (light_id, light)) =
            (&mut self.rig.shadows, &mut self.eye, &mut self.lights[slot % 3]);
        let moved = cuboid(place, [0.7, 0.2, 0.5]);
        match (edit, self.boxes[slot]) {
            (Edit::Walk, _) => eye.view *= Mat4::from_translation(Vec3::new(place[0], 0.0, place[2]) / 12.0),
            (Edit::Turn, _) => eye.view = Mat4::from_rotation_y(place[0] / 100.0) * eye.view,
            (Edit::Cut, _) => eye.view = Eye::at([place[0], 5.0, 6.0]).view,
            (Edit::Resize, _) => eye.size = SIZES[slot % 3],
            (Edit::MoveLight, _) => *light = lights(place[0] / 4.0)[slot % 3].size(place[2].max(0.0) / 20.0),
            (Edit::Soften, _) => *light = light.size(place[2].max(0.0) / 20.0),
            (Edit::Relight, _) => {
                *light_id = shadows.remove_light(*light_id).and_then(|()| shadows.add_light(*light)).unwrap()
            }
            (Edit::Remesh, _) => {
                let mesh = if slot == 0 { mesh } else { mesh.cutout(cutout(slot)) };
                shadows.set_mesh(self.meshes[slot], mesh).unwrap()
            }
            (Edit::TakeTurns, _) => self.takes_turns ^= true,
            (Edit::OtherView, _) => {
                shadows.prepare(self.other_view, &Eye::at([6.0, 3.0, 0.0]).camera()).unwrap();
                let mut encoder = self.rig.device.create_command_encoder(&Default::default());
                shadows.encode(self.other_view, &mut encoder).unwrap();
                self.rig.queue.submit([encoder.finish()]);
            }
            (Edit::SkipFrame, _) => {
                shadows.prepare(self.rig.view, &eye.camera().depth(&self.rig.depth)).unwrap()
            }
            (_, None) => {
                self.boxes[slot] =
                    Some((shadows.add_caster(Caster::new(self.meshes[0], moved)).unwrap(), 0, moved))
            }
            (Edit::Remove, Some((id, ..))) => {
                self.boxes[slot] = shadows.remove_caster(id).map(|()| None).unwrap()
            }
            (Edit::Hide, Some((id, mesh, at))) => {
                shadows.set_caster(id, Caster::new(self.meshes[mesh], at).layers(0)).unwrap()
            }
            (Edit::Move | Edit::Replace, Some((id, mesh, at))) => {
                let (mesh, at) =
                    if matches!(edit, Edit::Move) { (mesh, moved) } else { ((mesh + 1) % BOXES, at) };
                shadows.set_caster(id, Caster::new(self.meshes[mesh], at)).unwrap();
                self.boxes[slot] = Some((id, mesh, at));
            }
        }
        shadows.set_light(*light_id, *light).unwrap();
    }

    /// Each light's mask, and the texels that were drawn.
    fn frame(&mut self, steps: &[Step], is_cached: bool) -> ([Vec<f32>; 3], u64) {
        steps.iter().for_each(|&step| self.apply(step));
        self.rig.drawn = self.boxes.iter().flatten().map(|(.., at)| *at).chain([ground()]).collect();
        self.rig.in_turn.clear();
        if is_cached && self.takes_turns {
            self.rig.in_turn.extend(self.lights.iter().rev().map(|&(id, _)| id));
        }
        if !is_cached {
            self.rig.shadows.invalidate();
        }
        let work = self.rig.frame(&self.eye, |camera| camera.mask(true).depth_unchanged(steps.is_empty()));
        ([0, 1, 2].map(|light| self.rig.mask(self.rig.view, light)), work.texels)
    }
}

/// Two worlds take the same edits, and one has every cache emptied in every frame, and encodes all lights at once.
fn cached_equals_fresh(settings: Settings, light_size: f32, runs: u32) {
    let plays = RefCell::new([(); 2].map(|()| Play::new(settings, light_size)));
    let texels = RefCell::new([0; 2]);
    let run = |frames: Vec<Vec<Step>>| {
        let [cached, fresh] = &mut *plays.borrow_mut();
        cached.restart();
        fresh.restart();
        for (frame, steps) in frames.iter().enumerate() {
            let (a, b) = (cached.frame(steps, true), fresh.frame(steps, false));
            texels.replace_with(|[kept, all]| [*kept + a.1, *all + b.1]);
            for (light, (a, b)) in a.0.iter().zip(&b.0).enumerate() {
                // Texels that scrolled were rasterised elsewhere in the map, where an edge can round the other way.
                let most = if light == 0 { 4 } else { 0 };
                let differing = a.iter().zip(b).filter(|(a, b)| (*a - *b).abs() > 1.5 / 255.0).count();
                prop_assert!(differing <= most, "light {light}, frame {frame}: {differing} pixels differ");
            }
        }
        Ok(())
    };
    TestRunner::new(crate::seeded(runs)).run(&frames(), run).unwrap_or_else(|failure| panic!("{failure:?}"));
    let [kept, all] = texels.into_inner();
    assert!(kept < all, "nothing was cached");
}

#[test]
fn with_the_default_settings() {
    cached_equals_fresh(Settings::default(), 0.0, 40);
}

#[test]
fn under_soft_lights() {
    cached_equals_fresh(Settings::default(), 0.15, 20);
}

#[test]
fn with_coloured_shadows() {
    cached_equals_fresh(Settings::default().colored_shadows(true), 0.05, 8);
}

#[test]
fn with_cascades() {
    cached_equals_fresh(Settings::default().projection(Projection::Cascades).filter(Filter::Pcf4), 0.0, 12);
}

#[test]
fn with_maps_that_are_redrawn_whole() {
    cached_equals_fresh(
        Settings::default().projection(Projection::Uniform).filter(Filter::Silhouette),
        0.0,
        4,
    );
}
