//! The meaning of `basic`: a machine that runs the compiled program.

use super::{
    Op, RelOp,
    compile::{Code, Instruction, compile},
};
use crate::{
    Arena, Console, Engine, EvalError, Failure, Span, Value, Variables, evaluation::integer,
};

const PROMPT: &str = " ? ";

/// Runs a program. What it assigns stays in `variables`, even if it then fails.
pub(super) fn run(
    engine: Engine,
    source: &str,
    variables: &mut Variables,
    console: &mut dyn Console,
) -> Result<(), Failure> {
    let arena = Arena::new();
    let code = compile(&super::parse(engine, &arena, source)?)?;
    let mut slots = vec![None; code.slots.len()];
    for (name, &slot) in &code.slots {
        if let Some(&Value::Integer(value)) = variables.get(name) {
            slots[slot] = Some(value);
        }
    }
    let mut machine = Machine { source, given: variables, slots, stack: Vec::new() };
    let result = machine.run(&code, console);
    let Machine { slots, .. } = machine;
    for (&name, &slot) in &code.slots {
        if let Some(value) = slots[slot] {
            variables.set(name, Value::Integer(value));
        }
    }
    result
}

struct Machine<'a> {
    source: &'a str,
    /// The variables as they were before the run.
    given: &'a Variables,
    slots: Vec<Option<i64>>,
    stack: Vec<i64>,
}

impl Machine<'_> {
    fn run(&mut self, code: &Code<'_>, console: &mut dyn Console) -> Result<(), Failure> {
        // A line is printed whole, so that an error in one of its items leaves no part of it.
        let mut printed = String::new();
        let mut address = 0;
        while let Some(&(instruction, span)) = code.instructions.get(address) {
            address += 1;
            match instruction {
                Instruction::Push(value) => self.stack.push(value),
                Instruction::TooLarge => return Err(integer::too_large(span).into()),
                Instruction::Load(slot) => {
                    let value = self.slots[slot].ok_or_else(|| self.unusable_variable(span))?;
                    self.stack.push(value);
                }
                Instruction::Store(slot) => self.slots[slot] = Some(self.pop()),
                Instruction::Negate => {
                    let operand = self.pop();
                    self.stack.push(integer::checked(operand.checked_neg(), span)?);
                }
                Instruction::Apply(op) => {
                    let (right, left) = (self.pop(), self.pop());
                    self.stack.push(apply(op, left, right, span)?);
                }
                Instruction::PrintText(text) => printed.push_str(text),
                Instruction::PrintValue => printed.push_str(&self.pop().to_string()),
                Instruction::EndLine => {
                    printed.push('\n');
                    console.print(&printed)?;
                    printed.clear();
                }
                Instruction::Input => self.stack.push(input(console, span)?),
                Instruction::Jump(None) => return Err(self.missing_line(span).into()),
                Instruction::Jump(_) if console.interrupted() => return Err(Failure::Interrupted),
                Instruction::Jump(Some(line)) => address = code.lines[line],
                Instruction::Test(op) => {
                    let (right, left) = (self.pop(), self.pop());
                    address += usize::from(!holds(op, left, right));
                }
                Instruction::End => break,
            }
        }
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> i64 {
        self.stack.pop().expect("operands are compiled before what uses them")
    }

    fn unusable_variable(&self, span: Span) -> EvalError {
        let name = &self.source[span.range()];
        match self.given.get(name) {
            Some(value) => EvalError::new(format!("`{name}` is {value}, not an integer"), span),
            None => EvalError::unknown_variable(name, span),
        }
    }

    fn missing_line(&self, span: Span) -> EvalError {
        EvalError::new(format!("there is no line {}", &self.source[span.range()]), span)
    }
}

#[inline]
fn apply(op: Op, left: i64, right: i64, span: Span) -> Result<i64, EvalError> {
    match op {
        Op::Add => integer::checked(left.checked_add(right), span),
        Op::Subtract => integer::checked(left.checked_sub(right), span),
        Op::Multiply => integer::checked(left.checked_mul(right), span),
        Op::Divide => integer::divide(left, right, span),
    }
}

#[inline]
fn holds(op: RelOp, left: i64, right: i64) -> bool {
    match op {
        RelOp::Equal => left == right,
        RelOp::NotEqual => left != right,
        RelOp::LessEqual => left <= right,
        RelOp::Less => left < right,
        RelOp::Greater => left > right,
        RelOp::GreaterEqual => left >= right,
    }
}

/// Asks until it gets an integer.
fn input(console: &mut dyn Console, span: Span) -> Result<i64, Failure> {
    while let Some(line) = console.read_line(PROMPT)? {
        match line.trim().parse() {
            Ok(value) => return Ok(value),
            Err(_) => console.warn("`INPUT` needs an integer that fits in 64 bits; try again"),
        }
    }
    Err(EvalError::new("the input ended before `INPUT` got an integer", span).into())
}
