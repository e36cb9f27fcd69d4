//! What makes the layout invalid that a browser derives from a shader. wgpu does not check it.

use naga::{Expression, ImageClass, TypeInner};

use crate::{Fault, Rule, shader::Shader};

const FILTERED_DEPTH: Rule = Rule {
    name: "filtered-depth",
    why: "an automatic layout makes every plain sampler a filtering one, which may not read a depth texture; \
          use `textureLoad`, or give the pipeline a layout with a non-filtering sampler",
    source: "https://github.com/gpuweb/gpuweb/issues/4952",
};

/// A layout holds only what the entry points use, so a function that none of them calls is left alone.
pub(crate) fn check(shader: &Shader) -> Vec<Fault> {
    let mut faults = Vec::new();
    for body in shader.entry_points().flat_map(|(_, body)| body.with_callees()) {
        for (value, expression) in body.function.expressions.iter() {
            if let Expression::ImageSample { image, sampler, .. } = *expression
                && matches!(body.ty(image), TypeInner::Image { class: ImageClass::Depth { .. }, .. })
                && matches!(body.ty(sampler), TypeInner::Sampler { comparison: false })
            {
                faults.push(body.fault_at(&FILTERED_DEPTH, value));
            }
        }
    }
    faults
}

#[cfg(test)]
mod tests {
    const BINDINGS: &str = "
        @group(0) @binding(0) var depth: texture_depth_2d; @group(0) @binding(1) var color: texture_2d<f32>;
        @group(0) @binding(2) var plain: sampler; @group(0) @binding(3) var comparing: sampler_comparison;
        const UV = vec2(0.5);";

    /// With `broken` in place of `$`, the shader has one fault, in `read`, and only under an automatic layout.
    /// With `mended`, it has none.
    #[track_caller]
    fn assert_mends(shader: &str, broken: &str, mended: &str) {
        let [broken, mended] = [broken, mended].map(|code| BINDINGS.to_owned() + &shader.replace('$', code));
        let faults = crate::automatic_layout_faults(&broken);
        let found: Vec<_> = faults.iter().map(|fault| (fault.rule.name, fault.function.as_deref())).collect();
        assert_eq!(found, [("filtered-depth", Some("read"))], "{faults:#?}");
        assert_eq!(crate::faults(&broken), []);
        assert_eq!(crate::automatic_layout_faults(&mended), []);
    }

    #[test]
    fn depth_is_loaded_or_compared_and_never_sampled() {
        let shader = "@fragment fn read() -> @location(0) vec4f { return vec4f($); }";
        assert_mends(
            shader,
            "textureGather(depth, plain, UV)",
            "textureGatherCompare(depth, comparing, UV, 0.5)",
        );
        assert_mends(shader, "textureSampleLevel(depth, plain, UV, 0)", "textureLoad(depth, vec2(0), 0)");
        assert_mends(shader, "textureSample(depth, plain, UV)", "textureSample(color, plain, UV)");
    }

    #[test]
    fn a_function_counts_once_an_entry_point_calls_it() {
        let shader =
            "fn read(map: texture_depth_2d, taps: sampler) -> vec4f { return textureGather(map, taps, UV); }
            fn between() -> vec4f { return read(depth, plain); }
            @compute @workgroup_size(1) fn first() { $ }
            @compute @workgroup_size(1) fn second() { $ }";
        assert_mends(shader, "let four = between();", "");
    }
}
