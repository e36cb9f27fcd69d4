//! naga writes a loop's `continuing` block above its body, where the body's values are not yet declared.

use naga::{Block, Expression, Statement};

use crate::{
    Fault, Rule,
    shader::{Body, Shader, Value, inputs, operands, statements},
};

const RELOADED: Rule = Rule {
    name: "reloaded-in-continuing",
    why: "naga's HLSL and MSL compute a value from the loop's body anew in `continuing`, from memory that may \
          have changed; keep it in a `var` declared before the loop",
    source: "the writing of `Statement::Loop` in naga's back/hlsl/writer.rs, and in back/msl/writer.rs before 31",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for function in shader.bodies() {
        for (statement, span) in function.statements() {
            let Statement::Loop { body, continuing, break_if } = statement else { continue };
            let made = results(body);
            let mut used = statements(continuing)
                .into_iter()
                .flat_map(|(statement, span)| {
                    inputs(&function, statement).into_iter().map(move |it| (it, span))
                })
                .chain(break_if.map(|value| (value, span)));
            if let Some((_, span)) = used.find(|&(value, _)| is_read_in(&function, &made, value)) {
                faults.push(function.fault(&RELOADED, span));
            }
        }
    }
}

/// The values that are still in scope at the end of a block.
fn results(block: &Block) -> Vec<Value> {
    let mut made = Vec::new();
    for statement in block {
        match *statement {
            Statement::Emit(ref range) => made.extend(range.clone()),
            Statement::Call { result, .. } | Statement::Atomic { result, .. } => made.extend(result),
            Statement::WorkGroupUniformLoad { result, .. } => made.push(result),
            _ => {}
        }
    }
    made
}

/// Whether a value rests on a load or a call among `made`. Mere arithmetic is safe to do again.
fn is_read_in(body: &Body, made: &[Value], value: Value) -> bool {
    made.contains(&value)
        && match body.expression(value) {
            Expression::Load { .. }
            | Expression::CallResult(_)
            | Expression::AtomicResult { .. }
            | Expression::WorkGroupUniformLoadResult { .. } => true,
            other => operands(other).into_iter().any(|operand| is_read_in(body, made, operand)),
        }
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn continuing_does_not_use_what_the_body_loaded() {
        let shader = "fn f(n: u32) { var i = 0u; var kept = 0u;
            loop { let before = i + 1u; let twice = 2u * n; kept = i; i++; continuing { $ } } }";
        let rule = "reloaded-in-continuing";
        assert_mends(rule, shader, "break if before > 3u;", "break if kept > twice;");
        assert_mends(rule, shader, "i += before; break if i > n;", "i += kept; break if i > n;");
    }
}
