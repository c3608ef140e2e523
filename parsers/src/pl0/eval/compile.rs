//! Checks the statements and expressions of `pl0`, and turns them into postfix instructions.

use super::{
    scopes::{Meaning, Place, Scopes, text},
    types::{Base, Scalar, Subrange, Type},
};
use crate::{
    EvalError, Span, Variables,
    pl0::{
        Block, BlockKind, Declaration, DeclarationKind, Expr, ExprKind, Name, Op, Sign, Statement,
        StatementKind,
    },
};

/// One step of a machine with a stack of integers.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Push(i32),
    Load(Place),
    Store(Place),
    Negate,
    Apply(Op),
    /// Fails unless the value on top lies within the bounds.
    Check(Subrange),
    /// Pushes an integer from the console.
    Read,
    Write,
    Jump(usize),
    /// Pops a condition, and jumps if it is false.
    JumpUnless(usize),
    /// Calls the procedure with this number.
    Call(usize),
    Return,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Procedure {
    pub(super) address: usize,
    /// The depth of its block.
    pub(super) level: usize,
    pub(super) variables: usize,
}

#[derive(Default)]
pub(super) struct Code {
    /// Each instruction, with the source to blame if it fails.
    pub(super) instructions: Vec<(Instruction, Span)>,
    /// The program, and then its procedures.
    pub(super) procedures: Vec<Procedure>,
}

/// The program's code, or all its errors in the order of the source.
pub(super) fn compile(program: &Block<'_>, given: &Variables) -> Result<Code, Vec<EvalError>> {
    let mut compiler = Compiler { code: Code::default(), scopes: Scopes::new(), given };
    compiler.block(program, 0);
    let mut errors = compiler.scopes.errors;
    errors.sort_by_key(|error| error.span.start());
    if errors.is_empty() { Ok(compiler.code) } else { Err(errors) }
}

struct Compiler<'a> {
    code: Code,
    scopes: Scopes<'a>,
    given: &'a Variables,
}

impl<'a> Compiler<'a> {
    fn block(&mut self, block: &Block<'a>, number: usize) {
        let BlockKind::Block(declarations, body) = block.kind else { return };
        let variables = self.scopes.open(declarations);
        for (position, declaration) in declarations.iter().enumerate() {
            if let DeclarationKind::Procedure(_, inner) = declaration.kind
                && let (_, Meaning::Procedure(number)) = self.scopes.declared(position)
            {
                self.block(inner, number);
            }
        }
        let procedure = Procedure { address: self.here(), level: self.scopes.level(), variables };
        let procedures = &mut self.code.procedures;
        procedures.resize(procedures.len().max(number + 1), Procedure::default());
        procedures[number] = procedure;
        if number == 0 {
            self.assign_given(declarations);
        }
        self.statement(body);
        self.emit(Instruction::Return, body.span);
        self.scopes.close();
    }

