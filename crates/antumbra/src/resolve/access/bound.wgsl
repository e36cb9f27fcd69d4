// The result, from the library's own bindings.

#import resolve/access/view gpu/table
#const ANTUMBRA_GROUP

@group(ANTUMBRA_GROUP) @binding(#result) var<uniform> antumbra_result: AntumbraResult;
@group(ANTUMBRA_GROUP) @binding(#directory) var antumbra_directory: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(#splits) var antumbra_splits: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(#pages) var antumbra_pages: texture_2d<u32>;

fn antumbra_view() -> AntumbraView {
    return AntumbraView(
        antumbra_result.eye,
        antumbra_result.forward,
        antumbra_result.surfaces,
        antumbra_result.origin,
        antumbra_result.row_bits,
        antumbra_result.color_bits,
        antumbra_result.has_blur,
    );
}

// An empty record follows the last light, and serves any index past it.
fn antumbra_reach(index: u32) -> AntumbraReach {
    return antumbra_result.lights[min(index, antumbra_result.light_count)];
}

fn antumbra_directory_entry(entry: u32) -> u32 {
    return antumbra_row(antumbra_directory, entry).x;
}

fn antumbra_split(pixel: vec2u) -> f32 {
    return bitcast<f32>(textureLoad(antumbra_splits, pixel, 0).x);
}

fn antumbra_answer(texel: vec2u) -> vec2u {
    return textureLoad(antumbra_pages, texel, 0).xy;
}
