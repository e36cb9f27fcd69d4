//! A thin layer over wgpu.

mod binding;
mod buffer;
mod compute;
mod ledger;
mod mirror;
mod pipeline;
mod ranges;
mod read_back;
mod table;
mod texture;
mod turn;
mod uploads;
mod verdict;
pub(crate) mod version;

pub(crate) use binding::{
    Bind, BindGroups, Binding, Entry, STORAGE, UNIFORM, buffer_type, layout_entries, texture_type,
};
pub(crate) use buffer::{Buffer, largest_binding};
pub(crate) use compute::{ComputePass, Kernel, MOST_GROUPS, in_rows};
pub(crate) use ledger::{Ledger, STEPS, Step};
pub(crate) use mirror::Mirror;
pub(crate) use pipeline::{RenderPipeline, depth_test};
pub(crate) use ranges::Ranges;
pub(crate) use read_back::ReadBack;
pub(crate) use table::{TABLE, TABLE_WIDTH, Table, TableMirror};
pub(crate) use texture::{DEPTH, Layers, cleared, color_target, depth_target};
#[cfg(test)]
pub(crate) use turn::TurnRecord;
pub(crate) use turn::Turns;
pub(crate) use uploads::Uploads;
pub(crate) use verdict::{Author, Verdict};

use crate::shader::Shaders;

/// The host's device and queue.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub backend: wgpu::Backend,
}

pub(crate) fn define(shaders: &mut Shaders) {
    shaders.define("MOST_GROUPS", MOST_GROUPS).define("ANTUMBRA_TABLE_WIDTH", TABLE_WIDTH);
}
