// The four pixels of a 2×2 block shift a square of taps four ways, and so share out sixteen.
//
// Bunnell and Pellacini, "Shadow Map Antialiasing", GPU Gems, chapter 11.

#import filter/square filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let pixel = vec2u(receiver.pixel);
    return antumbra_square(site, vec2f(vec2(pixel.x, pixel.x ^ pixel.y) & vec2(1u)) - 0.5, 1.0);
}
