// Percentage-closer soft shadows alone.

#import filter/soft/pcss filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_pcss(site, receiver);
}
