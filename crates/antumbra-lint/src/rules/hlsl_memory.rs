//! Loads and stores that FXC refuses, or that naga's HLSL gets wrong.

use naga::{AddressSpace, Expression, Statement, TypeInner, VectorSize};

use crate::{
    Fault, Rule,
    shader::{Body, Shader, Value},
};

const INDEXED_STORE: Rule = Rule {
    name: "indexed-store",
    why: "FXC cannot store into a vector or matrix at a run-time index (X3500); use `select` or an array",
    source: "https://github.com/gfx-rs/wgpu/issues/4460, https://github.com/gfx-rs/wgpu/issues/4436",
};

const MEMBER_ARRAY_STORE: Rule = Rule {
    name: "member-array-store",
    why: "FXC cannot store at a run-time index into an array inside a local or private struct, which Tint \
          works around and naga does not; give the array a variable of its own",
    source: "https://github.com/gfx-rs/wgpu/issues/1712, and Dawn's test/tint/bug/tint/998.wgsl",
};

const TWO_ROW_STORE: Rule = Rule {
    name: "two-row-member-store",
    why: "naga's HLSL setter for a matCx2 member takes the struct by value, so the store is lost; construct \
          the struct whole, or keep the columns as vectors",
    source: "`write_wrapped_struct_matrix_set_function` in naga's back/hlsl/help.rs",
};

const TWO_ROW_POINTER: Rule = Rule {
    name: "two-row-member-pointer",
    why: "naga's HLSL passes a copy where a pointer to a matCx2 member is wanted, which does not compile; \
          pass the matrix by value",
    source: "https://github.com/gfx-rs/wgpu/issues/7415",
};

const MATRIX_ARRAY_LOAD: Rule = Rule {
    name: "matrix-array-load",
    why: "on DirectX 12 a struct that holds an array of matrices is garbled when loaded whole from a storage \
          buffer; load the matrix itself",
    source: "https://github.com/gfx-rs/wgpu/issues/8218",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for body in shader.bodies() {
        for (statement, span) in body.statements() {
            match *statement {
                // A storage buffer is written by byte address, which has none of these faults.
                Statement::Store { pointer, .. } if !in_storage(&body, pointer) => {
                    faults.extend(broken_by_store(&body, pointer).map(|rule| body.fault(rule, span)));
                }
                Statement::Call { ref arguments, .. } => {
                    let points_at_member =
                        |&value| body.space(value).is_some() && is_two_row_member(&body, value);
                    if arguments.iter().any(points_at_member) {
                        faults.push(body.fault(&TWO_ROW_POINTER, span));
                    }
                }
                _ => {}
            }
        }
        for (value, expression) in body.function.expressions.iter() {
            if let Expression::Load { pointer } = *expression
                && in_storage(&body, pointer)
                && holds_matrix_array(shader, body.ty(value), false)
            {
                faults.push(body.fault_at(&MATRIX_ARRAY_LOAD, value));
            }
        }
    }
}

fn in_storage(body: &Body, pointer: Value) -> bool {
    matches!(body.space(pointer), Some(AddressSpace::Storage { .. }))
}

fn broken_by_store(body: &Body, pointer: Value) -> Option<&'static Rule> {
    // One column at a fixed index is a member of its own in HLSL, and is stored without the setter.
    if is_two_row_member(body, pointer) {
        return Some(&TWO_ROW_STORE);
    }
    let in_registers = body.space(pointer) != Some(AddressSpace::WorkGroup);
    body.path(pointer).find_map(|part| {
        let Expression::Access { base, .. } = *body.expression(part) else { return None };
        if !matches!(body.ty(base), TypeInner::Array { .. }) {
            return Some(if is_two_row_member(body, base) { &TWO_ROW_STORE } else { &INDEXED_STORE });
        }
        let in_struct = body.path(base).any(|outer| body.member(outer).is_some());
        (in_registers && in_struct).then_some(&MEMBER_ARRAY_STORE)
    })
}

