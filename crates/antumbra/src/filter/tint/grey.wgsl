// Shadows with no colour.

#import filter/site

alias AntumbraVisibility = f32;

fn antumbra_mean(grey: f32) -> f32 {
    return grey;
}

fn antumbra_tinted(visibility: f32, site: AntumbraSite, light: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    return visibility;
}

fn antumbra_past_panes(light: AntumbraLight, corner: vec2f, layer: u32, thresholds: vec4f) -> vec4f {
    return vec4(1.0);
}
