// Keeps the terminator of a coarse, smoothly shaded mesh free of facets.
//
// There, a triangle that faces a little away from the light is still shaded as lit, and lies in the shadow of its lit
// neighbours. The map shows such a neighbour as a blocker that the light grazes, and that faces as the receiver does.
// The receiver is then *lifted*, across the light, to where the two planes meet: over the mesh's own outline.
//
// Seen from the side, with the light coming from the left:
//
//                  ___---x---___  . . . . . . . lifted
//         ___---'''             '''---___       ^
//     blocker . . . . . . . . . . . . . . receiver
//
// It never moves toward the light, and never past the blocker's plane. So a roof still shadows it, however near.

// All three are choices, held by the tests of coarse balls and of rocks in a sealed room.
//
// The least lift, in texels: the reach of a bilinear tap.
const ANTUMBRA_LEAST_LIFT = 1.5;
// A neighbour is lit at a tangent of at most this, which is 35°.
const ANTUMBRA_GRAZING_TANGENT = 0.7;
// A blocker whose plane passes more texels than this above the receiver is no neighbour.
const ANTUMBRA_MOST_SAG = 32.0;

// In world units. `outward` is the unit direction of the lift, and `gradient` that of depth.
fn antumbra_lift(site: AntumbraSite, aversion: f32, outward: vec3f, gradient: vec3f) -> f32 {
    let texel = antumbra_texel_size(site.du, site.dv);
    let quad = antumbra_quad(site, vec2(0.0));
    let depths = antumbra_depths(site, quad.corner);
    let slope = vec2(dot(depths, ANTUMBRA_QUAD_U), dot(depths, ANTUMBRA_QUAD_V));
    // How far the blocker's plane recedes from the light, for each unit across it.
    let receding = (gradient - mat2x3(site.du, site.dv) * slope) / site.per_unit;
    let cotangent = dot(receding, outward);
    let to_blocker = max(dot(depths, quad.weights) - site.depth, 0.0) / site.per_unit;
    let is_neighbour = cotangent * ANTUMBRA_GRAZING_TANGENT > 1.0 && cotangent > ANTUMBRA_GRAZING_TANGENT * length(receding)
        && to_blocker < ANTUMBRA_MOST_SAG * texel * cotangent;
    let to_outline = select(0.0, to_blocker * aversion / (1.0 + aversion * abs(cotangent)), is_neighbour);
    return ANTUMBRA_LEAST_LIFT * texel + to_outline;
}
