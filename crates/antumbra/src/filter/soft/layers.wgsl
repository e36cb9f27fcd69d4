// A soft shadow in two steps: the wide layers from the pyramid, and then the narrow one from the texels.

#import filter/soft/wide filter/soft/narrow filter/see_through

struct AntumbraLayers {
    wide: AntumbraWide,
    narrow: AntumbraNarrow,
    nearby_radius: f32,
    is_plain: bool,  // whether the wide layers say all
}

fn antumbra_layers(site: AntumbraSite, receiver: AntumbraReceiver) -> AntumbraLayers {
    var layers = AntumbraLayers(AntumbraWide(1.0, 0.0, 0.0, vec2(0.0)), AntumbraNarrow(), 0.0, false);
    if !site.may_be_soft {
        return layers;
    }
    let disc = antumbra_disc(site);
    if site.emitter.spread > 0.0 {
        layers.wide = antumbra_wide(site, disc);
    }
    layers.is_plain = layers.wide.widest < 0.0 || layers.wide.visibility <= 0.0;
    if layers.is_plain {
        return layers;
    }
    var nearby = AntumbraNearby();
    if layers.wide.widest * disc.elongation > ANTUMBRA_HARD_RADIUS {
        nearby = antumbra_nearby(site, disc, layers.wide.widest);
    }
    layers.narrow = antumbra_narrow(site, disc, nearby, antumbra_least_radius(site, receiver));
    layers.nearby_radius = nearby.radius;
    return layers;
}

fn antumbra_past_layers(site: AntumbraSite, receiver: AntumbraReceiver, layers: AntumbraLayers) -> f32 {
    if layers.is_plain {
        return layers.wide.visibility * (1.0 - layers.wide.behind);
    }
    return layers.wide.visibility * antumbra_filter_texels(site, receiver, layers.narrow, layers.wide.behind);
}
