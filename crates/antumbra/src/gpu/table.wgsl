// Rows of 16 bytes in a texture.

#const ANTUMBRA_TABLE_WIDTH

fn antumbra_table_texel(index: u32) -> vec2u {
    return vec2(index % ANTUMBRA_TABLE_WIDTH, index / ANTUMBRA_TABLE_WIDTH);
}

fn antumbra_row(table: texture_2d<u32>, index: u32) -> vec4u {
    return textureLoad(table, antumbra_table_texel(index), 0);
}

fn antumbra_float_row(table: texture_2d<u32>, index: u32) -> vec4f {
    return bitcast<vec4f>(antumbra_row(table, index));
}
