//! The records that Rust and WGSL share.

use std::{collections::BTreeMap, mem::offset_of};

use wgpu::naga::{self, AddressSpace, ArraySize, TypeInner};

use super::{parse, variants};
use crate::{
    casters::{
        Change, CutoutRecord, LeafRecord, PartRecord, exact::TargetsRecord, pool::ClusterRecord,
        topology::Face,
    },
    gpu::TurnRecord,
    maps::{draw::TopologyRecord, work::*},
    packed_light::PackedLight,
    projection::{cells::CellNodeRecord, fitted::*},
    records::*,
    resolve::{ReachRecord, ResultRecord, TalliesRecord},
    view::diagnosis::SurveyRecord,
};

/// Each member's offset, without padding, and the size. Of a record that ends in a long array, only the head counts.
type Layout = (Vec<(String, usize)>, usize);

macro_rules! layouts {
    ($($name:literal = $record:ty: $($field:ident)*;)*) => {
        BTreeMap::from([$(
            ($name.to_owned(), (vec![$((stringify!($field).to_owned(), offset_of!($record, $field))),*], size_of::<$record>()))
        ),*])
    };
}

fn in_rust() -> BTreeMap<String, Layout> {
    layouts! {
        "AntumbraPackedLight" = PackedLight: origin traits axis cos_cone right depth corner size first_node
            sheets layers span limit map_size cell first_cell_node search_radii widest_search range_or_slope shadow_distance half_sides
            first_shell siblings;
        "AntumbraMap" = MapRecord: x y w tile depth dithered;
        "AntumbraMaps" = MapsRecord: routes maps;
        "AntumbraFrame" = FrameRecord: eye far_depth forward light_count casters_min depth_step casters_max stamp
            atlas_texel serial number blended_min shadow_distance blended_max viewport blur_plane ray_origin ray_direction distance_from_depth;
        "AntumbraPart" = PartRecord: rows center layers half_size data first clusters level flags;
        "Targets" = TargetsRecord: corner_rows stencil_width;
        "Leaf" = LeafRecord: center count half_size kinds parts;
        "Cluster" = ClusterRecord: center counts half_size;
        "Change" = Change: center layers half_size;
        "Face" = Face: corners across;
        "Topology" = TopologyRecord: first_word stride_words;
        "AntumbraCutout" = CutoutRecord: u opacity v cutoff transmission;
        "Survey" = SurveyRecord: inside drawn nearest astray drawn_outside unfitted serial stamp is_repeated;
        "Volume" = VolumeRecord: rect near far;
        "FitJob" = FitJobRecord: light follows_on is_pinned is_still;
        "Screen" = ScreenRecord: bin_scale bin_offset is_linear is_oblique tiles block_count volume_count
            coarse_tiles coarse_span volumes;
        "Block" = BlockRecord: job place;
        "Tile" = TileRecord: bins near far flat_patches;
        "Bin" = BinRecord: keys weight farthest;
        "Window" = WindowRecord: center texel face start floor;
        "Windows" = WindowsRecord: used slots;
        "AntumbraPass" = PassRecord: rows origin kind axis span tile scroll atlas_texel cell cells first_cell_node parity
            is_kept range serial first_node lists;
        "AntumbraList" = ListRecord: first entries long_entries shift short_vertices;
        "Job" = JobRecord: light maps redrawn layers map_count first_own_draw batches may_scroll;
        "Work" = WorkRecord: is_fitted clears_cells scroll_slots change_count leaf_count candidate_room coarse_shift
            first_fine fine_room;
        "AntumbraReach" = ReachRecord: position is_lamp axis cos_cone range first_tile tiles first_entry least_height
            first_page coarsening blocks rank sky_stride sky_rounds;
        "AntumbraResult" = ResultRecord: eye light_count forward surfaces origin row_bits color_bits has_blur answer_bytes
            splits_width entries pages takes_turns first_splits first_pages sample_places;
        "Tallies" = TalliesRecord: unfinished;
        "Turn" = TurnRecord: first end;
        "MapDraw" = MapDrawRecord: pool texels is_changed dithered;
        "PoolDraw" = PoolDrawRecord: index_count instance_count first_index base_vertex first_instance fine_entries
            coarse_entries listed short_entries short_quads short_listed triangles;
        "Counters" = CountersRecord: vertex_count instance_count first_vertex first_instance scrolls candidates fine_blocks
            coarse_entries is_repeated;
        "Candidate" = CandidateRecord: part draw needed;
        "OwnDraw" = OwnDrawRecord: index_count instance_count first_index base_vertex first_instance number first_entry room;
        "CellNode" = CellNodeRecord: wanted is_stale deepest shallowest;
        "Entry" = EntryRecord: part first end;
        "ClearRect" = ClearRectRecord: first end layer;
        "Scroll" = ScrollRecord: tile by first;
        "Saved" = SavedRecord: scrolls;
    }
}

/// Notes the layout of every struct in a type.
fn collect(module: &naga::Module, ty: naga::Handle<naga::Type>, found: &mut Vec<(String, Layout)>) {
    match &module.types[ty].inner {
        TypeInner::Array { base, .. } => collect(module, *base, found),
        TypeInner::Struct { members, span } => {
            members.iter().for_each(|member| collect(module, member.ty, found));
            let is_long = |member: &&naga::StructMember| match module.types[member.ty].inner {
                TypeInner::Array { size: ArraySize::Constant(length), .. } => {
                    length.get() as usize >= crate::MAX_LIGHTS
                }
                ref inner => matches!(inner, TypeInner::Array { .. }),
            };
            let size = members.iter().find(is_long).map_or(*span, |tail| tail.offset);
            let head = members.iter().filter(|member| !is_long(member));
            let named = head.map(|member| (member.name.clone().unwrap(), member.offset as usize));
            let layout = (named.filter(|(name, _)| name != "padding").collect(), size as usize);
            found.push((module.types[ty].name.clone().unwrap(), layout));
        }
        _ => {}
    }
}

#[test]
fn every_buffer_holds_words_or_named_records_on_which_the_cpu_and_the_shaders_agree() {
    let mut found = Vec::new();
    for module in variants().keys().map(|source| parse(source)) {
        for (_, global) in module.global_variables.iter() {
            if matches!(global.space, AddressSpace::Uniform | AddressSpace::Storage { .. }) {
                let element = match module.types[global.ty].inner {
                    TypeInner::Array { base, .. } => &module.types[base].inner,
                    ref inner => inner,
                };
                let is_plain =
                    matches!(element, TypeInner::Struct { .. } | TypeInner::Scalar(_) | TypeInner::Atomic(_));
                assert!(is_plain, "{:?}", global.name);
                collect(&module, global.ty, &mut found);
            }
        }
    }
    let mut in_rust = in_rust();
    in_rust.insert("AntumbraStore".into(), (Vec::new(), 0));
    found.iter().for_each(|(name, layout)| assert_eq!(Some(layout), in_rust.get(name), "{name}"));
    assert!(in_rust.keys().all(|name| found.iter().any(|(other, _)| other == name)));
}
