//! A validated module, and the ways in which the rules look through it.

use std::borrow::Cow;

use naga::{
    AddressSpace, Block, EntryPoint, Expression, Function, Handle, Module, SampleLevel, Span, Statement,
    StructMember, TypeInner,
    back::pipeline_constants::{PipelineConstantError, process_overrides},
    valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator},
};

use crate::{Fault, Rule, fault::line_at};

const INVALID: Rule = Rule {
    name: "invalid",
    why: "this is not WGSL that every WebGPU device takes",
    source: "https://www.w3.org/TR/WGSL/",
};

pub(crate) type Value = Handle<Expression>;

pub(crate) struct Shader<'a> {
    pub source: &'a str,
    pub module: Module,
    pub info: ModuleInfo,
}

impl<'a> Shader<'a> {
    pub fn new(source: &'a str) -> Result<Self, Fault> {
        let invalid = |detail| Fault { rule: &INVALID, function: None, detail };
        let module =
            naga::front::wgsl::parse_str(source).map_err(|error| invalid(error.emit_to_string(source)))?;
        // Core WebGPU has `pack2x16float`, which naga counts as a capability.
        let core = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
        let info = Validator::new(ValidationFlags::all(), core)
            .validate(&module)
            .map_err(|error| invalid(error.emit_to_string(source)))?;
        Ok(Self { source, module, info })
    }

    pub fn function(&self, handle: Handle<Function>) -> Body<'_> {
        Body { shader: self, function: &self.module.functions[handle], info: &self.info[handle] }
    }

    pub fn entry_points(&self) -> impl Iterator<Item = (&EntryPoint, Body<'_>)> {
        self.module.entry_points.iter().enumerate().map(|(index, entry)| {
            (entry, Body { shader: self, function: &entry.function, info: self.info.get_entry_point(index) })
        })
    }

    /// Every function, called or not, and every entry point.
    pub fn bodies(&self) -> impl Iterator<Item = Body<'_>> {
        let functions = self.module.functions.iter().map(|(handle, _)| self.function(handle));
        functions.chain(self.entry_points().map(|(_, body)| body))
    }

    /// The module cut down to one entry point, as wgpu-hal hands it to a translator.
    pub fn only(
        &self,
        entry: &EntryPoint,
    ) -> Result<(Cow<'_, Module>, Cow<'_, ModuleInfo>), Box<PipelineConstantError>> {
        // An override with no default needs some value, and 1 suits every type and use.
        let unset = self.module.overrides.iter().filter(|(_, constant)| constant.init.is_none());
        let constants = unset
            .filter_map(|(_, constant)| {
                Some((constant.id.map(|id| id.to_string()).or(constant.name.clone())?, 1.0))
            })
            .collect();
        process_overrides(&self.module, &self.info, Some((entry.stage, &entry.name)), &constants)
            .map_err(Box::new)
    }

    pub fn line(&self, span: Span) -> String {
        span.to_range().map_or("", |range| line_at(self.source, range.start)).into()
    }
}

/// A function or an entry point, with the types of its expressions.
#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub shader: &'a Shader<'a>,
    pub function: &'a Function,
    pub info: &'a FunctionInfo,
}

impl<'a> Body<'a> {
    pub fn fault(&self, rule: &'static Rule, span: Span) -> Fault {
        Fault { rule, function: self.function.name.clone(), detail: self.shader.line(span) }
    }

    pub fn fault_at(&self, rule: &'static Rule, value: Value) -> Fault {
        self.fault(rule, self.function.expressions.get_span(value))
    }

    pub fn expression(&self, value: Value) -> &'a Expression {
        &self.function.expressions[value]
    }

    pub fn statements(&self) -> Vec<(&'a Statement, Span)> {
        statements(&self.function.body)
    }

    /// The type of a value, or of what it points at. A pointer into a matrix or vector stays a `ValuePointer`.
    pub fn ty(&self, value: Value) -> &'a TypeInner {
        let types = &self.shader.module.types;
        match self.info[value].ty.inner_with(types) {
            TypeInner::Pointer { base, .. } => &types[*base].inner,
            other => other,
        }
    }

    /// Where a pointer points; `None` for any other value.
    pub fn space(&self, value: Value) -> Option<AddressSpace> {
        self.info[value].ty.inner_with(&self.shader.module.types).pointer_space()
    }

    /// A value, and then each that it is a part of: `a.b[i]`, `a.b`, `a`.
    pub fn path(&self, value: Value) -> impl Iterator<Item = Value> + use<'a> {
        let body = *self;
        std::iter::successors(Some(value), move |&part| match *body.expression(part) {
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => Some(base),
            _ => None,
        })
    }

    /// The member of a struct that a value is, or points at.
    pub fn member(&self, value: Value) -> Option<&'a StructMember> {
        let Expression::AccessIndex { base, index } = *self.expression(value) else { return None };
        let TypeInner::Struct { members, .. } = self.ty(base) else { return None };
        members.get(index as usize)
    }

    /// This function and all that it calls, however indirectly.
    pub fn with_callees(&self) -> Vec<Body<'a>> {
        let (mut bodies, mut seen, mut next) = (vec![*self], Vec::new(), 0);
        while let Some(&body) = bodies.get(next) {
            for (statement, _) in body.statements() {
                if let Statement::Call { function, .. } = *statement
                    && !seen.contains(&function)
                {
                    seen.push(function);
                    bodies.push(self.shader.function(function));
                }
            }
            next += 1;
        }
        bodies
    }
}

