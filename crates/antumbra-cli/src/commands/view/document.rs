//! An open scene, what the user has done to it, and the posed copy that a thread works on.

use std::{collections::BTreeMap, sync::Arc};

use antumbra_scene::{Camera, Lens, Light, Scene};
use anyhow::Result;
use glam::{DVec3, Vec3};

use crate::args::{Extent, SceneArgs, Staging};

/// A scene as it was opened. It never changes, so threads share it.
#[derive(Debug)]
pub struct Document {
    pub args: SceneArgs,
    /// With a camera and a light, but none of the lights that flags add.
    pub scene: Scene,
    pub extent: Extent,
    /// The height of the scene's lowest point.
    pub floor: f32,
    /// Whether the camera was framed for the picture's shape, since the scene had none.
    pub is_framed: bool,
    pub is_built_in: bool,
    /// Whether it was stood on a ground.
    pub has_added_ground: bool,
    /// The direction of the sun that a scene with no lights was given.
    pub lent_sun: Option<Vec3>,
}

/// A document equals only itself.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The camera, the lights and the pose. They are kept as flags keep them, so a command line can repeat them.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub staging: Staging,
    pub clip: usize,
    pub time: f32,
    /// The light whose visibility, error, maps or partitions are shown.
    pub light: usize,
    /// New places for the file's own lamps, by index, in the file's coordinates. No flag says this.
    pub moved: BTreeMap<usize, DVec3>,
    /// The factor on an orthographic camera's height. No flag says this.
    pub zoom: f32,
    /// The picture's width over its height, which the file's cameras are fitted to.
    pub aspect: f32,
}

/// All that a true picture depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub document: Arc<Document>,
    pub setup: Setup,
    pub size: [u32; 2],
}

impl Document {
    pub fn open(args: SceneArgs) -> Result<(Arc<Self>, Setup)> {
        let mut scene = args.source.open(&args.scene)?;
        let (clip, was_lit) = (args.clip(&scene)?, !scene.lights.is_empty());
        let is_framed = scene.cameras.is_empty();
        let has_added_ground = args.source.adds_ground(&scene);
        scene.pose(clip, args.time);
        let (extent, _) = args.stage(&mut scene, clip, has_added_ground)?;
        let lent_sun = scene.lights.first().filter(|_| !was_lit).map(|sun| sun.direction);
        let (staging, time, light) = (args.staging.clone(), args.time, args.light);
        let setup =
            Setup { staging, clip, time, light, moved: BTreeMap::new(), zoom: 1.0, aspect: args.aspect() };
        let (floor, is_built_in) = (scene.bounds().min.y, !args.scene.is_file());
        let document =
            Self { floor, is_built_in, args, scene, extent, is_framed, has_added_ground, lent_sun };
        document.args.check_light(document.lights(&document.scene.lights, &setup).len())?;
        Ok((Arc::new(document), setup))
    }

    pub fn camera(&self, setup: &Setup) -> Camera {
        let cameras = &self.scene.cameras;
        let mut camera =
            setup.staging.place(cameras, self.extent, setup.aspect).unwrap_or_else(|_| cameras[0].clone());
        if let Lens::Orthographic { half_height } = &mut camera.lens {
            *half_height *= setup.zoom;
        }
        camera
    }

    /// The scene's `own` lights in some pose, then an added sun, the added lamps, spots and rectangles, and the sky.
    pub fn lights(&self, own: &[Light], setup: &Setup) -> Vec<Light> {
        let mut lights = own.to_vec();
        for (&index, &position) in &setup.moved {
            lights[index].position = self.extent.space.to_scene(position);
        }
        setup.staging.light(&mut lights, self.extent);
        lights
    }
}

/// The first index of each kind of added light.
#[derive(Clone, Copy)]
pub struct Added {
    pub lamps: usize,
    pub spots: usize,
    pub rects: usize,
    pub sky: usize,
}

impl Setup {
    /// Where they lie among `count` lights.
    pub fn added_from(&self, count: usize) -> Added {
        let sky = count - usize::from(self.staging.sky);
        let rects = sky - self.staging.rect.len();
        let spots = rects - self.staging.spot.len();
        Added { lamps: spots - self.staging.lamp.len(), spots, rects, sky }
    }

    /// Moves one of `count` lights to a point of the file. An added spot or rectangle stays aimed at its target.
    pub fn move_lamp(&mut self, index: usize, count: usize, position: DVec3) {
        let Added { lamps, spots, rects, sky } = self.added_from(count);
        let aim = |place: &mut DVec3, target: DVec3| {
            if (target - position).try_normalize().is_some() {
                *place = position;
            }
        };
        if !position.as_vec3().is_finite() || index >= sky {
            return;
        }
        if index >= rects {
            let (place, target, _) = &mut self.staging.rect[index - rects];
            aim(place, *target);
        } else if index >= spots {
            let (place, target, _) = &mut self.staging.spot[index - spots];
            aim(place, *target);
        } else if index >= lamps {
            self.staging.lamp[index - lamps].0 = position;
        } else {
            self.moved.insert(index, position);
        }
    }

    /// Removes an added lamp, spot, rectangle or sky from `count` lights.
    pub fn remove_light(&mut self, index: usize, count: usize) {
        let Added { lamps, spots, rects, sky } = self.added_from(count);
        if index >= sky {
            self.staging.sky = false;
        } else if index >= rects {
            self.staging.rect.remove(index - rects);
        } else if index >= spots {
            self.staging.spot.remove(index - spots);
        } else {
            self.staging.lamp.remove(index - lamps);
        }
        self.light = self.light.min(count - 2);
    }
}

/// A thread's own copy of a document's scene, to pose and light.
pub struct Stage {
    pub document: Arc<Document>,
    pub scene: Scene,
    /// The scene's own lights, where the pose puts them.
    pub own_lights: Vec<Light>,
    pose: Option<(usize, f32)>,
}

impl Stage {
    pub fn new(document: &Arc<Document>) -> Self {
        let scene = document.scene.clone();
        Self { document: document.clone(), own_lights: scene.lights.clone(), scene, pose: None }
    }

    /// Poses and lights the scene, and says whether the pose changed.
    pub fn follow(&mut self, setup: &Setup) -> bool {
        let pose = Some((setup.clip, setup.time));
        let is_new = std::mem::replace(&mut self.pose, pose) != pose;
        if is_new {
            self.scene.lights.clone_from(&self.document.scene.lights);
            self.scene.pose(setup.clip, setup.time);
            self.own_lights.clone_from(&self.scene.lights);
        }
        self.scene.lights = self.document.lights(&self.own_lights, setup);
        is_new
    }
}
