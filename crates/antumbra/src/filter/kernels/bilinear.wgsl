// Four texels, compared and then blended.

#import filter/site filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_tap(site, vec2(0.0));
}
