// The one buffer that a lookup reads beside the frame.

#import records
#const ANTUMBRA_MAX_LIGHTS

struct AntumbraStore {
    lights: array<AntumbraMaps, ANTUMBRA_MAX_LIGHTS>,
    nodes: array<vec2u>,
}
