use crate::rules::assert_mends;

#[track_caller]
fn assert_barrier_mends(body: &str, broken: &str, mended: &str) {
    let shader = "@group(0) @binding(0) var<uniform> fixed: u32;
        @group(0) @binding(1) var<storage> read_only: array<u32>;
        @group(0) @binding(2) var<storage, read_write> written: array<u32>;
        var<workgroup> common_word: u32;
        var<workgroup> count: atomic<u32>;
        var<private> own: u32;
        fn first(a: u32, b: u32) -> u32 { return a; }
        fn assign(to: ptr<function, u32>, value: u32) { *to = value; }
        fn wait_if(wanted: bool) { if wanted { workgroupBarrier(); } }
        @compute @workgroup_size(8)
        fn main(@builtin(local_invocation_index) thread: u32, @builtin(workgroup_id) group: vec3u) { BODY }";
    assert_mends("varying-barrier", &shader.replace("BODY", body), broken, mended);
}

#[test]
fn a_barrier_is_not_under_a_condition_that_varies() {
    for (broken, mended) in [
        ("thread", "group.x"),
        ("own", "fixed"),
        ("written[0]", "read_only[group.x]"),
        ("read_only[thread]", "arrayLength(&written)"),
        ("common_word", "workgroupUniformLoad(&common_word)"),
        ("atomicAdd(&count, 1u)", "fixed"),
        ("first(thread, fixed)", "first(fixed, thread)"),
    ] {
        assert_barrier_mends("if $ == 0u { workgroupBarrier(); }", broken, mended);
    }
    assert_barrier_mends("switch $ { case 0u: { storageBarrier(); } default: {} }", "thread", "fixed");
    assert_barrier_mends("if fixed > 0u && $ > 0u { workgroupBarrier(); }", "thread", "group.y");
}

#[test]
fn a_barrier_does_not_follow_a_return_that_some_take() {
    assert_barrier_mends("if thread > 3u { $ } workgroupBarrier();", "return;", "own = 1u;");
    assert_barrier_mends("loop { if thread > own { $ } break; } workgroupBarrier();", "return;", "break;");
    assert_barrier_mends(
        "switch thread { case 0u: { $ } default: {} } workgroupBarrier();",
        "return;",
        "break;",
    );
}

#[test]
fn a_barrier_is_not_in_a_loop_that_some_leave_early() {
    assert_barrier_mends("for (var i = $; i < 8u; i++) { workgroupBarrier(); }", "thread", "group.x");
    assert_barrier_mends("loop { workgroupBarrier(); if $ > 0u { break; } }", "thread", "fixed");
    assert_barrier_mends("loop { workgroupBarrier(); continuing { break if $ > 0u; } }", "thread", "fixed");
    let skips = "for (var i = 0u; i < 8u; i++) { if $ > i { continue; } workgroupBarrier(); }";
    assert_barrier_mends(skips, "thread", "fixed");
}

#[test]
fn variation_passes_through_variables_pointers_and_calls() {
    for body in [
        "var n = 0u; if $ > 0u { n = 1u; } wait_if(n > 0u);",
        "var n = 0u; assign(&n, $); wait_if(n > 0u);",
        "var n: array<u32, 8>; n[$] = 1u; wait_if(n[0] > 0u);",
        "var a = 0u; var b = 0u; for (var i = 0; i < 4; i++) { wait_if(a > 0u); a = b; b = $; }",
        "if $ > 0u { wait_if(true); }",
    ] {
        assert_barrier_mends(body, "thread", "fixed");
    }
}

#[test]
fn a_derivative_is_not_taken_where_pixels_have_branched_apart() {
    let shader = "@group(0) @binding(0) var picture: texture_2d<f32>;
        @group(0) @binding(1) var taps: sampler;
        @group(0) @binding(2) var<uniform> fixed: f32;
        fn slope(x: f32) -> f32 { return dpdx(x); }
        @fragment fn main(@location(0) uv: vec2f) -> @location(0) f32 { $ return 0.0; }";
    for (broken, mended) in [
        ("if uv.x > 0.0 { return slope(uv.y); }", "if fixed > 0.0 { return slope(uv.y); }"),
        ("if uv.x > 0.0 { return 1.0; } _ = fwidth(uv);", "if uv.x > 0.0 { discard; } _ = fwidth(uv);"),
        (
            "if uv.x > 0.0 && textureSample(picture, taps, uv).a > 0.0 { discard; }",
            "if uv.x > 0.0 && textureSampleLevel(picture, taps, uv, 0.0).a > 0.0 { discard; }",
        ),
    ] {
        assert_mends("varying-derivative", shader, broken, mended);
    }
}
