// A hard edge on the silhouette, as wide as the pixel.

#import filter/edge
#const ANTUMBRA_OUTWARD ANTUMBRA_SOFTNESS

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let edge = antumbra_edge(site, vec2(0.0));
    let pixel = min(length(edge.inward * mat2x2(site.across, site.down)), 2.0);
    let ramp = max(max(ANTUMBRA_SOFTNESS, pixel), 1e-3);
    return antumbra_decide(site, vec2(0.0), edge, saturate(0.5 - (edge.distance + ANTUMBRA_OUTWARD) / ramp));
}
