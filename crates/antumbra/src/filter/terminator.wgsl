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
// A receiver that is seen to turn by more than this from pixel to pixel has small triangles, which sag little. It may also be
// a sliver that faces the light, which a long lift would carry out of a hill's shadow. Both by trial, on hills at sunset.
const ANTUMBRA_FINE_CREASE = 0.05;
const ANTUMBRA_FINE_SAG = 6.0;

// For a receiver that faces away. `gradient` is that of depth.
fn antumbra_at_terminator(site: AntumbraSite, receiver: AntumbraReceiver, incidence: AntumbraIncidence, gradient: vec3f) -> AntumbraSite {
    let outward = antumbra_unit(incidence.plane - incidence.emitter.to_light * dot(incidence.plane, incidence.emitter.to_light));
    let texel = antumbra_texel_size(site.du, site.dv);
    let gradients = mat2x3(site.du, site.dv);
    let least_lift = ANTUMBRA_LEAST_LIFT * texel;
    // The blocker is read a little inward, where no texel lies beyond the outline.
    let corner = antumbra_quad(site, -least_lift * outward * gradients).corner;
    let depths = antumbra_depths(site, corner);
    let slope = vec2(dot(depths, ANTUMBRA_QUAD_U), dot(depths, ANTUMBRA_QUAD_V));
    let to_blocker = (dot(depths, vec4(0.25)) + dot(slope, site.texel - corner) - site.depth) / site.per_unit;
    // How far the blocker's plane recedes from the light, for each unit across it.
    let receding = (gradient - gradients * slope) / site.per_unit;
    let cotangent = dot(receding, outward);
    let most_sag = select(ANTUMBRA_MOST_SAG, ANTUMBRA_FINE_SAG, receiver.crease > ANTUMBRA_FINE_CREASE);
    // A neighbour lies before the receiver, is grazed, faces within 45° of `outward`, and is near.
    let is_neighbour = all(depths > vec4(site.depth)) && cotangent * ANTUMBRA_GRAZING_TANGENT > 1.0
        && 2.0 * cotangent * cotangent > dot(receding, receding) && to_blocker < most_sag * texel * cotangent;

    var moved = site;
    if is_neighbour {
        let to_outline = max(to_blocker, 0.0) * incidence.aversion / (1.0 + incidence.aversion * cotangent);
        moved.lift = outward * (least_lift + to_outline);
        moved.texel += moved.lift * gradients;
        moved.depth += dot(moved.lift, gradient);
    } else {
        // A sheet finds itself there. A receiver that casts nothing finds only what lies far behind it.
        let nearest = max(depths, antumbra_depths(site, antumbra_quad(site, vec2(0.0)).corner));
        moved.is_self_shadowed = any(nearest > vec4(site.depth - ANTUMBRA_MOST_SAG * texel * site.per_unit));
    }
    return moved;
}
