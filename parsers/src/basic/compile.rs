//! Turns a program of `basic` into postfix instructions, so that a run looks nothing up: a variable
//! is an index, a jump is an address, and the next line is the next instruction.

use std::collections::HashMap;

use super::{ComparisonKind, Expr, ExprKind, Item, Leaf, Line, Op, Program, RelOp, StatementKind};
use crate::{EvalError, Span, evaluation::integer};

/// One step of a machine with a stack of integers.
#[derive(Clone, Copy)]
pub(super) enum Instruction<'a> {
    Push(i64),
    /// A literal that is too large, which is an error only if the run gets there.
    TooLarge,
    /// Pushes the variable in this slot.
    Load(usize),
    /// Pops into the variable in this slot.
    Store(usize),
    Negate,
    Apply(Op),
    /// Adds text to the line being printed.
    PrintText(&'a str),
    /// Pops a value, and adds it to the line being printed.
    PrintValue,
    EndLine,
    /// Pushes an integer from the console.
    Input,
    /// Goes to the line at this index of [`Code::lines`], or fails if there is no such line.
    Jump(Option<usize>),
    /// Pops two values, and skips the next instruction unless they compare so.
    Test(RelOp),
    End,
}

#[derive(Default)]
pub(super) struct Code<'a> {
    /// Each instruction, with the source to blame if it fails.
    pub(super) instructions: Vec<(Instruction<'a>, Span)>,
    /// The address at which each line starts, in the order of their numbers.
    pub(super) lines: Vec<usize>,
    /// The slot of each variable.
    pub(super) slots: HashMap<&'a str, usize>,
}

pub(super) fn compile<'a>(program: &Program<'a>) -> Result<Code<'a>, EvalError> {
    let (numbers, lines): (Vec<_>, Vec<_>) = in_running_order(program)?.into_iter().unzip();
    let mut compiler = Compiler { code: Code::default(), numbers };
    lines.into_iter().for_each(|line| compiler.line(line));
    Ok(compiler.code)
}

/// The value of the digits of a line's number, which start at `start`.
pub(super) fn line_number(digits: &str, start: usize) -> Result<i64, EvalError> {
    integer::literal(digits, Span::new(start, start + digits.len()))
}

/// The lines with their numbers, sorted. Of several with one number, the last is kept.
fn in_running_order<'a>(program: &Program<'a>) -> Result<Vec<(i64, &'a Line<'a>)>, EvalError> {
    let numbered =
        |line: &'a Line<'a>| Ok((line_number(line.kind.number, line.span.start())?, line));
    let mut lines = program.kind.lines.iter().map(numbered).collect::<Result<Vec<_>, _>>()?;
    lines.reverse();
    lines.sort_by_key(|&(number, _)| number);
    lines.dedup_by_key(|&mut (number, _)| number);
    Ok(lines)
}

struct Compiler<'a> {
    code: Code<'a>,
    /// The numbers of the lines, sorted.
    numbers: Vec<i64>,
}

impl<'a> Compiler<'a> {
    fn line(&mut self, line: &Line<'a>) {
        self.code.lines.push(self.code.instructions.len());
        let span = line.kind.statement.span;
        match line.kind.statement.kind {
            StatementKind::Remark => {}
            StatementKind::Let(variable, value) => {
                self.expr(value);
                self.store(variable);
            }
            StatementKind::Print(items) => self.print(items, span),
            StatementKind::Input(variable) => {
                self.emit(Instruction::Input, span);
                self.store(variable);
            }
            StatementKind::Goto(target) => self.jump(target),
            StatementKind::If(comparison, target) => {
                let ComparisonKind(left, op, right) = &comparison.kind;
                self.expr(left);
                self.expr(right);
                self.emit(Instruction::Test(*op), comparison.span);
                self.jump(target);
            }
            StatementKind::End => self.emit(Instruction::End, span),
        }
    }

    fn print(&mut self, items: &[Item<'a>], span: Span) {
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.emit(Instruction::PrintText(" "), span);
            }
            match item {
                Item::String(string) => {
                    self.emit(Instruction::PrintText(string.kind.0.trim_matches('"')), span);
                }
                Item::Value(value) => {
                    self.expr(value);
                    self.emit(Instruction::PrintValue, span);
                }
            }
        }
        self.emit(Instruction::EndLine, span);
    }

    fn expr(&mut self, expr: &Expr<'a>) {
        for node in expr.left_spine() {
            let instruction = match node.kind {
                ExprKind::Number(digits) => {
                    digits.parse().map_or(Instruction::TooLarge, Instruction::Push)
                }
                ExprKind::Variable(name) => Instruction::Load(self.slot(name)),
                ExprKind::Negate(Expr { kind: ExprKind::Number(digits), .. })
                    if integer::is_lowest(digits) =>
                {
                    Instruction::Push(i64::MIN)
                }
                ExprKind::Negate(operand) => {
                    self.expr(operand);
                    Instruction::Negate
                }
                ExprKind::Binary(_, op, right) => {
                    self.expr(right);
                    Instruction::Apply(op)
                }
            };
            self.emit(instruction, node.span);
        }
    }

    fn store(&mut self, variable: Leaf<'a>) {
        let slot = self.slot(variable.kind.0);
        self.emit(Instruction::Store(slot), variable.span);
    }

    fn jump(&mut self, target: Leaf<'a>) {
        let number = target.kind.0.parse().ok();
        let line = number.and_then(|number| self.numbers.binary_search(&number).ok());
        self.emit(Instruction::Jump(line), target.span);
    }

    fn slot(&mut self, name: &'a str) -> usize {
        let next = self.code.slots.len();
        *self.code.slots.entry(name).or_insert(next)
    }

    fn emit(&mut self, instruction: Instruction<'a>, span: Span) {
        self.code.instructions.push((instruction, span));
    }
}
