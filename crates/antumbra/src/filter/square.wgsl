// Four bilinear taps on the corners of a square.

#import filter/site

fn antumbra_square(site: AntumbraSite, center: vec2f, half: f32) -> f32 {
    let above = antumbra_tap(site, center + vec2(-half, -half)) + antumbra_tap(site, center + vec2(half, -half));
    let below = antumbra_tap(site, center + vec2(-half, half)) + antumbra_tap(site, center + vec2(half, half));
    return (above + below) / 4.0;
}