/// The statements of a block, at every depth.
pub(crate) fn statements(block: &Block) -> Vec<(&Statement, Span)> {
    let (mut all, mut blocks) = (Vec::new(), vec![block]);
    while let Some(block) = blocks.pop() {
        for (statement, &span) in block.span_iter() {
            all.push((statement, span));
            match statement {
                Statement::Block(inner) => blocks.push(inner),
                Statement::If { accept, reject, .. } => blocks.extend([accept, reject]),
                Statement::Loop { body, continuing, .. } => blocks.extend([body, continuing]),
                Statement::Switch { cases, .. } => blocks.extend(cases.iter().map(|case| &case.body)),
                _ => {}
            }
        }
    }
    all
}

/// The values from which an expression of core WGSL is computed.
pub(crate) fn operands(expression: &Expression) -> Vec<Value> {
    let some = |values: &[Option<Value>]| values.iter().flatten().copied().collect();
    match *expression {
        Expression::Compose { ref components, .. } => components.clone(),
        Expression::AccessIndex { base: value, .. }
        | Expression::Splat { value, .. }
        | Expression::Swizzle { vector: value, .. }
        | Expression::Load { pointer: value }
        | Expression::Unary { expr: value, .. }
        | Expression::Derivative { expr: value, .. }
        | Expression::Relational { argument: value, .. }
        | Expression::As { expr: value, .. }
        | Expression::ArrayLength(value) => vec![value],
        Expression::Access { base, index } => vec![base, index],
        Expression::Binary { left, right, .. } => vec![left, right],
        Expression::Select { condition, accept, reject } => vec![condition, accept, reject],
        Expression::Math { arg, arg1, arg2, arg3, .. } => some(&[Some(arg), arg1, arg2, arg3]),
        Expression::ImageQuery { query: naga::ImageQuery::Size { level }, .. } => some(&[level]),
        Expression::ImageLoad { coordinate, array_index, sample, level, .. } => {
            some(&[Some(coordinate), array_index, sample, level])
        }
        Expression::ImageSample { coordinate, array_index, level, depth_ref, .. } => {
            let (first, second) = match level {
                SampleLevel::Auto | SampleLevel::Zero => (None, None),
                SampleLevel::Exact(value) | SampleLevel::Bias(value) => (Some(value), None),
                SampleLevel::Gradient { x, y } => (Some(x), Some(y)),
            };
            some(&[Some(coordinate), array_index, depth_ref, first, second])
        }
        _ => Vec::new(),
    }
}

/// The values that a statement of core WGSL reads, or computes others from, outside the blocks within it.
pub(crate) fn inputs(body: &Body, statement: &Statement) -> Vec<Value> {
    match *statement {
        Statement::Emit(ref range) => {
            range.clone().flat_map(|value| operands(body.expression(value))).collect()
        }
        Statement::If { condition: value, .. }
        | Statement::Switch { selector: value, .. }
        | Statement::WorkGroupUniformLoad { pointer: value, .. } => vec![value],
        Statement::Loop { break_if: value, .. } | Statement::Return { value } => value.into_iter().collect(),
        Statement::Store { pointer, value } | Statement::Atomic { pointer, value, .. } => {
            vec![pointer, value]
        }
        Statement::ImageStore { coordinate, array_index, value, .. } => {
            [coordinate, value].into_iter().chain(array_index).collect()
        }
        Statement::Call { ref arguments, .. } => arguments.clone(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    #[test]
    fn what_does_not_parse_is_a_fault() {
        assert_mends("invalid", "fn f() -> f32 { return $; }", "unknown", "1.0");
    }

    #[test]
    fn what_needs_a_feature_is_a_fault() {
        assert_mends("invalid", "fn f(x: $) -> $ { return x; }", "f64", "f32");
    }

    #[test]
    fn packing_halves_needs_no_feature() {
        assert_eq!(crate::faults("fn f(x: vec2f) -> u32 { return pack2x16float(x); }"), []);
    }
}
