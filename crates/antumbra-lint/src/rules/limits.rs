//! What goes past the least that WebGPU promises: of buffers, and of the range of floats.

use naga::{AddressSpace, Arena, Expression, Literal, Span};

use crate::{
    Fault, Rule,
    shader::{Body, Shader},
};

const MOST_STORAGE_BUFFERS: usize = 8;

const STORAGE_BUFFERS: Rule = Rule {
    name: "storage-buffers",
    why: "WebGPU promises a stage only 8 storage buffers; join some",
    source: "https://www.w3.org/TR/webgpu/#limits",
};

/// Leaves a factor of 3e8 below the greatest `f32`.
const LARGEST_FLOAT: f32 = 1e30;

const HUGE_FLOAT: Rule = Rule {
    name: "huge-float",
    why: "arithmetic on a float above 1e30 soon overflows, and a compiler may assume that none does; use a \
          smaller bound, or a flag",
    source: "https://www.w3.org/TR/WGSL/#floating-point-evaluation",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for (entry, body) in shader.entry_points() {
        let count = storage_buffers(&body);
        if count > MOST_STORAGE_BUFFERS {
            let (function, detail) = (Some(entry.name.clone()), format!("it uses {count}"));
            faults.push(Fault { rule: &STORAGE_BUFFERS, function, detail });
        }
    }
    for span in huge_floats(&shader.module.global_expressions) {
        faults.push(Fault { rule: &HUGE_FLOAT, function: None, detail: shader.line(span) });
    }
    for body in shader.bodies() {
        faults.extend(huge_floats(&body.function.expressions).map(|span| body.fault(&HUGE_FLOAT, span)));
    }
}

/// How many a function uses, itself or through those that it calls.
pub(crate) fn storage_buffers(body: &Body) -> usize {
    let used =
        body.shader.module.global_variables.iter().filter(|&(handle, _)| !body.info[handle].is_empty());
    used.filter(|(_, global)| matches!(global.space, AddressSpace::Storage { .. })).count()
}

fn huge_floats(expressions: &Arena<Expression>) -> impl Iterator<Item = Span> {
    expressions.iter().filter_map(|(value, expression)| match *expression {
        Expression::Literal(Literal::F32(number)) if number.abs() > LARGEST_FLOAT => {
            Some(expressions.get_span(value))
        }
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    /// Nine buffers, of which `first` uses eight and whatever `$` does, and `second` uses one.
    fn nine_buffers() -> String {
        let declared: String =
            (0..9).map(|n| format!("@group(0) @binding({n}) var<storage, read_write> b{n}: u32;")).collect();
        declared
            + "@group(1) @binding(0) var<uniform> u: u32;
            fn sum() -> u32 { return b1 + b2 + b3 + b4 + b5 + b6 + b7; }
            @compute @workgroup_size(1) fn first() { b0 = sum() + $; }
            @compute @workgroup_size(1) fn second() { b8 = 1u; }"
    }

    #[test]
    fn a_stage_has_at_most_eight_storage_buffers() {
        assert_mends("storage-buffers", &nine_buffers(), "b8", "u");
    }

    #[test]
    fn the_count_is_of_the_entry_point_that_uses_most() {
        let count = |last| crate::storage_buffers(&nine_buffers().replace('$', last));
        assert_eq!((count("u"), count("b8"), crate::storage_buffers("")), (8, 9, 0));
    }

    #[test]
    fn a_float_leaves_room_for_arithmetic() {
        for shader in [
            "fn f(x: f32) -> f32 { return $ - x; }",
            "fn f() -> vec2f { var v = vec2(-$); return v; }",
            "const FAR = $; fn f(x: f32) -> f32 { return FAR - x; }",
            "const FAR: vec2f = vec2($, 0.0); fn f(x: f32) -> vec2f { return FAR - x; }",
        ] {
            assert_mends("huge-float", shader, "3e38", "1e30");
        }
    }
}
