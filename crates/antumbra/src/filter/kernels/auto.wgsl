// The default: a hard shadow averaged over the pixel, or layers of penumbra where the light has a size.

#import filter/soft/wide filter/soft/narrow filter/see_through filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    var wide = AntumbraWide(1.0, 0.0, 0.0, vec2(0.0));
    var narrow = AntumbraNarrow();
    if site.may_be_soft {
        let disc = antumbra_disc(site);
        if site.spread > 0.0 {
            wide = antumbra_wide(site, disc);
        }
        if wide.widest < 0.0 || wide.visibility <= 0.0 {
            return wide.visibility * (1.0 - wide.behind);
        }
        let least = antumbra_least_radius(site, receiver);
        var nearby = AntumbraNearby();
        if wide.widest > ANTUMBRA_HARD_RADIUS {
            nearby = antumbra_nearby(site, disc, wide.widest);
        }
        narrow = antumbra_narrow(site, disc, nearby, least);
    }
    return wide.visibility * antumbra_filter_texels(site, receiver, narrow, wide.behind);
}
