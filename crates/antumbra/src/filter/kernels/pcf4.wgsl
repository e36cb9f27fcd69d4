// Percentage-closer filtering with four taps.

#import filter/square filter/one_texture
#const ANTUMBRA_PCF_RADIUS

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_square(site, vec2(0.0), ANTUMBRA_PCF_RADIUS);
}
