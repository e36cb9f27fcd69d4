// For the casters that have one sheet.

fn antumbra_is_peeled(position: vec4f) -> bool {
    return false;
}
