//! Flags that choose a technique.

use antumbra::{Bias, Filter, Lighting, Projection, Settings, Storage};
use antumbra_render::Shading;
use antumbra_scene::Scene;

use super::{
    WrongCall,
    values::{any_number, choice},
};
use crate::output;

/// A flag that is not given leaves the library's default.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Technique")]
pub struct Technique {
    /// Where the texels go.
    #[arg(long, default_value_t, value_parser = choice(Projection::ALL))]
    pub projection: Projection,
    /// How a pixel reads them.
    #[arg(long, default_value_t, value_parser = choice(Filter::ALL))]
    pub filter: Filter,
    /// What they hold: depth, or squared distance in a colour format.
    #[arg(long, default_value_t, value_parser = choice(Storage::ALL))]
    pub storage: Storage,
    #[arg(long, default_value_t)]
    #[arg(help = "auto, none, constant[:AMOUNT], slope[:TEXELS], relative[:FACTOR] or world[:A,B]")]
    pub bias: Bias,
    /// Whether lights keep their maps, or take turns with one set and an additive pass each.
    #[arg(long, default_value_t, value_parser = choice(Lighting::ALL))]
    pub lighting: Lighting,
    /// Texels on a side of one map [default: from the picture's size].
    #[arg(long, value_name = "TEXELS")]
    pub map_size: Option<u32>,
    /// The most memory for the shadows of one view [default: from 32 to 256, by the picture's size].
    #[arg(long, value_name = "MIB")]
    pub memory_budget: Option<u32>,
    /// exact: rays for each pixel, from 4 to 32 [default: 16].
    #[arg(long, value_name = "N")]
    pub exact_samples: Option<u32>,
    /// Let glass and blended casters cast a grey dither [default: smooth and in colour, where the technique can].
    #[arg(long)]
    pub no_colored_shadows: bool,
    /// Draw every triangle into the maps [default: only the detail that a map can hold].
    #[arg(long)]
    pub no_simplify: bool,
    #[command(flatten)]
    pub details: Details,
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "The papers' options")]
pub struct Details {
    /// pcf4: how far its taps lie from the centre [default: 1].
    #[arg(long, value_name = "TEXELS", value_parser = any_number)]
    pub pcf_radius: Option<f32>,
    /// Bias world: move the casters while the map is drawn, not the receivers at lookup.
    #[arg(long)]
    pub bias_while_drawing: bool,
    /// psm: how far the camera slides back; more means less warp [default: automatic].
    #[arg(long, value_name = "UNITS", value_parser = any_number)]
    pub slide_back: Option<f32>,
    /// psm: aim at the whole frustum, not at the receivers in it.
    #[arg(long)]
    pub no_unit_cube_clipping: bool,
    /// psm: slide back until every caster is in view, as the original algorithm does.
    #[arg(long)]
    pub virtual_camera: bool,
    /// blur: a node to give a channel to, up to four times [default: the ground].
    #[arg(long, value_name = "NAME|INDEX")]
    pub blur_node: Vec<String>,
    /// blur: rounds of blurring [default: 2].
    #[arg(long, value_name = "N")]
    pub blur_passes: Option<u32>,
    /// silhouette: how far the distance field reaches [default: as far as the filter needs].
    #[arg(long, value_name = "TEXELS", value_parser = any_number)]
    pub silhouette_width: Option<f32>,
    /// silhouette: how far the edge moves outward [default: 0].
    #[arg(long, value_name = "TEXELS", value_parser = any_number)]
    pub silhouette_offset: Option<f32>,
    /// silhouette: the width of the edge's ramp [default: a pixel].
    #[arg(long, value_name = "TEXELS", value_parser = any_number)]
    pub silhouette_softness: Option<f32>,
    /// silhouette-soft: samples for each pixel [default: 4].
    #[arg(long, value_name = "N")]
    pub silhouette_samples: Option<u32>,
}

