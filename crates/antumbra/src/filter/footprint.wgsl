// A hard shadow averaged over the pixel: four bilinear taps on a rotated grid in its footprint.

// The steps, in texels, to two of the taps. The other two lie opposite.
fn antumbra_footprint_steps(site: AntumbraSite) -> mat2x2f {
    let steps = site.footprint * mat2x2(0.375, 0.125, -0.125, 0.375);
    let size = max(abs(steps[0]), abs(steps[1]));
    return steps * min(1.0, (ANTUMBRA_REACH - 1.0) / max(max(size.x, size.y), 1e-9));
}

fn antumbra_footprint(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let steps = antumbra_footprint_steps(site);
    let first = antumbra_tap(site, steps[0]) + antumbra_tap(site, -steps[0]);
    return (first + antumbra_tap(site, steps[1]) + antumbra_tap(site, -steps[1])) / 4.0;
}
