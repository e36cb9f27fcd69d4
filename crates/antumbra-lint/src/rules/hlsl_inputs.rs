//! Built-in inputs and functions that mean something else in the HLSL of naga 29 and 30.

use naga::{
    BinaryOperator, Binding, BuiltIn, Expression, MathFunction, ScalarKind, ShaderStage, Statement,
    SwizzleComponent, TypeInner,
};

use crate::{
    Fault, Rule,
    shader::{Body, Shader, Value, inputs, operands},
};

const POSITION_W: Rule = Rule {
    name: "fragment-position-w",
    why: "before naga 31 a fragment's position.w is the clip w in HLSL, and not its reciprocal; pass w in a \
          location",
    source: "naga's back/hlsl/writer.rs, 30 against 31",
};

const WHOLE_INPUT: Rule = Rule {
    name: "built-in-in-copied-struct",
    why: "before naga 31, HLSL gets the draw's first vertex and instance, and the number of workgroups, only \
          where the entry point reads the member itself; take the built-in as an argument of its own",
    source: "`is_fixed_function_input` in naga's back/mod.rs",
};

const INTEGER_SIGN: Rule = Rule {
    name: "integer-sign",
    why: "before naga 31 the sign of a float is an integer in HLSL, which has other bits and divides \
          otherwise; name it with `let` first",
    source: "naga's back/hlsl/writer.rs, 30 against 31",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for (entry, body) in shader.entry_points() {
        if entry.stage == ShaderStage::Fragment {
            for body in body.with_callees() {
                faults.extend(find(&body, &POSITION_W, reads_position_w));
            }
        }
        faults.extend(find(&body, &WHOLE_INPUT, |body, expression| {
            !matches!(expression, Expression::AccessIndex { .. })
                && operands(expression).into_iter().any(|value| holds_patched_input(body, value))
        }));
        for (statement, span) in body.statements() {
            if !matches!(statement, Statement::Emit(_))
                && inputs(&body, statement).into_iter().any(|value| holds_patched_input(&body, value))
            {
                faults.push(body.fault(&WHOLE_INPUT, span));
            }
        }
    }
    for body in shader.bodies() {
        faults.extend(find(&body, &INTEGER_SIGN, |body, expression| match *expression {
            Expression::As { expr, convert: None, .. } => is_bare_sign(body, expr),
            Expression::Binary { op: BinaryOperator::Divide, left, right } => {
                is_bare_sign(body, left) && is_bare_sign(body, right)
            }
            _ => false,
        }));
    }
}

fn find(body: &Body, rule: &'static Rule, breaks: fn(&Body, &Expression) -> bool) -> Vec<Fault> {
    let found = body.function.expressions.iter().filter(|(_, expression)| breaks(body, expression));
    found.map(|(value, _)| body.fault_at(rule, value)).collect()
}

fn reads_position_w(body: &Body, expression: &Expression) -> bool {
    match *expression {
        Expression::AccessIndex { base, index: 3 } => is_position(body, base),
        Expression::Swizzle { size, vector, pattern } => {
            pattern[..size as usize].contains(&SwizzleComponent::W) && is_position(body, vector)
        }
        _ => false,
    }
}

fn is_position(body: &Body, value: Value) -> bool {
    let binding = match *body.expression(value) {
        Expression::Load { pointer } => return is_position(body, pointer),
        Expression::FunctionArgument(index) => body.function.arguments[index as usize].binding.as_ref(),
        _ => body.member(value).and_then(|member| member.binding.as_ref()),
    };
    matches!(binding, Some(Binding::BuiltIn(BuiltIn::Position { .. })))
}

/// Whether this is a struct that the entry point was given, with a built-in that Direct3D does not supply.
fn holds_patched_input(body: &Body, value: Value) -> bool {
    let TypeInner::Struct { members, .. } = body.ty(value) else { return false };
    matches!(body.expression(value), Expression::FunctionArgument(_))
        && members.iter().any(|member| {
            matches!(
                member.binding,
                Some(Binding::BuiltIn(
                    BuiltIn::VertexIndex | BuiltIn::InstanceIndex | BuiltIn::NumWorkGroups
                ))
            )
        })
}

/// A name gives the result a declared type, and so converts it.
fn is_bare_sign(body: &Body, value: Value) -> bool {
    matches!(body.expression(value), Expression::Math { fun: MathFunction::Sign, .. })
        && body.ty(value).scalar_kind() == Some(ScalarKind::Float)
        && !body.function.named_expressions.contains_key(&value)
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn a_fragment_does_not_read_the_w_of_its_position() {
        let shader = "@fragment fn f(@builtin(position) p: vec4f) -> @location(0) f32 { return $; }";
        assert_mends("fragment-position-w", shader, "p.w", "p.z");
        assert_mends("fragment-position-w", shader, "length(p.zw)", "length(p.xyz)");
    }

    #[test]
    fn a_vertex_may_read_the_w_of_its_position() {
        let shader = "struct V { @builtin(position) p: vec4f } fn w(v: V) -> f32 { return v.p.w; }
            @vertex fn vertex() -> V { return V(vec4(w(V()))); }
            @fragment fn fragment(v: V) -> @location(0) f32 { return $; }";
        assert_mends("fragment-position-w", shader, "w(v)", "v.p.x");
    }

    #[test]
    fn a_struct_with_the_instance_index_is_not_copied() {
        let shader = "struct In { @builtin(instance_index) i: u32, @location(0) p: vec4f }
            fn place(in: In) -> vec4f { return in.p * f32(in.i); }
            @vertex fn f(in: In) -> @builtin(position) vec4f { $ }";
        let rule = "built-in-in-copied-struct";
        assert_mends(rule, shader, "return place(in);", "return place(In(in.i, in.p));");
        assert_mends(rule, shader, "var copy = in; return place(copy);", "return in.p * f32(in.i);");
    }

    #[test]
    fn a_sign_is_named_before_its_bits_are_used() {
        let shader = "fn f(x: f32) -> u32 { let named = sign(x); return $; }";
        assert_mends("integer-sign", shader, "bitcast<u32>(sign(x))", "bitcast<u32>(named)");
        assert_mends("integer-sign", shader, "u32(sign(x) / sign(-x))", "u32(named / sign(-x))");
    }
}
