// A hard shadow averaged over the pixel: four bilinear taps on a rotated grid in its footprint.

#import filter/site

// The steps, in texels, to two of the taps. The other two lie opposite.
fn antumbra_footprint_steps(site: AntumbraSite) -> mat2x2f {
    let steps = mat2x2(site.across, site.down) * mat2x2(0.375, 0.125, -0.125, 0.375);
    let size = max(abs(steps[0]), abs(steps[1]));
    return steps * min(1.0, (ANTUMBRA_REACH - 1.0) / max(max(size.x, size.y), 1e-9));
}

// A bilinear tap spreads an edge over a texel, on top of the width that the kernel is meant to have: the pixel's,
// and a penumbra's `diameter` in texels. More contrast takes some of that back; all of it would show the stairs.
// It fades where a pixel spans several texels, so that distant leaves keep their coverage.
fn antumbra_sharpened(site: AntumbraSite, visibility: f32, diameter: f32) -> f32 {
    let area = abs(determinant(mat2x2(site.across, site.down))) + diameter * diameter;
    return saturate(0.5 + (visibility - 0.5) * min(1.0 + 0.25 / (area + 1e-6), 1.35));
}

fn antumbra_footprint(site: AntumbraSite) -> f32 {
    let steps = antumbra_footprint_steps(site);
    let first = antumbra_tap(site, steps[0]) + antumbra_tap(site, -steps[0]);
    return antumbra_sharpened(site, (first + antumbra_tap(site, steps[1]) + antumbra_tap(site, -steps[1])) / 4.0, 0.0);
}
