// The lowest layer, whose penumbras are a few texels wide, from the texels themselves.

#import filter/soft/nearby filter/soft/spiral

// A penumbra of a smaller radius than this, in texels, is lost in a bilinear tap's own width: its deviation, 1 / √6.
const ANTUMBRA_HARD_RADIUS = 0.4;
// Where the wide layers hide all but this weight for each pair of taps, a guess at what lies behind them makes up the
// difference, so that a few taps do not decide for all. By trial.
const ANTUMBRA_LEAST_SEEN = 0.1;

// A penumbra in the lowest layer. All zeros stand for a hard edge.
struct AntumbraNarrow {
    is_soft: bool,
    axes: vec4f,            // of its disc, in texels
    least: f32,             // the least radius on each axis of the map
    radius_per_depth: f32,
    low: f32,               // a blocker of a smaller radius does not reach a tap at the disc's rim
    most_hidden: f32,       // the share of a texel that the wide layers can take
}

fn antumbra_narrow(site: AntumbraSite, disc: AntumbraDisc, nearby: AntumbraNearby, least: f32) -> AntumbraNarrow {
    let is_soft = nearby.radius * disc.elongation + least > ANTUMBRA_HARD_RADIUS || nearby.is_hidden;
    let axes = disc.texels_from_round * select(0.0, nearby.radius, is_soft);
    // Where the map hides the receiver's own ray, whatever rises more steeply than 45° may go on over it, as a wall does.
    let low = nearby.radius * min(ANTUMBRA_NEIGHBOUR_RADIUS, select(1.0, site.emitter.spread, nearby.is_under));
    let most_hidden = antumbra_at_least(vec4(disc.widest), vec4(ANTUMBRA_WIDE_RADIUS)).x;
    return AntumbraNarrow(is_soft, vec4(axes[0], axes[1]), least, disc.radius_per_depth, low, most_hidden);
}

// The weight of a tap's texels that are open, and of all that no wide layer hides.
fn antumbra_soft_tap(narrow: AntumbraNarrow, pair: AntumbraPair, texels: AntumbraTexels) -> vec2f {
    let radii = texels.heights * narrow.radius_per_depth;
    let blocks = antumbra_blocks(texels) & (radii >= vec4(pair.tap_radius * narrow.low));
    let hidden = min(antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS)), vec4(narrow.most_hidden));
    let blocking = select(vec4(0.0), texels.weights, blocks);
    return 1.0 - vec2(dot(blocking, vec4(1.0)), dot(blocking, hidden));
}

// A spiral with no radius is the pixel's footprint, so hard and soft edges read their texels in one loop. `behind` is
// the share of blockers that is taken to lie behind the wide layers.
fn antumbra_filter_texels(site: AntumbraSite, receiver: AntumbraReceiver, narrow: AntumbraNarrow, behind: f32) -> f32 {
    var spiral = antumbra_spiral(site, mat2x2(narrow.axes.xy, narrow.axes.zw), narrow.least);
    var sums = vec4(0.0);
    for (; spiral.pair < spiral.pairs; spiral = antumbra_next_pair(spiral)) {
        let pair = antumbra_pair(spiral);
        let ahead = antumbra_texels_at(site, pair.step);
        let back = antumbra_texels_at(site, -pair.step);
        if narrow.is_soft {
            let taps = mat2x2(antumbra_soft_tap(narrow, pair, ahead), antumbra_soft_tap(narrow, pair, back));
            sums += vec4(taps * antumbra_pair_weights(site, pair), 0.0, 0.0);
        } else if spiral.pair == 0.0 && antumbra_is_plain(site, ahead, back) {
            return f32(!antumbra_blocks(ahead).x);
        } else {
            let pixel = antumbra_pixel(site, receiver);
            sums += antumbra_hard_tap(pixel, ahead) + antumbra_hard_tap(pixel, back);
        }
    }
    let unseen = select(0.0, max(ANTUMBRA_LEAST_SEEN * spiral.pairs - sums.y, 0.0), narrow.is_soft);
    let visibility = (sums.x + unseen * (1.0 - behind)) / (sums.y + unseen);
    return select(antumbra_sharpened(site, visibility, 2.0 * spiral.radius), 0.0, antumbra_is_at_foot(site, sums));
}
