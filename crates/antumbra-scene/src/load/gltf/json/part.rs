//! Parts of the JSON that keep their flaws to themselves, so that the rest of the file still parses.

use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_path_to_error::{Path, Segment};

use crate::load::error::{Cause, Result, Warnings, shortened};

/// The most fields that are dropped from one part before it is given up.
const MOST_FLAWS: usize = 16;

/// A `T`, and what was wrong with it. A flaw matters only once the part is used.
pub struct Part<T> {
    /// Without its flawed fields; none if it needs one of them.
    value: Option<T>,
    /// The first flaw, which names its field.
    flaw: Option<Box<str>>,
}

impl<T> Part<T> {
    /// The part, if it has no flaw.
    pub(in crate::load) fn whole(&self) -> Result<&T> {
        let flaw = || Cause::new(self.flaw.as_deref().unwrap_or_default());
        self.value.as_ref().filter(|_| self.flaw.is_none()).ok_or_else(flaw)
    }

    /// What is left of the part without its flawed fields. A flaw is a warning about `name`.
    pub(in crate::load) fn mended(&self, name: impl Display, warnings: &mut Warnings) -> Option<&T> {
        if let Some(flaw) = &self.flaw {
            let cost = if self.value.is_some() { "loses a field" } else { "is skipped" };
            warnings.add(format!("{name} {cost}: {flaw}"));
        }
        self.value.as_ref()
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Part<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let (mut json, mut flaw) = (Value::deserialize(deserializer)?, None);
        tidy(&mut json);
        for _ in 0..MOST_FLAWS {
            match serde_path_to_error::deserialize(&json) {
                Ok(value) => return Ok(Self { value: Some(value), flaw }),
                Err(error) => {
                    flaw.get_or_insert_with(|| shortened(&error.to_string()).into());
                    if remove_field(&mut json, error.path()).is_none() {
                        break;
                    }
                }
            }
        }
        Ok(Self { value: None, flaw })
    }
}

/// Removes the innermost field on `path`, if it passes through one.
fn remove_field(mut json: &mut Value, path: &Path) -> Option<Value> {
    let mut steps: Vec<&Segment> = path.iter().collect();
    let field = std::iter::from_fn(|| steps.pop()).find_map(|step| match step {
        Segment::Map { key } => Some(key),
        _ => None,
    })?;
    for step in steps {
        json = match step {
            Segment::Map { key } => json.get_mut(key)?,
            Segment::Seq { index } => json.get_mut(index)?,
            _ => return None,
        };
    }
    json.as_object_mut()?.remove(field)
}

/// Reads a name. Some exporters write a number for one.
pub fn name<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<String, D::Error> {
    Ok(match Value::deserialize(deserializer)? {
        Value::String(name) => name,
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    })
}

/// Turns `4.0` into `4`, as glTF allows, and drops the `null`s that exporters write for what is absent.
pub fn tidy(value: &mut Value) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(tidy),
        Value::Object(map) => {
            map.retain(|_, entry| !entry.is_null());
            map.values_mut().for_each(tidy);
        }
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().filter(|&real| f64::from(real as u32) == real) {
                *value = (whole as u32).into();
            }
        }
        _ => {}
    }
}
