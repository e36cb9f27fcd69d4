//! The WGSL files, by the names that `#import` uses.

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../", $name, ".wgsl")))),*] };
}

pub(super) const ALL: &[(&str, &str)] = files! {
    "depth_buffer/multisampled"
    "depth_buffer/plain"
    "depth_buffer/rays"
    "filter/bias/auto"
    "filter/bias/classic"
    "filter/bias/constant"
    "filter/bias/none"
    "filter/bias/relative"
    "filter/bias/slope"
    "filter/bias/world"
    "filter/bindings"
    "filter/edge"
    "filter/footprint"
    "filter/incidence"
    "filter/inspect"
    "filter/kernels/bilinear"
    "filter/kernels/blur"
    "filter/kernels/dither4"
    "filter/kernels/hard"
    "filter/kernels/nearest"
    "filter/kernels/pcf16"
    "filter/kernels/pcf4"
    "filter/kernels/pcss"
    "filter/kernels/silhouette"
    "filter/kernels/silhouette_soft"
    "filter/lookup"
    "filter/one_texture"
    "filter/receiver"
    "filter/search"
    "filter/site"
    "filter/square"
    "filter/stored/depth"
    "filter/stored/distance"
    "filter/visibility"
    "maps/blur"
    "maps/clear"
    "maps/cull"
    "maps/depth"
    "maps/footprint"
    "maps/grid"
    "maps/packing/r16f"
    "maps/packing/r32f"
    "maps/packing/rg8"
    "maps/packing/rgba8"
    "maps/pass"
    "maps/place"
    "maps/refresh"
    "maps/rigid"
    "maps/shaded"
    "maps/silhouette"
    "maps/vertex"
    "mask/mask"
    "numbers"
    "projection/fitted/blocks"
    "projection/fitted/bounds"
    "projection/fitted/mark"
    "projection/fitted/partition"
    "projection/fitted/regions"
    "projection/fitted/screen"
    "projection/fitted/tiles"
    "projection/perspective_cube"
    "projection/sliced"
    "records"
};

pub(super) fn text(name: &str) -> &'static str {
    match ALL.iter().find(|(listed, _)| *listed == name) {
        Some((_, text)) => text,
        None => unreachable!("{name}.wgsl is not listed"),
    }
}
