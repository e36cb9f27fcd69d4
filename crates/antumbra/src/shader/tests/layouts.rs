//! The records that Rust and WGSL share.

use std::mem::offset_of;

use wgpu::naga::TypeInner;

use super::parse;
use crate::{
    Settings,
    projection::fitted::ScreenRecord,
    records::{FRAME_BYTES, FrameRecord, LightRecord, MapRecord, MapsRecord},
    shader::Shader,
};

#[test]
fn the_cpu_and_the_shaders_agree_on_every_record() {
    let module = parse(&Shader::Mark.source(&Settings::default()));
    let check = |name: &str, size: usize, fields: &[(&str, usize)]| {
        let (_, found) = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).unwrap();
        let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
        let declared: Vec<_> =
            members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
        assert_eq!((*span as usize, &declared[..fields.len()]), (size, fields), "{name}");
    };
    macro_rules! fields {
        ($record:ty: $($field:ident)*) => { &[$((stringify!($field), offset_of!($record, $field))),*] };
    }
    check(
        "AntumbraLight",
        size_of::<LightRecord>(),
        fields!(LightRecord: origin kind axis size right range up cos_cone depth span limit blend faces map_size map_count cells),
    );
    check("AntumbraMap", size_of::<MapRecord>(), fields!(MapRecord: x y w tile));
    check("AntumbraMaps", size_of::<MapsRecord>(), fields!(MapsRecord: routes maps));
    check(
        "AntumbraFrame",
        FRAME_BYTES,
        fields!(FrameRecord: eye far_depth forward light_count casters_min depth_step casters_max any_blended atlas_texel blended_min blended_max viewport blur_plane ray_origin ray_direction distance_from_depth),
    );
    check(
        "Screen",
        size_of::<ScreenRecord>(),
        fields!(ScreenRecord: bin_scale bin_offset linear volume_count tiles block_count light_count volumes),
    );
}
