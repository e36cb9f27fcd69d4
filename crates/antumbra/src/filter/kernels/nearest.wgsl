// One texel.

#import filter/site filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_tap(site, floor(site.texel) + 0.5 - site.texel);
}
