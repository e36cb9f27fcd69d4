// Arithmetic that holds under WGSL's rules, which let a compiler reorder sums and assume that nothing overflows.

#const ANTUMBRA_HUGE

// `a - b`, finished before anything is added to it, so that two places far from the world's origin cancel
// exactly. The `max` changes no value, but no compiler can move a term across it.
fn antumbra_difference(a: vec3f, b: vec3f) -> vec3f {
    return max(a - b, vec3(-ANTUMBRA_HUGE));
}

// Normalises, and leaves zero as it is.
fn antumbra_unit(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}
