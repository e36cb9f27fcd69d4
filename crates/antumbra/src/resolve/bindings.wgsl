// What all of the resolve's render passes have, beside the full lookup's group. Each draw is for the light `turn.first`.

#import filter/access/bound resolve/samples resolve/tallies gpu/turn

@group(1) @binding(#turn) var<uniform> turn: Turn;
@group(1) @binding(#own_result) var<uniform> result: AntumbraResult;
@group(1) @binding(#items) var<storage> items: array<u32>;
@group(1) @binding(#own_splits) var splits: texture_2d<u32>;
