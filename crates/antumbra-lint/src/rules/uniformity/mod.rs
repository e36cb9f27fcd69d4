//! Barriers and derivatives in control flow that may differ between invocations, which naga lets pass.
//!
//! This follows WGSL's uniformity analysis, and is stricter in one way: once a variable has held a varying
//! value, it varies to the end of its function.

#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use naga::{
    AddressSpace, Binding, Block, BuiltIn, Expression, Function, Handle, ImageClass, SampleLevel, Span,
    Statement, StorageAccess, TypeInner,
};

use crate::{
    Fault, Rule,
    shader::{Body, Shader, Value, operands},
};

const BARRIER: Rule = Rule {
    name: "varying-barrier",
    why: "FXC (X3663, X4026) and Tint refuse a barrier that they cannot prove every thread to reach; branch and \
          return only on uniforms, read-only buffers, the workgroup's id or `workgroupUniformLoad`",
    source: "https://github.com/gfx-rs/wgpu/issues/4369, \
             https://github.com/microsoft/DirectXShaderCompiler/issues/1306",
};

const DERIVATIVE: Rule = Rule {
    name: "varying-derivative",
    why: "Tint refuses a derivative, or a sample that takes one, where neighbouring pixels may have branched \
          apart, and FXC must unroll a loop around one; take it first, or sample at an explicit level",
    source: "https://github.com/gfx-rs/wgpu/issues/4369",
};

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    let mut analysis = Analysis { faults, calls: HashMap::new() };
    // Tint also refuses a function that nothing calls, if no arguments could make it right.
    for (handle, function) in shader.module.functions.iter() {
        analysis.call(shader, handle, vec![false; function.arguments.len()], false);
    }
    for (_, body) in shader.entry_points() {
        let varies = |binding: &Option<Binding>| {
            !matches!(binding, Some(Binding::BuiltIn(BuiltIn::WorkGroupId | BuiltIn::NumWorkGroups)))
        };
        let arguments =
            body.function.arguments.iter().map(|argument| match &shader.module.types[argument.ty].inner {
                TypeInner::Struct { members, .. } => members.iter().any(|member| varies(&member.binding)),
                _ => varies(&argument.binding),
            });
        analysis.walk(body, arguments.collect(), false);
    }
}

/// What varies after a call: its result, and what each of its arguments is or points at.
#[derive(Clone)]
struct Effect {
    result: bool,
    arguments: Vec<bool>,
}

struct Analysis<'a> {
    faults: &'a mut Vec<Fault>,
    /// By the function, the arguments that vary, and whether the call is in varying control flow.
    calls: HashMap<(Handle<Function>, Vec<bool>, bool), Effect>,
}

impl Analysis<'_> {
    fn call(
        &mut self,
        shader: &Shader,
        function: Handle<Function>,
        arguments: Vec<bool>,
        flow: bool,
    ) -> Effect {
        let key = (function, arguments, flow);
        if !self.calls.contains_key(&key) {
            let effect = self.walk(shader.function(function), key.1.clone(), flow);
            self.calls.insert(key.clone(), effect);
        }
        self.calls[&key].clone()
    }

    fn walk(&mut self, body: Body, arguments: Vec<bool>, flow: bool) -> Effect {
        let effect = Effect { result: false, arguments };
        let mut walk = Walk { analysis: self, body, effect, values: HashSet::new(), locals: HashSet::new() };
        walk.block(&body.function.body, flow);
        walk.effect
    }
}

/// The ways in which only some invocations may have left a block.
#[derive(Clone, Copy, Default)]
struct Exits {
    returned: bool,
    broke: bool,
    continued: bool,
}

impl Exits {
    fn any(self) -> bool {
        self.returned || self.broke || self.continued
    }

    fn or(self, other: Self) -> Self {
        Self {
            returned: self.returned || other.returned,
            broke: self.broke || other.broke,
            continued: self.continued || other.continued,
        }
    }
}

/// One pass through a function. Wherever it is passed, `flow` says that control flow varies.
struct Walk<'a, 'b> {
    analysis: &'a mut Analysis<'b>,
    body: Body<'a>,
    effect: Effect,
    /// The values that vary. A pointer does if its indices do.
    values: HashSet<Value>,
    locals: HashSet<Handle<naga::LocalVariable>>,
}

impl Walk<'_, '_> {
    fn block(&mut self, block: &Block, flow: bool) -> Exits {
        block.span_iter().fold(Exits::default(), |exits, (statement, &span)| {
            exits.or(self.statement(statement, span, flow || exits.any()))
        })
    }

