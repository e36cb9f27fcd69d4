//! Expressions for which naga writes MSL that Metal's compiler refuses.

use naga::{BinaryOperator, Expression, Scalar, ScalarKind, TypeInner, VectorSize};

use crate::{
    Fault, Rule,
    shader::{Body, Shader, Value},
};

const NARROWED_BOOL: Rule = Rule {
    name: "narrowed-bool",
    why: "`|` and `&` of two bools give an int in Metal, which it will not narrow in a struct's or an array's \
          constructor; use `||` or `&&`",
    source: "https://github.com/gfx-rs/wgpu/issues/9805",
};

const PACKED_BITCAST: Rule = Rule {
    name: "packed-bitcast",
    why: "a vec3 member with a scalar right after it is packed in Metal, and naga casts its bits to a vector \
          of another size (naga 29 also for signed arithmetic); name it with `let` first",
    source: "https://github.com/gfx-rs/wgpu/issues/9091",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for body in shader.bodies() {
        for (value, _) in body.function.expressions.iter() {
            faults.extend(broken_by(&body, value).map(|rule| body.fault_at(rule, value)));
        }
    }
}

fn broken_by(body: &Body, value: Value) -> Option<&'static Rule> {
    use BinaryOperator::{Add, Multiply, Subtract};
    let ty = body.ty(value);
    match *body.expression(value) {
        Expression::Compose { ref components, .. } => {
            let in_braces = matches!(ty, TypeInner::Struct { .. } | TypeInner::Array { .. });
            (in_braces && components.iter().any(|&part| is_widened_bool(body, part)))
                .then_some(&NARROWED_BOOL)
        }
        Expression::As { expr, convert: None, .. } => is_packed(body, expr).then_some(&PACKED_BITCAST),
        // Signed arithmetic is done on the unsigned bits, so that it wraps.
        Expression::Binary { op: Add | Subtract | Multiply, left, right } => {
            let signed = ty.scalar_kind() == Some(ScalarKind::Sint);
            (signed && (is_packed(body, left) || is_packed(body, right))).then_some(&PACKED_BITCAST)
        }
        _ => None,
    }
}

/// A named value is held in a variable of its WGSL type, and any other is written where it is used.
fn is_inline(body: &Body, value: Value) -> bool {
    !body.function.named_expressions.contains_key(&value)
}

fn is_widened_bool(body: &Body, value: Value) -> bool {
    use BinaryOperator::{And, InclusiveOr};
    matches!(body.expression(value), Expression::Binary { op: And | InclusiveOr, .. })
        && *body.ty(value) == TypeInner::Scalar(Scalar::BOOL)
        && is_inline(body, value)
}

/// A load always gets a variable, so only a member of a struct that is held by value stays packed.
fn is_packed(body: &Body, value: Value) -> bool {
    let Expression::AccessIndex { base, index } = *body.expression(value) else { return false };
    let TypeInner::Struct { members, .. } = body.ty(base) else { return false };
    let end = members[index as usize].offset + 12;
    matches!(body.ty(value), TypeInner::Vector { size: VectorSize::Tri, .. })
        && members.get(index as usize + 1).is_some_and(|next| next.offset == end)
        && is_inline(body, value)
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn a_struct_is_not_built_from_bitwise_bools() {
        let shader = "struct S { on: bool } fn f(a: bool, b: bool) -> S { let both = a & b; return S($); }";
        assert_mends("narrowed-bool", shader, "a | b", "a || b");
        assert_mends("narrowed-bool", shader, "a & b", "both");
    }

    #[test]
    fn a_packed_member_is_named_before_its_bits_are_cast() {
        let shader = "struct S { tight: vec3i, after: u32, loose: vec3i }
            fn f(s: S) -> vec3i { let named = s.tight; return $; }";
        assert_mends("packed-bitcast", shader, "s.tight - vec3(1)", "s.loose - named");
        assert_mends("packed-bitcast", shader, "vec3i(bitcast<vec3f>(s.tight))", "vec3i(vec3f(s.tight))");
    }
}
