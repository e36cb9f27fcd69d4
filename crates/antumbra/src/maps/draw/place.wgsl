// The map that is being drawn, and the casters' parts.

#import maps/pass casters/part

@group(0) @binding(#passes) var<uniform> antumbra_map: AntumbraPass;
@group(0) @binding(#parts) var<storage> antumbra_parts: array<AntumbraPart>;
