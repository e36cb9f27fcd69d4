//! Every shader of the library's, joined from its files.
//!
//! A WGSL file names what it needs, in ways that are gone from the joined text:
//!
//! | text | brings in |
//! |---|---|
//! | `#import filter/site` | that file |
//! | `#choose bias` | the file that the settings pick for that part: see `choices.rs` |
//! | `#const ANTUMBRA_REACH` | numbers that Rust owns: see `constants.rs` |
//! | `@binding(#atlas)` | a binding's number: see `slots.rs` |
//!
//! Each is brought in once, and no name changes, so the result is plain WGSL that a host can read. That is why
//! neither naga_oil nor WESL does this: both rewrite the text, and the first is tied to one version of naga.

mod catalogue;
mod choices;
mod constants;
mod files;
mod slots;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub(crate) use catalogue::{Access, LightClass, ResolvePass, ResolveVariant, Shader, Vertices};
pub(crate) use constants::HUGE;
use constants::Literal;
pub(crate) use slots::Slot;

use crate::{Settings, light::AreaLights};

/// What decides the text of every [`Shader`]: the settings, and the constants that have been defined.
#[derive(Clone, Debug)]
pub(crate) struct Shaders {
    pub settings: Settings,
    /// Those that the full lookup must serve.
    pub area_lights: AreaLights,
    constants: BTreeMap<&'static str, String>,
}

impl Shaders {
    pub fn new(settings: &Settings, area_lights: AreaLights) -> Self {
        let mut shaders = Self { settings: *settings, area_lights, constants: BTreeMap::new() };
        constants::define_settings(&mut shaders, settings);
        shaders
    }

    pub fn define(&mut self, name: &'static str, value: impl Literal) -> &mut Self {
        self.constants.insert(name, value.wgsl());
        self
    }

    pub fn source(&self, shader: Shader) -> String {
        self.joined(shader).text
    }

    fn joined(&self, shader: Shader) -> Joiner<'_> {
        let mut joiner = Joiner { shaders: self, shader, held: Vec::new(), text: String::new() };
        joiner.add_file(shader.root());
        joiner
    }
}

/// A shader's text as it grows, with what it holds so far.
struct Joiner<'a> {
    shaders: &'a Shaders,
    shader: Shader,
    /// Files and constants.
    held: Vec<&'static str>,
    text: String,
}

impl Joiner<'_> {
    /// Adds a file after all that it names.
    fn add_file(&mut self, name: &'static str) {
        if !self.is_new(name) {
            return;
        }
        let (directives, code): (Vec<_>, Vec<_>) =
            files::text(name).lines().partition(|line| line.starts_with('#'));
        for directive in directives {
            let mut words = directive.split_whitespace();
            match words.next() {
                Some("#import") => words.for_each(|file| self.add_file(file)),
                Some("#choose") => words.for_each(|part| self.add_choice(part)),
                Some("#const") => words.for_each(|constant| self.add_constant(constant)),
                _ => unreachable!("{name}.wgsl has the line {directive:?}"),
            }
        }
        code.into_iter().chain([""]).for_each(|line| self.add_line(line));
    }

    fn add_choice(&mut self, part: &str) {
        if let Some(file) = choices::file(part, self.shader, self.shaders) {
            self.add_file(file);
        }
    }

    fn add_constant(&mut self, name: &'static str) {
        if !self.is_new(name) {
            return;
        }
        let value = constants::of_shader(name, self.shader, self.shaders);
        let Some(value) = value.as_ref().or(self.shaders.constants.get(name)) else {
            unreachable!("no constant is named {name}")
        };
        self.text += &format!("const {name} = {value};\n");
    }

    fn add_line(&mut self, line: &str) {
        if let Some((before, named)) = line.split_once("@binding(#")
            && let Some((name, after)) = named.split_once(')')
        {
            let Some(number) = slots::number_of(name) else { unreachable!("no slot is named {name}") };
            let number = self.shader.first_binding().saturating_add(number);
            self.text += &format!("{before}@binding({number}u){after}");
        } else {
            self.text += line;
        }
        self.text += "\n";
    }

    fn is_new(&mut self, name: &'static str) -> bool {
        let is_new = !self.held.contains(&name);
        self.held.extend(is_new.then_some(name));
        is_new
    }
}