fn is_two_row_member(body: &Body, value: Value) -> bool {
    body.member(value).is_some() && matches!(body.ty(value), TypeInner::Matrix { rows: VectorSize::Bi, .. })
}

fn holds_matrix_array(shader: &Shader, ty: &TypeInner, in_struct: bool) -> bool {
    let types = &shader.module.types;
    match ty {
        TypeInner::Struct { members, .. } => {
            members.iter().any(|member| holds_matrix_array(shader, &types[member.ty].inner, true))
        }
        TypeInner::Array { base, .. } => match &types[*base].inner {
            TypeInner::Matrix { .. } => in_struct,
            element => holds_matrix_array(shader, element, in_struct),
        },
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn a_vector_is_not_stored_into_at_a_run_time_index() {
        let shader =
            "const LAST = 3; fn f(i: u32) -> f32 { var v: vec4f; var a: array<vec4f, 2>; $; return v[i]; }";
        assert_mends(
            "indexed-store",
            shader,
            "v[i] = 1.0",
            "v = select(v, vec4(1.0), vec4(i) == vec4(0, 1, 2, 3))",
        );
        assert_mends("indexed-store", shader, "v[i] += 1.0", "v[LAST] += 1.0");
        assert_mends("indexed-store", shader, "a[0][i] = 1.0", "a[i][0] = 1.0");
    }

    #[test]
    fn a_matrix_is_not_stored_into_at_a_run_time_index() {
        let shader = "fn f(i: u32, m: ptr<function, mat3x3f>) { (*m)$; }";
        assert_mends("indexed-store", shader, "[i] = vec3(1.0)", "[1] = vec3(1.0)");
        assert_mends("indexed-store", shader, "[i].x = 1.0", "[1].x = 1.0");
        assert_mends("indexed-store", shader, "[1][i] = 1.0", "[1][2] = 1.0");
    }

    #[test]
    fn a_storage_buffer_takes_any_index() {
        let shader = "$ v: vec4f; fn f(i: u32) { v[i] = 1.0; }";
        assert_mends(
            "indexed-store",
            shader,
            "var<workgroup>",
            "@group(0) @binding(0) var<storage, read_write>",
        );
    }

    #[test]
    fn an_array_in_a_struct_is_not_stored_into_at_a_run_time_index() {
        let shader = "struct S { a: array<u32, 3> } struct T { n: u32 } var<workgroup> shared_s: S;
            fn f(i: u32) { var s: S; var t: array<T, 3>; $ = 1u; }";
        for mended in ["s.a[1]", "t[i].n", "shared_s.a[i]"] {
            assert_mends("member-array-store", shader, "s.a[i]", mended);
        }
    }

    #[test]
    fn a_two_row_member_is_not_assigned() {
        let shader =
            "struct S { m: mat2x2f, n: mat2x3f } fn f(i: u32, m: mat2x2f, n: mat2x3f) { var s: S; $; }";
        assert_mends("two-row-member-store", shader, "s.m = m", "s = S(m, n)");
        assert_mends("two-row-member-store", shader, "s.m *= 2.0", "s.n *= 2.0");
        assert_mends("two-row-member-store", shader, "s.m[i] = m[0]", "s.m[0] = m[0]");
    }

    #[test]
    fn a_two_row_member_is_not_passed_by_pointer() {
        let shader =
            "struct S { m: mat3x2f } fn by_pointer(m: ptr<function, mat3x2f>) {} fn by_value(m: mat3x2f) {}
            fn f(t: S) { var s: S; $; }";
        assert_mends("two-row-member-pointer", shader, "by_pointer(&s.m)", "by_value(t.m)");
    }

    #[test]
    fn a_stored_struct_with_an_array_of_matrices_is_not_loaded_whole() {
        let shader = "struct S { m: array<mat4x4f, 2> } @group(0) @binding(0) var<storage> all_s: array<S>;
            fn f() -> vec4f { let s = $; return s.m[0][0]; }";
        assert_mends("matrix-array-load", shader, "all_s[0]", "&all_s[0]");
    }
}
