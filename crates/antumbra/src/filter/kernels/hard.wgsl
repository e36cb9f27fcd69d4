// The default, where no light has a size.

#import filter/footprint filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_footprint(site, receiver);
}
