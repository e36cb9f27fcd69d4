//! WGSL gives some pairs of operators no precedence. naga reads them as C would, and Tint refuses them.
//!
//! naga's module keeps no parentheses, so this reads the text.

use crate::{Fault, Rule, fault::line_at, shader::Shader};

const MIXED: Rule = Rule {
    name: "mixed-operators",
    why: "browsers want parentheses between `&&` and `||`, between two comparisons, and around the operands of \
          a shift or a bitwise operator",
    source: "https://github.com/gfx-rs/wgpu/issues/6397",
};

const COMPARISONS: [&str; 6] = ["<", ">", "<=", ">=", "==", "!="];
const OTHER_OPERATORS: [&str; 12] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "&&", "||"];

/// The longer ones come first.
const LONG_SYMBOLS: [&str; 21] = [
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "->", "++", "--", "+=", "-=", "*=", "/=",
    "%=", "&=", "|=", "^=",
];

/// The binary operators so far in the expression within one pair of brackets.
#[derive(Default)]
struct Level<'a> {
    is_template: bool,
    operators: Vec<&'a str>,
}

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    let (mut level, mut outer) = (Level::default(), Vec::new());
    let (mut rest, mut previous, mut after_operand) = (skip_blanks(shader.source), "", false);
    let (mut function, mut braces) = (None, 0);
    while !rest.is_empty() {
        let closes_template = level.is_template && rest.starts_with('>');
        let token = &rest[..if closes_template { 1 } else { token_length(rest) }];
        let closes = closes_template || matches!(token, ")" | "]");
        let is_word = token.starts_with(is_word_part);
        let is_template = token == "<" && takes_template(previous);
        if closes {
            level = outer.pop().unwrap_or_default();
        } else if is_template || matches!(token, "(" | "[") {
            outer.push(std::mem::replace(&mut level, Level { is_template, operators: Vec::new() }));
        } else if COMPARISONS.contains(&token) || OTHER_OPERATORS.contains(&token) {
            level.operators.extend(after_operand.then_some(token));
            if !has_precedence(&level.operators) {
                let detail = line_at(shader.source, shader.source.len() - rest.len()).into();
                faults.push(Fault { rule: &MIXED, function: function.map(String::from), detail });
                level.operators.clear();
            }
        } else if !is_word && !matches!(token, "." | "!" | "~") {
            level.operators.clear();
        }

        braces += i32::from(token == "{") - i32::from(token == "}");
        if previous == "fn" {
            function = Some(token);
        } else if token == "}" && braces == 0 {
            function = None;
        }
        let is_keyword = matches!(token, "return" | "if" | "while" | "switch" | "case" | "const_assert");
        (previous, after_operand) = (token, closes || (is_word && !is_keyword));
        rest = skip_blanks(&rest[token.len()..]);
    }
}

/// Whether WGSL's grammar has an expression with these binary operators and no parentheses.
fn has_precedence(operators: &[&str]) -> bool {
    if let Some(bitwise) = operators.iter().find(|operator| matches!(**operator, "&" | "|" | "^")) {
        return operators.iter().all(|operator| operator == bitwise);
    }
    let shifts_alone = |side: &[&str]| side.len() < 2 || !(side.contains(&"<<") || side.contains(&">>"));
    !(operators.contains(&"&&") && operators.contains(&"||"))
        && operators.split(|operator| matches!(*operator, "&&" | "||")).all(|clause| {
            let mut sides = clause.split(|operator| COMPARISONS.contains(operator));
            sides.clone().count() <= 2 && sides.all(shifts_alone)
        })
}

/// Only predeclared names do.
fn takes_template(word: &str) -> bool {
    matches!(word, "var" | "array" | "atomic" | "ptr" | "bitcast")
        || matches!(
            word.as_bytes(),
            [b'v', b'e', b'c', b'2'..=b'4'] | [b'm', b'a', b't', b'2'..=b'4', b'x', b'2'..=b'4']
        )
        || [
            "texture_1d",
            "texture_2d",
            "texture_3d",
            "texture_cube",
            "texture_multisampled_",
            "texture_storage_",
        ]
        .iter()
        .any(|kind| word.starts_with(kind))
}

fn is_word_part(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn token_length(text: &str) -> usize {
    let Some(first) = text.chars().next().filter(|&first| is_word_part(first)) else {
        let long = LONG_SYMBOLS.iter().find(|symbol| text.starts_with(**symbol));
        return long.map_or_else(|| text.ceil_char_boundary(1), |symbol| symbol.len());
    };
    // A number goes on through its point and its exponent's sign.
    let exponent = if text.starts_with("0x") || text.starts_with("0X") { ['p', 'P'] } else { ['e', 'E'] };
    let goes_on = |at: usize, letter: char| {
        let in_number = letter == '.' || (matches!(letter, '+' | '-') && text[..at].ends_with(exponent));
        is_word_part(letter) || (first.is_ascii_digit() && in_number)
    };
    text.char_indices().find(|&(at, letter)| !goes_on(at, letter)).map_or(text.len(), |(at, _)| at)
}

/// Skips spaces and comments. Block comments nest.
fn skip_blanks(mut text: &str) -> &str {
    let mut depth = 0;
    loop {
        text = text.trim_start();
        if let Some(rest) = text.strip_prefix("/*") {
            (text, depth) = (rest, depth + 1);
        } else if depth > 0 && !text.is_empty() {
            (text, depth) = match text.strip_prefix("*/") {
                Some(rest) => (rest, depth - 1),
                None => (&text[text.ceil_char_boundary(1)..], depth),
            };
        } else if text.starts_with("//") {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else {
            return text;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn operators_with_no_precedence_need_parentheses() {
        let shader = "fn f(a: u32, b: u32, p: bool, q: bool) { let x = $; }";
        for (broken, mended) in [
            ("a + b ^ a", "(a + b) ^ a"),
            ("a & b | a", "a | b | ~a"),
            ("a << b | a", "(a << b) | a"),
            ("a >> b - 1u", "a >> (b - 1u)"),
            ("a << 1u << b", "a << 1u < b * 2u + a"),
            ("p && q || p", "p && !q && a + b < a"),
            ("a < b == p", "(a < b) == p"),
            ("p & a < b", "p & (a < b)"),
        ] {
            assert_mends("mixed-operators", shader, broken, mended);
        }
    }

    #[test]
    fn templates_signs_pointers_and_comments_are_no_operators() {
        let shader = "fn f(p: ptr<function, array<vec2<i32>, 2>>, a: i32) -> i32 {
                var v: vec2<i32>= vec2<i32>(a & -a, a | 1); // a + b & c
                v.x |= a + 1; /* a /* é */ + b & c */
                if 1e-3 < f32(a) && bitcast<u32>(a) >> 1u > 0u { return -a & (*p)[0].x; }
                return $;
            }";
        assert_mends("mixed-operators", shader, "0xe-a & 1", "0xe & -a");
        let fault = &crate::faults(&shader.replace('$', "a + a & a"))[0];
        assert_eq!((fault.function.as_deref(), &*fault.detail), (Some("f"), "return a + a & a;"));
    }
}
