// Shadows with no colour.

#import filter/site

alias AntumbraShare = f32;

fn antumbra_mean(share: f32) -> f32 {
    return share;
}

fn antumbra_tinted(visibility: f32, site: AntumbraSite, light: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    return visibility;
}
