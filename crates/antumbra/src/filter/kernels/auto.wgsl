// The default: a hard shadow averaged over the pixel, or layers of penumbra where the light has a size.

#import filter/soft/narrow filter/see_through filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    var visibility = 1.0;
    if site.may_be_soft {
        let disc = antumbra_disc(site);
        var rest = AntumbraRest(1.0, 0.0, 0.0);
        if site.spread > 0.0 {
            rest = antumbra_wide(site, disc);
        }
        if rest.widest < 0.0 || rest.visibility <= 0.0 {
            return rest.visibility * (1.0 - rest.behind);
        }
        let least = antumbra_least_radius(site, receiver);
        var radius = 0.0;
        if rest.widest > 0.1 {
            radius = antumbra_narrow_radius(site, disc, rest.widest);
        }
        visibility = rest.visibility;
        if radius + least > 0.0 || rest.widest > ANTUMBRA_WIDE_RADIUS * (1.0 - ANTUMBRA_LAYER_FADE) {
            return visibility * antumbra_narrow(site, disc, rest, radius, least);
        }
    }
    return visibility * antumbra_footprint(site, receiver);
}