impl Technique {
    /// The library's settings before any scene asks for colour, or why they cannot work.
    pub fn settings(&self) -> Result<Settings, WrongCall> {
        fn given<T>(settings: Settings, value: Option<T>, set: fn(Settings, T) -> Settings) -> Settings {
            value.map_or(settings, |value| set(settings, value))
        }
        let details = &self.details;
        let mut settings = Settings::default()
            .projection(self.projection)
            .filter(self.filter)
            .storage(self.storage)
            .bias(self.bias)
            .lighting(self.lighting)
            .map_size(self.map_size)
            .memory_budget(self.memory_budget.map(|mebibytes| u64::from(mebibytes) << 20))
            .simplify(!self.no_simplify)
            .bias_while_drawing(details.bias_while_drawing)
            .slide_back(details.slide_back)
            .unit_cube_clipping(!details.no_unit_cube_clipping)
            .virtual_camera(details.virtual_camera)
            .silhouette_width(details.silhouette_width);
        settings = given(settings, self.exact_samples, Settings::exact_samples);
        settings = given(settings, details.pcf_radius, Settings::pcf_radius);
        settings = given(settings, details.blur_passes, Settings::blur_passes);
        settings = given(settings, details.silhouette_offset, Settings::silhouette_offset);
        settings = given(settings, details.silhouette_softness, Settings::silhouette_softness);
        settings = given(settings, details.silhouette_samples, Settings::silhouette_samples);
        settings.validate().map_err(|error| WrongCall(error.to_string()))?;
        Ok(settings)
    }

    /// Whether the shadows of `scene` are coloured.
    pub fn is_colored(&self, scene: &Scene) -> bool {
        let is_wanted = |grey| Shading::colored_for(scene, grey).settings != Some(grey);
        !self.no_colored_shadows && self.settings().is_ok_and(is_wanted)
    }

    /// The settings for `scene`, and its instances that are blurred.
    pub fn shading(&self, scene: &Scene) -> Result<Shading, WrongCall> {
        let settings = Some(self.settings()?.colored_shadows(self.is_colored(scene)));
        let nodes = &self.details.blur_node;
        let blurred = match nodes.len() {
            0 if self.filter != Filter::Blur => Vec::new(),
            0 => ground(scene),
            _ if self.filter != Filter::Blur => {
                return Err(WrongCall("--blur-node needs --filter blur".into()));
            }
            1..=4 => nodes.iter().map(|node| instances_of(scene, node)).collect::<Result<_, _>>()?,
            count => {
                return Err(WrongCall(format!(
                    "a map has four channels to blur, and {count} nodes were named"
                )));
            }
        };
        Ok(Shading { settings, blurred })
    }
}

fn ground(scene: &Scene) -> Vec<Vec<usize>> {
    let ground = scene.ground();
    if ground.is_none() {
        output::report(
            "warning",
            "nothing is blurred, since the scene has no flat ground; name a node with --blur-node",
        );
    }
    ground.map(|instance| vec![instance]).into_iter().collect()
}

fn instances_of(scene: &Scene, node: &str) -> Result<Vec<usize>, WrongCall> {
    let matching = |test: &dyn Fn(&antumbra_scene::Instance) -> bool| -> Vec<usize> {
        scene
            .instances
            .iter()
            .enumerate()
            .filter(|(_, instance)| test(instance))
            .map(|(index, _)| index)
            .collect()
    };
    let found = [
        matching(&|instance| &*instance.name == node),
        matching(&|instance| node.parse() == Ok(instance.node)),
    ];
    found.into_iter().find(|instances| !instances.is_empty()).ok_or_else(|| {
        WrongCall(format!(
            "no node with a mesh has the name or index {node:?}; `antumbra info --nodes` lists them"
        ))
    })
}

#[cfg(test)]
mod tests {
    use antumbra_scene::{AlphaMode, builtin};

    use super::*;

    #[test]
    fn colour_comes_with_glass_or_blending_unless_it_is_refused_or_cannot_work() {
        let techniques = [
            Technique::default(),
            Technique { filter: Filter::Exact, ..Default::default() },
            Technique { no_colored_shadows: true, ..Default::default() },
            Technique { filter: Filter::Silhouette, ..Default::default() },
        ];
        let colored = |scene: &Scene| {
            techniques.each_ref().map(|technique| {
                technique.shading(scene).unwrap().settings
                    == Some(technique.settings().unwrap().colored_shadows(true))
            })
        };
        let mut scene = builtin::scene("shapes").unwrap();
        assert_eq!(colored(&scene), [false; 4]);
        scene.materials[scene.meshes[0].material].alpha = AlphaMode::Blend;
        assert_eq!(colored(&scene), [true, true, false, false]);
        assert_eq!(colored(&builtin::scene("chapel").unwrap()), [true, true, false, false]);
    }
}
