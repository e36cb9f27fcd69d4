#![doc = include_str!("../README.md")]

#[cfg_attr(has_link, path = "../shared/lib.rs")]
#[cfg_attr(not(has_link), path = "../../bevy/src/lib.rs")]
mod shared;

pub use shared::*;
