//! The order of a frame's passes.

use crate::{
    Error, Gpu, Shot, Show,
    casting::Casting,
    draws::Draws,
    materials::Material,
    meshes::{Coverage, Meshes},
    pipelines::{Key, Layouts, Lights, Lookup, Pipelines, Stage},
    targets::Targets,
    uniforms::Uniforms,
};

/// Everything that a frame's passes use.
pub(crate) struct Passes<'a> {
    pub gpu: &'a Gpu,
    pub layouts: &'a Layouts,
    pub pipelines: &'a mut Pipelines,
    pub uniforms: &'a Uniforms,
    pub meshes: &'a Meshes,
    pub materials: &'a [Material],
    pub draws: &'a Draws,
    pub targets: &'a Targets,
    pub casting: Option<&'a Casting>,
    pub shot: &'a Shot,
    pub light_count: usize,
    pub has_rect: bool,
    pub has_sky: bool,
    pub encoder: &'a mut wgpu::CommandEncoder,
}

impl Passes<'_> {
    /// Only the depth and the shadows, for a frame that refines them and is not shown.
    pub fn encode_unseen(&mut self, depth_kept: bool) -> Result<(), Error> {
        if !depth_kept {
            self.geometry(None, Stage::Depth, Lights::One, 0);
        }
        self.casting.iter().try_for_each(|casting| Ok(casting.shadows.encode(casting.view, self.encoder)?))
    }

    /// `depth_kept` says that the depth buffer already holds this frame's depth.
    pub fn encode(&mut self, depth_kept: bool) -> Result<(), Error> {
        let settings = self.casting.map(|casting| casting.shadows.settings());
        let multipass = settings.is_some_and(|settings| settings.is_multipass());
        let depth_first = self.shot.show == Show::Lit || settings.is_some();
        if depth_first && !depth_kept {
            self.geometry(None, Stage::Depth, Lights::One, 0);
        }
        let stage = if depth_first { Stage::OverDepth } else { Stage::Forward };
        let sums_lights = matches!(self.shot.show, Show::Lit | Show::Lambert);
        let (lights, turns) = match sums_lights {
            false => (Lights::One, self.shot.light..self.shot.light + 1),
            true if multipass => (Lights::InTurn, 0..self.light_count.max(1)),
            true if self.light_count <= 1 => (Lights::One, 0..1),
            true => (Lights::All, 0..1),
        };
        for light in turns.clone() {
            match self.casting.map(|casting| (casting, casting.lights.get(light))) {
                Some((casting, Some(&id))) if multipass => {
                    casting.shadows.encode_light(casting.view, id, self.encoder)?
                }
                Some((casting, _)) if !self.shot.frozen => {
                    casting.shadows.encode(casting.view, self.encoder)?
                }
                _ => {}
            }
            self.shade(stage, lights, light, light == turns.start);
        }
        if let Some(tints) = self.targets.linear.as_ref().and_then(|linear| linear.tints.as_ref()) {
            self.geometry(
                Some((tints, wgpu::LoadOp::Clear(wgpu::Color::WHITE))),
                Stage::Tint,
                Lights::One,
                0,
            );
        }
        if self.shot.show == Show::Lit {
            self.screen(0);
        }
        Ok(())
    }

    fn shade(&mut self, stage: Stage, lights: Lights, light: usize, first: bool) {
        let load = |color| if first { wgpu::LoadOp::Clear(color) } else { wgpu::LoadOp::Load };
        let targets = self.targets;
        match (self.shot.show, &targets.linear) {
            (Show::Maps, _) => self.screen(light),
            (_, Some(linear)) => {
                self.geometry(Some((&linear.opaque, load(wgpu::Color::TRANSPARENT))), stage, lights, light);
                self.geometry(
                    Some((&linear.blended, load(wgpu::Color::TRANSPARENT))),
                    Stage::Blended,
                    lights,
                    light,
                );
            }
            (Show::Visibility | Show::VisibilityRgb, _) => {
                self.geometry(Some((&targets.picture, load(wgpu::Color::WHITE))), stage, lights, light)
            }
            _ => self.geometry(Some((&targets.picture, load(wgpu::Color::BLACK))), stage, lights, light),
        }
    }

    fn geometry(
        &mut self,
        color: Option<(&wgpu::TextureView, wgpu::LoadOp<wgpu::Color>)>,
        stage: Stage,
        lights: Lights,
        light: usize,
    ) {
        let writes_depth = matches!(stage, Stage::Depth | Stage::Forward);
        let load = if writes_depth { wgpu::LoadOp::Clear(0.0) } else { wgpu::LoadOp::Load };
        let depth_ops = Some(wgpu::Operations { load, store: wgpu::StoreOp::Store });
        let depth = wgpu::RenderPassDepthStencilAttachment {
            view: &self.targets.depth,
            depth_ops,
            stencil_ops: None,
        };
        let is_lit = !matches!(stage, Stage::Depth | Stage::Tint);
        let key = Key {
            show: self.shot.show,
            stage,
            lights,
            cut: false,
            glass: false,
            cull: None,
            frozen: self.shot.frozen,
            rect: self.has_rect && is_lit,
            sky: self.has_sky && is_lit,
            catcher: false,
        };
        let mut pass = self.begin(color, Some(depth), key, light);
        pass.set_vertex_buffer(0, self.draws.instances.slice(..));
        for draw in &self.draws.draws {
            let mesh = &self.meshes.meshes[draw.mesh];
            let is_drawn = match stage {
                Stage::Tint => mesh.coverage.is_glass(),
                Stage::Blended => mesh.coverage.is_see_through(),
                // Only a lit picture blends. The others show what is at least half solid.
                _ => key.show != Show::Lit || !matches!(mesh.coverage, Coverage::Blended | Coverage::Glass),
            };
            if !is_drawn {
                continue;
            }
            let cut = writes_depth && mesh.coverage != Coverage::Opaque;
            let glass = mesh.coverage.is_glass() && stage != Stage::OverDepth;
            let catcher = stage != Stage::Depth && self.shot.catcher == Some(draw.mesh);
            self.use_pipeline(&mut pass, Key { cut, glass, catcher, cull: draw.cull, ..key });
            pass.set_bind_group(1, &self.materials[mesh.material].group, &[]);
            pass.set_vertex_buffer(1, mesh.positions.slice(..));
            pass.set_vertex_buffer(2, mesh.attributes.slice(..));
            pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..mesh.index_count, 0, draw.instances.clone());
        }
    }

    fn screen(&mut self, light: usize) {
        let targets = self.targets;
        let glass = targets.linear.as_ref().is_some_and(|linear| linear.tints.is_some());
        let key = Key {
            show: self.shot.show,
            stage: Stage::Screen,
            lights: Lights::One,
            cut: false,
            glass,
            cull: None,
            frozen: false,
            rect: false,
            sky: false,
            catcher: self.shot.catcher.is_some(),
        };
        let mut pass =
            self.begin(Some((&targets.picture, wgpu::LoadOp::Clear(wgpu::Color::BLACK))), None, key, light);
        self.use_pipeline(&mut pass, key);
        pass.set_bind_group(1, targets.linear.as_ref().map(|linear| &linear.group), &[]);
        pass.draw(0..3, 0..1);
    }

    fn use_pipeline(&mut self, pass: &mut wgpu::RenderPass, key: Key) {
        pass.set_pipeline(self.pipelines.get(
            self.gpu,
            self.layouts,
            self.casting.map(|casting| &casting.shadows),
            key,
        ));
    }

    fn begin(
        &mut self,
        color: Option<(&wgpu::TextureView, wgpu::LoadOp<wgpu::Color>)>,
        depth_stencil_attachment: Option<wgpu::RenderPassDepthStencilAttachment>,
        key: Key,
        light: usize,
    ) -> wgpu::RenderPass<'static> {
        let color = color.map(|(view, load)| {
            let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
        });
        let descriptor = wgpu::RenderPassDescriptor {
            color_attachments: color.as_slice(),
            depth_stencil_attachment,
            ..Default::default()
        };
        let mut pass = self.encoder.begin_render_pass(&descriptor).forget_lifetime();
        self.uniforms.bind(&mut pass, light);
        if let Some((Casting { shadows, view, .. }, lookup)) = self.casting.zip(key.lookup()) {
            let group = match lookup {
                Lookup::Resolved => shadows.resolved().bind_group(*view),
                Lookup::Full => shadows.bind_group(*view),
            };
            pass.set_bind_group(2, group.ok(), &[]);
        }
        pass
    }
}
