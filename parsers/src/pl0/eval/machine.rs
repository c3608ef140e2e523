//! Runs compiled `pl0`. Its calls are data, so recursion takes none of the thread's stack.

use quartet_grammars::MAX_DEPTH;

use super::{
    MAX_CALLS, MAX_VARIABLES,
    compile::{Code, Instruction, Procedure},
    scopes::Place,
};
use crate::{Console, EvalError, Failure, Span, pl0::Op};

/// A call that is under way.
struct Frame {
    return_address: usize,
    level: usize,
    /// What the display held for that level before the call.
    outer_start: usize,
}

struct Machine {
    stack: Vec<i32>,
    /// The variables of the program and of each call. They are `None` until they are assigned.
    variables: Vec<Option<i32>>,
    /// For each depth of block, where the variables in scope start. This makes scope static.
    display: [usize; MAX_DEPTH + 1],
    frames: Vec<Frame>,
}

pub(super) fn run(code: &Code, source: &str, console: &mut dyn Console) -> Result<(), Failure> {
    let program = code.procedures[0];
    let mut machine = Machine {
        stack: Vec::new(),
        variables: vec![None; program.variables],
        display: [0; MAX_DEPTH + 1],
        frames: Vec::new(),
    };
    let mut address = program.address;
    loop {
        let (instruction, span) = code.instructions[address];
        address += 1;
        match instruction {
            Instruction::Push(value) => machine.stack.push(value),
            Instruction::Load(place) => {
                let value = machine.variable(place).ok_or_else(|| unassigned(source, span))?;
                machine.stack.push(value);
            }
            Instruction::Store(place) => *machine.variable(place) = Some(machine.pop()),
            Instruction::Negate => *machine.top() = machine.top().wrapping_neg(),
            Instruction::Apply(op) => {
                let right = machine.pop();
                *machine.top() = apply(op, *machine.top(), right, span)?;
            }
            Instruction::Check(bounds) => bounds.check(*machine.top(), span)?,
            Instruction::Read => machine.stack.push(read(console, span)?),
            Instruction::Write => console.print(&format!("{}\n", machine.pop()))?,
            Instruction::Jump(_) | Instruction::Call(_) if console.interrupted() => {
                return Err(Failure::Interrupted);
            }
            Instruction::Jump(target) => address = target,
            Instruction::JumpUnless(target) => {
                if machine.pop() == 0 {
                    address = target;
                }
            }
            Instruction::Call(number) => {
                let procedure = code.procedures[number];
                machine.enter(procedure, address, span)?;
                address = procedure.address;
            }
            Instruction::Return => match machine.leave() {
                Some(return_address) => address = return_address,
                None => return Ok(()),
            },
        }
    }
}

impl Machine {
    #[inline]
    fn pop(&mut self) -> i32 {
        self.stack.pop().expect("operands are compiled before what uses them")
    }

    #[inline]
    fn top(&mut self) -> &mut i32 {
        self.stack.last_mut().expect("operands are compiled before what uses them")
    }

    #[inline]
    fn variable(&mut self, Place { level, slot }: Place) -> &mut Option<i32> {
        &mut self.variables[self.display[level as usize] + slot as usize]
    }

    fn enter(
        &mut self,
        callee: Procedure,
        return_address: usize,
        span: Span,
    ) -> Result<(), EvalError> {
        let start = self.variables.len();
        if self.frames.len() == MAX_CALLS {
            return Err(EvalError::new(
                format!("calls are nested more than {MAX_CALLS} deep"),
                span,
            ));
        }
        if start + callee.variables > MAX_VARIABLES {
            let message = format!("the nested calls have more than {MAX_VARIABLES} variables");
            return Err(EvalError::new(message, span));
        }
        self.variables.resize(start + callee.variables, None);
        let outer_start = std::mem::replace(&mut self.display[callee.level], start);
        self.frames.push(Frame { return_address, level: callee.level, outer_start });
        Ok(())
    }

    /// Gives the address to go on from, unless it is the program that has ended.
    fn leave(&mut self) -> Option<usize> {
        let Frame { return_address, level, outer_start } = self.frames.pop()?;
        self.variables.truncate(std::mem::replace(&mut self.display[level], outer_start));
        Some(return_address)
    }
}

#[inline]
fn apply(op: Op, left: i32, right: i32, span: Span) -> Result<i32, EvalError> {
    Ok(match op {
        Op::Equal => (left == right).into(),
        Op::NotEqual => (left != right).into(),
        Op::LessEqual => (left <= right).into(),
        Op::Less => (left < right).into(),
        Op::Greater => (left > right).into(),
        Op::GreaterEqual => (left >= right).into(),
        Op::Add => left.wrapping_add(right),
        Op::Subtract => left.wrapping_sub(right),
        Op::Multiply => left.wrapping_mul(right),
        Op::Divide if right == 0 => return Err(EvalError::division_by_zero(span)),
        Op::Divide => left.wrapping_div(right),
    })
}

fn read(console: &mut dyn Console, span: Span) -> Result<i32, Failure> {
    let fault = |message| Failure::from(EvalError::new(message, span));
    let line = console.read_line("")?.ok_or_else(|| fault("the input ended before `read`"))?;
    line.trim().parse().map_err(|_| fault("`read` needs a line with one integer of 32 bits"))
}

fn unassigned(source: &str, name: Span) -> EvalError {
    EvalError::new(format!("`{}` is used before it is assigned", &source[name.range()]), name)
}
