// The default: a hard shadow averaged over the pixel, or layers of penumbra where the light has a size.

#import filter/soft/layers filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_past_layers(site, receiver, antumbra_layers(site, receiver));
}