    /// Starts the program with an assignment for each variable that was given a value from outside.
    fn assign_given(&mut self, declarations: &[Declaration<'a>]) {
        for (position, &Declaration { span, .. }) in declarations.iter().enumerate() {
            if let (name, Meaning::Variable(place, Some(type_))) = self.scopes.declared(position)
                && let Some(given) = self.given.get(name)
            {
                match Scalar::from_value(given).filter(|value| value.base == type_.base()) {
                    Some(Scalar { value, .. }) => self.emit(Instruction::Push(value), span),
                    None => {
                        self.scopes.error::<()>(format!("`{name}` cannot hold {given}"), span);
                    }
                }
                self.store(place, type_, span);
            }
        }
    }

    fn statement(&mut self, statement: &Statement<'a>) {
        let span = statement.span;
        match statement.kind {
            StatementKind::Assign(target, value) => match self.variable(target) {
                Some((place, type_)) => {
                    self.expr_of(type_.base(), value);
                    self.store(place, type_, value.span);
                }
                None => drop(self.expr(value)),
            },
            StatementKind::While(condition, body) => {
                let top = self.here();
                let exit = self.condition(condition);
                self.statement(body);
                self.emit(Instruction::Jump(top), span);
                self.land(exit);
            }
            StatementKind::If(condition, [then, otherwise]) => {
                let past_then = self.condition(condition);
                self.statement(then);
                let past_otherwise = self.here();
                self.emit(Instruction::Jump(0), span);
                self.land(past_then);
                self.statement(otherwise);
                self.land(past_otherwise);
            }
            StatementKind::Read(target) => self.read(target, span),
            StatementKind::Write(value) => {
                self.expr_of(Base::Int, value);
                self.emit(Instruction::Write, span);
            }
            StatementKind::Call(name) => self.call(name, span),
            StatementKind::Compound(statements) => {
                statements.iter().for_each(|statement| self.statement(statement));
            }
            StatementKind::Error => {}
        }
    }

    fn read(&mut self, target: &Expr<'a>, span: Span) {
        let Some((place, type_)) = self.variable(target) else { return };
        if type_ != Type::Whole(Base::Int) {
            let message = format!("`read` needs a variable of the type `int`, not `{type_}`");
            self.scopes.error::<()>(message, target.span);
        }
        self.emit(Instruction::Read, span);
        self.store(place, type_, span);
    }

    fn call(&mut self, name: &Name<'a>, span: Span) {
        let pick = |meaning| match meaning {
            Meaning::Procedure(number) => Some(number),
            _ => None,
        };
        if let Some(number) = self.scopes.look_up(text(name), name.span, "a procedure", pick) {
            self.emit(Instruction::Call(number), span);
        }
    }

    /// The variable that is assigned or read into.
    fn variable(&mut self, target: &Expr<'a>) -> Option<(Place, Type)> {
        let ExprKind::Variable(name) = target.kind else { return None };
        self.scopes.look_up(name, target.span, "a variable", |meaning| match meaning {
            Meaning::Variable(place, type_) => Some(type_.map(|type_| (place, type_))),
            _ => None,
        })?
    }

    fn store(&mut self, place: Place, type_: Type, span: Span) {
        if let Type::Subrange(bounds) = type_ {
            self.emit(Instruction::Check(bounds), span);
        }
        self.emit(Instruction::Store(place), span);
    }

    /// Gives the address of the jump that is taken when the condition is false.
    fn condition(&mut self, condition: &Expr<'a>) -> usize {
        self.expr_of(Base::Boolean, condition);
        self.emit(Instruction::JumpUnless(0), condition.span);
        self.here() - 1
    }

    fn expr_of(&mut self, wanted: Base, expr: &Expr<'a>) {
        let found = self.expr(expr);
        self.scopes.require(wanted, found, expr.span);
    }

    /// Gives the expression's type, unless an error hides it.
    fn expr(&mut self, expr: &Expr<'a>) -> Option<Base> {
        expr.left_spine().fold(None, |left_type, &Expr { kind, span }| match kind {
            ExprKind::Number(digits) => {
                let value = self.scopes.literal(digits, span)?;
                Some(self.push(value, span))
            }
            ExprKind::Variable(name) => self.named_value(name, span),
            ExprKind::Signed(sign, term) => {
                self.expr_of(Base::Int, term);
                if sign == Sign::Minus {
                    self.emit(Instruction::Negate, span);
                }
                Some(Base::Int)
            }
            ExprKind::Binary(left, op, right) => {
                let (operands, result) = match op {
                    Op::Equal | Op::NotEqual => (left_type, Base::Boolean),
                    Op::Add | Op::Subtract | Op::Multiply | Op::Divide => {
                        (Some(Base::Int), Base::Int)
                    }
                    _ => (Some(Base::Int), Base::Boolean),
                };
                let right_type = self.expr(right);
                if let Some(wanted) = operands {
                    self.scopes.require(wanted, left_type, left.span);
                    self.scopes.require(wanted, right_type, right.span);
                }
                self.emit(Instruction::Apply(op), span);
                Some(result)
            }
            ExprKind::Error => None,
        })
    }

    fn named_value(&mut self, name: &str, span: Span) -> Option<Base> {
        let has_value =
            |meaning: &Meaning| matches!(meaning, Meaning::Constant(_) | Meaning::Variable(..));
        match self
            .scopes
            .look_up(name, span, "a value", |meaning| Some(meaning).filter(has_value))?
        {
            Meaning::Constant(value) => Some(self.push(value?, span)),
            Meaning::Variable(place, type_) => {
                self.emit(Instruction::Load(place), span);
                type_.map(Type::base)
            }
            _ => None,
        }
    }

    fn push(&mut self, Scalar { base, value }: Scalar, span: Span) -> Base {
        self.emit(Instruction::Push(value), span);
        base
    }

    /// Makes the jump at `address` go to the next instruction to be emitted.
    fn land(&mut self, address: usize) {
        let here = self.here();
        if let Instruction::Jump(target) | Instruction::JumpUnless(target) =
            &mut self.code.instructions[address].0
        {
            *target = here;
        }
    }

    fn here(&self) -> usize {
        self.code.instructions.len()
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.code.instructions.push((instruction, span));
    }
}