    fn statement(&mut self, statement: &Statement, span: Span, flow: bool) -> Exits {
        let mut exits = Exits::default();
        match *statement {
            Statement::Emit(ref range) => range.clone().for_each(|value| self.evaluate(value, flow)),
            Statement::Block(ref block) => exits = self.block(block, flow),
            Statement::If { condition, ref accept, ref reject } => {
                let flow = flow || self.varies(condition);
                exits = self.block(accept, flow).or(self.block(reject, flow));
            }
            Statement::Switch { selector, ref cases } => {
                let flow = flow || self.varies(selector);
                exits = cases.iter().fold(exits, |exits, case| exits.or(self.block(&case.body, flow)));
                exits.broke = false;
            }
            Statement::Loop { ref body, ref continuing, break_if } => {
                exits.returned = self.repeat(body, continuing, break_if, flow);
            }
            Statement::Break => exits.broke = flow,
            Statement::Continue => exits.continued = flow,
            Statement::Return { value } => {
                exits.returned = flow;
                self.effect.result |= flow || value.is_some_and(|value| self.varies(value));
            }
            Statement::Store { pointer, value } if flow || self.varies(pointer) || self.varies(value) => {
                self.spoil(pointer);
            }
            Statement::Atomic { result, .. } => self.values.extend(result),
            Statement::ControlBarrier(_) | Statement::WorkGroupUniformLoad { .. } if flow => {
                self.analysis.faults.push(self.body.fault(&BARRIER, span));
            }
            Statement::Call { function, ref arguments, result } => {
                let given = arguments.iter().map(|&value| self.varies(value) || self.holds_varying(value));
                let effect = self.analysis.call(self.body.shader, function, given.collect(), flow);
                self.values.extend(result.filter(|_| effect.result));
                for (&argument, varies) in arguments.iter().zip(effect.arguments) {
                    if varies && self.body.space(argument).is_some() {
                        self.spoil(argument);
                    }
                }
            }
            _ => {}
        }
        exits
    }

    /// Goes round a loop until nothing more varies. Says whether only some invocations may have returned.
    fn repeat(&mut self, body: &Block, continuing: &Block, break_if: Option<Value>, mut flow: bool) -> bool {
        loop {
            let before = (self.progress(), flow);
            let exits = self.block(body, flow);
            flow |= exits.any();
            self.block(continuing, flow);
            flow |= break_if.is_some_and(|value| self.varies(value));
            if (self.progress(), flow) == before {
                return exits.returned;
            }
        }
    }

    fn progress(&self) -> usize {
        self.values.len() + self.locals.len() + self.effect.arguments.iter().filter(|&&varies| varies).count()
    }

    fn evaluate(&mut self, value: Value, flow: bool) {
        let expression = self.body.expression(value);
        let is_source = match *expression {
            Expression::Derivative { .. }
            | Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. } => {
                self.analysis.faults.extend(flow.then(|| self.body.fault_at(&DERIVATIVE, value)));
                true
            }
            Expression::Load { pointer } => self.holds_varying(pointer),
            Expression::ImageLoad { image, .. } => matches!(
                self.body.ty(image),
                TypeInner::Image { class: ImageClass::Storage { access, .. }, .. }
                    if access.contains(StorageAccess::STORE)
            ),
            _ => false,
        };
        if is_source || operands(expression).into_iter().any(|operand| self.varies(operand)) {
            self.values.insert(value);
        }
    }

    fn varies(&self, value: Value) -> bool {
        match *self.body.expression(value) {
            Expression::FunctionArgument(index) => self.effect.arguments[index as usize],
            _ => self.values.contains(&value),
        }
    }

    /// Whether this is a pointer to memory whose contents vary.
    fn holds_varying(&self, pointer: Value) -> bool {
        match self.body.space(pointer) {
            Some(AddressSpace::Private | AddressSpace::WorkGroup) => true,
            Some(AddressSpace::Storage { access }) => access.contains(StorageAccess::STORE),
            Some(AddressSpace::Function) => {
                self.body.path(pointer).any(|part| match self.body.expression(part) {
                    Expression::LocalVariable(local) => self.locals.contains(local),
                    _ => self.varies(part),
                })
            }
            _ => false,
        }
    }

    /// Notes that the variable behind a pointer varies from here on.
    fn spoil(&mut self, pointer: Value) {
        match self.body.path(pointer).last().map(|root| self.body.expression(root)) {
            Some(&Expression::LocalVariable(local)) => _ = self.locals.insert(local),
            Some(&Expression::FunctionArgument(index)) => self.effect.arguments[index as usize] = true,
            _ => {}
        }
    }
}
