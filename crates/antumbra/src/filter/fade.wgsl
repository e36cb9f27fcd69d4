// The greatest distance of a light's shadows.

#import packed_light

// Shadows fade over this last fraction of it.
const ANTUMBRA_FADE = 0.1;

// From 0 for a full shadow to 1 for none, at a distance ahead of the camera.
fn antumbra_fade(light: AntumbraLight, ahead: f32) -> f32 {
    return saturate(1.0 + (ahead / light.shadow_distance - 1.0) / ANTUMBRA_FADE);
}
