//! From settings back to the flags that make them.

use std::fmt::{self, Display};

use super::Technique;

/// Words of a command line. They display quoted for a POSIX shell.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flags(pub Vec<String>);

impl Flags {
    /// Adds `--name value` for each value: none, one or many.
    pub fn each(&mut self, name: &str, values: impl IntoIterator<Item = impl Display>) {
        self.0.extend(values.into_iter().flat_map(|value| [format!("--{name}"), value.to_string()]));
    }

    /// Adds `--name value`, unless the value is the default.
    pub fn changed<T: Default + PartialEq + Display>(&mut self, name: &str, value: T) {
        self.each(name, Some(value).filter(|value| *value != T::default()));
    }

    /// Adds `--name`, if it is `on`.
    pub fn switch(&mut self, name: &str, on: bool) {
        self.0.extend(on.then(|| format!("--{name}")));
    }
}

impl Display for Flags {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted = |word: &String| {
            // shlex would also quote the commas of every point.
            let plain =
                !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:/".contains(c));
            if plain { word.clone() } else { shlex::try_quote(word).unwrap_or_default().into_owned() }
        };
        out.pad(&self.0.iter().map(quoted).collect::<Vec<_>>().join(" "))
    }
}

impl Technique {
    /// The fewest flags that parse to this technique.
    pub fn flags(&self) -> Flags {
        let (mut flags, details) = (Flags::default(), &self.details);
        flags.changed("projection", self.projection);
        flags.changed("filter", self.filter);
        flags.changed("storage", self.storage);
        flags.changed("bias", self.bias);
        flags.changed("lighting", self.lighting);
        flags.each("map-size", self.map_size);
        flags.each("memory-budget", self.memory_budget);
        flags.each("exact-samples", self.exact_samples);
        flags.switch("no-colored-shadows", self.no_colored_shadows);
        flags.switch("no-simplify", self.no_simplify);
        flags.each("pcf-radius", details.pcf_radius);
        flags.switch("bias-while-drawing", details.bias_while_drawing);
        flags.each("slide-back", details.slide_back);
        flags.switch("no-unit-cube-clipping", details.no_unit_cube_clipping);
        flags.switch("virtual-camera", details.virtual_camera);
        flags.each("blur-node", &details.blur_node);
        flags.each("blur-passes", details.blur_passes);
        flags.each("silhouette-width", details.silhouette_width);
        flags.each("silhouette-offset", details.silhouette_offset);
        flags.each("silhouette-softness", details.silhouette_softness);
        flags.each("silhouette-samples", details.silhouette_samples);
        flags
    }

    /// Reads flags alone. A flag that is given twice keeps its last value.
    pub fn from_flags(flags: &Flags) -> Result<Self, clap::Error> {
        let command = clap::Command::new("technique")
            .no_binary_name(true)
            .args_override_self(true)
            .disable_help_flag(true);
        let matches = <Self as clap::Args>::augment_args(command).try_get_matches_from(&flags.0)?;
        clap::FromArgMatches::from_arg_matches(&matches)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flag_survives_the_round_trip() {
        let line = "--projection psm --filter blur --storage rg8 --bias world:0,1.5 --lighting multipass \
            --map-size 512 --memory-budget 9 --exact-samples 8 --no-colored-shadows --no-simplify \
            --pcf-radius 2 --bias-while-drawing --slide-back 3 \
            --no-unit-cube-clipping --virtual-camera --blur-node 'old floor' --blur-passes 4 \
            --silhouette-width 5 --silhouette-offset 1 --silhouette-softness 0.5 --silhouette-samples 8";
        let technique = Technique::from_flags(&Flags(shlex::split(line).unwrap())).unwrap();
        assert_eq!(technique.flags().to_string(), line);

        let command = <Technique as clap::Args>::augment_args(clap::Command::new("technique"));
        assert_eq!(command.get_arguments().count(), line.matches("--").count(), "a flag is not written back");
        assert_eq!(Technique::default().flags(), Flags::default());
    }
}
