// The map that is being drawn, and the casters' parts.

#import maps/pass casters/part

@group(0) @binding(0) var<uniform> antumbra_map: AntumbraPass;
@group(0) @binding(1) var<storage> antumbra_parts: array<AntumbraPart>;
