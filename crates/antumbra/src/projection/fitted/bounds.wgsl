// Grows each bin's rectangle around its regions, and sums how much their pixels want texels.

#import projection/fitted/blocks

struct Bin {
    keys: array<atomic<u32>, 4>,
    weight: atomic<u32>,
    farthest: atomic<u32>,  // a key too
}

@group(0) @binding(#bins) var<storage, read_write> bins: array<Bin>;

fn visit(light: AntumbraLight, region: Region) {
    let bin = &bins[(region.job * ANTUMBRA_FACES + region.face) * BINS + region.bin];
    let keys = rect_keys(region.rect);
    atomicMax(&bin.keys[0], keys.x);
    atomicMax(&bin.keys[1], keys.y);
    atomicMax(&bin.keys[2], keys.z);
    atomicMax(&bin.keys[3], keys.w);
    atomicMax(&bin.farthest, rect_keys(vec4(region.farthest)).z);
    // A lamp's texel widens with its distance. As a ratio to the pixel's size, that suits an integer.
    let pixels_per_unit = min(region.farthest / antumbra_pixel_size(region.ahead), 32768.0);
    atomicAdd(&bin.weight, 1u + u32(region.weight * select(pixels_per_unit, 256.0, light.kind == ANTUMBRA_SUN)));
}
