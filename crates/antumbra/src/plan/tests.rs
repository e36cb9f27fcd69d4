//! Plans, with no device.

use glam::{Mat4, Vec3, camera::rh};

use super::{MapState::*, *};
use crate::{
    Camera, Caster, CasterId, Light, Lighting, MeshId, Projection,
    casters::{MeshData, NewBody, NewMesh},
    depth_buffer::DepthTraits,
};

/// A ground, a small sheet above it, and one view.
struct Stage {
    settings: Settings,
    casters: Casters,
    mesh: MeshId,
    sheet: CasterId,
    lights: Lights,
    eye: Vec3,
    size: [u32; 2],
    planner: Planner,
    last: Option<FramePlan>,
}

fn sheet_at(x: f32) -> Mat4 {
    Mat4::from_translation(Vec3::new(x, 1.0, 0.0)) * Mat4::from_scale(Vec3::splat(0.2))
}

impl Stage {
    fn new(settings: Settings, lights: impl IntoIterator<Item = Light>) -> Self {
        let corners = [[-1.0f32, 0.0, -1.0], [3.0, 0.0, -1.0], [-1.0, 0.0, 3.0]];
        let body = NewBody::Pooled(MeshData::new(bytemuck::cast_slice(&corners), 0, 12, &[0u32, 1, 2]));
        let mut casters = Casters::new();
        let mesh =
            casters.add_mesh(NewMesh { bounds: Bounds::EMPTY, body, outline: None, is_one_sided: false });
        casters.add(Caster::new(mesh, Mat4::from_scale(Vec3::splat(30.0)))).unwrap();
        let sheet = casters.add(Caster::new(mesh, sheet_at(-8.0))).unwrap();
        let mut store = Lights::new();
        lights.into_iter().for_each(|light| _ = store.add(light, &settings).unwrap());
        let (eye, size) = (Vec3::new(0.0, 12.0, 20.0), [1280, 720]);
        Self {
            settings,
            casters,
            mesh,
            sheet,
            lights: store,
            eye,
            size,
            planner: Planner::default(),
            last: None,
        }
    }

    fn move_sheet(&mut self, x: f32) {
        self.casters.set(self.sheet, Caster::new(self.mesh, sheet_at(x))).unwrap();
    }

    fn plan(&mut self, depth_unchanged: bool) -> &FramePlan {
        self.casters.settle();
        let view = rh::view::look_to_mat4(self.eye, Vec3::new(0.0, -0.6, -1.0), Vec3::Y);
        let camera =
            Camera::new(view, rh::proj::directx::perspective_infinite_reverse(0.9, 1.8, 0.1), self.size);
        let depth = Some(DepthTraits { step: 0.0, samples: 1 });
        let sight = Sight { depth, depth_unchanged, ..Sight::new(&camera).unwrap() };
        let (settings, limits) = (&self.settings, &wgpu::Limits::default());
        let world = World {
            settings,
            format: &Description::of(settings),
            limits,
            casters: &self.casters,
            lights: &self.lights,
        };
        let plan = self.planner.plan(world, sight, self.last.as_ref()).unwrap();
        self.last.insert(plan)
    }

    /// Of each light's first map.
    fn states(&mut self, depth_unchanged: bool) -> Vec<MapState> {
        self.plan(depth_unchanged).lights.iter().map(|light| light.states[0]).collect()
    }
}

fn sun() -> Light {
    Light::sun([0.3, -1.0, 0.2])
}

fn spot_over(x: f32) -> Light {
    Light::spot([x, 3.0, 0.0], [0.0, -1.0, 0.0], 0.7).range(5.0)
}

#[test]
fn a_fitted_map_is_left_alone_only_while_the_pixels_and_the_casters_in_its_reach_stay() {
    let mut stage = Stage::new(Settings::default(), [sun(), spot_over(-8.0), spot_over(8.0)]);
    assert_eq!(stage.states(true), [Redrawn; 3]);
    assert_eq!(stage.states(false), [Patched; 3]);
    assert_eq!(stage.states(true), [Current; 3]);
    assert!(stage.plan(true).work.jobs.is_empty() && stage.plan(true).fit.jobs.is_empty());
    stage.move_sheet(-7.9);
    assert_eq!(stage.states(true), [Patched, Patched, Current]);
    stage.eye.x += 0.01;
    assert_eq!(stage.states(true), [Scrolled, Patched, Patched]);
    stage.casters.changes.forget();
    assert_eq!(stage.states(true), [Redrawn; 3]);
}

#[test]
fn a_fixed_map_is_left_alone_while_the_camera_moves_and_redrawn_if_it_was_never_drawn() {
    let settings = Settings::default().projection(Projection::Cascades).map_size(Some(512));
    let mut stage = Stage::new(settings, [spot_over(-8.0), spot_over(8.0)]);
    stage.plan(false);
    stage.eye.x += 0.5;
    assert_eq!(stage.states(false), [Current; 2]);
    stage.move_sheet(-7.9);
    assert_eq!(stage.states(false), [Patched, Current]);
    stage.last.as_mut().unwrap().lights.pop();
    assert_eq!(stage.states(false), [Current, Redrawn]);
}

#[test]
fn no_pass_is_opened_on_a_layer_whose_maps_are_all_current() {
    let mut stage = Stage::new(Settings::default().map_size(Some(1408)), [spot_over(-8.0), spot_over(8.0)]);
    assert_eq!(stage.plan(true).work.layers, [LayerWork::Clear; 2]);
    stage.move_sheet(-7.9);
    assert_eq!(stage.plan(true).work.layers, [LayerWork::Patch, LayerWork::Skip]);
}

#[test]
fn the_default_budget_has_a_ceiling_and_counts_cells_and_pyramids() {
    let lamps = (0..24).map(|index| Light::point([index as f32 - 12.0, 3.0, 0.0]).size(0.1));
    for (budget, lighting) in
        [(None, Lighting::SinglePass), (Some(9 << 20), Lighting::SinglePass), (None, Lighting::Multipass)]
    {
        let settings = Settings::default().memory_budget(budget).lighting(lighting);
        let mut stage = Stage::new(settings, lamps.clone());
        stage.size = [3840, 2160];
        let capacity = stage.plan(false).capacity;
        let (bytes, budget) = (capacity.bytes(&Description::of(&settings)), budget.unwrap_or(256 << 20));
        assert!(
            capacity.pyramid_nodes > 0 && (budget / 2..=budget).contains(&bytes),
            "{bytes} for {capacity:?}"
        );
    }
}

#[test]
fn lights_that_take_turns_share_one_set_of_pyramids() {
    let nodes = [1, 128].map(|count| {
        let lamps = std::iter::repeat_n(Light::point([0.0, 3.0, 0.0]).size(0.1), count);
        Stage::new(Settings::default().lighting(Lighting::Multipass), lamps).plan(false).pyramid_nodes
    });
    assert!(nodes[0] > 0 && nodes[0] == nodes[1], "{nodes:?}");
}

#[test]
fn after_the_device_runs_out_of_memory_every_light_gets_smaller_maps_until_none_are_left() {
    let mut stage = Stage::new(Settings::default(), [sun(), spot_over(-8.0)]);
    let first = stage.plan(false).capacity.texels();
    let refused = stage.last.take().unwrap();
    assert!(stage.planner.retreat_from(&refused));
    let plan = stage.plan(false);
    assert!(plan.capacity.texels() <= first * 3 / 4 && plan.lights.len() == 2);
    assert!(plan.statistics.memory_limit.is_some());
    assert!((0..64).any(|_| !stage.planner.retreat_from(&refused)));
}
