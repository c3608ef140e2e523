//! What every evaluator shares: values, variables, the console and the ways to fail.

use std::{collections::HashMap, fmt, io, str::FromStr};

use quartet_grammars::{Span, SyntaxError};

use crate::Engine;

/// What evaluating a language's sentences does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evaluation {
    /// Nothing: they have no meaning beyond their trees.
    None,
    /// It gives a [`Value`].
    Expression,
    /// It runs, reading from and printing to a [`Console`].
    Program,
}

pub(crate) enum Evaluator {
    None,
    Expression(fn(Engine, &str, &mut Variables) -> Result<Value, Failure>),
    Program(fn(Engine, &str, &mut Variables, &mut dyn Console) -> Result<(), Failure>),
}

/// The value of an expression or a variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A 64-bit integer.
    Integer(i64),
    /// A finite floating-point number.
    Float(f64),
    /// `true` or `false`.
    Boolean(bool),
    /// A document, as compact JSON.
    Json(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            // Past these bounds plain digits would be mostly zeros.
            Self::Float(value) if *value != 0.0 && !(1e-7..1e21).contains(&value.abs()) => {
                write!(f, "{value:e}")
            }
            Self::Float(value) => value.fmt(f),
            Self::Boolean(value) => value.fmt(f),
            Self::Json(text) => f.write_str(text),
        }
    }
}

/// A text that is not a value that a variable can have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a value is a 64-bit integer, `true` or `false`")]
#[non_exhaustive]
pub struct InvalidValue;

impl FromStr for Value {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let integer = text.parse().map(Self::Integer);
        integer.or_else(|_| text.parse().map(Self::Boolean)).map_err(|_| InvalidValue)
    }
}

/// Values by name.
#[derive(Clone, Debug, Default)]
pub struct Variables(HashMap<String, Value>);

impl Variables {
    /// The value of `name`, if it has one.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    /// Gives `name` a value.
    pub fn set(&mut self, name: impl Into<String>, value: Value) {
        self.0.insert(name.into(), value);
    }

    pub(crate) fn read(&self, name: &str, span: Span) -> Result<Value, EvalError> {
        self.get(name).cloned().ok_or_else(|| EvalError::unknown_variable(name, span))
    }
}

/// Where a running program reads and prints.
pub trait Console {
    /// Shows the program's output.
    fn print(&mut self, text: &str) -> io::Result<()>;

    /// Shows `prompt` and reads a line, or gives `None` at the end of the input.
    fn read_line(&mut self, prompt: &str) -> io::Result<Option<String>>;

    /// Tells the user of a fault that the program goes on from, such as a line that is no integer.
    fn warn(&mut self, _message: &str) {}

    /// Whether the user has asked the program to stop. It is asked at every jump.
    fn interrupted(&mut self) -> bool {
        false
    }
}

/// A fault in the meaning of a well-formed input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct EvalError {
    /// What is wrong, for a person.
    pub message: String,
    /// The part of the source at fault.
    pub span: Span,
}

impl EvalError {
    pub(crate) fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span }
    }

    pub(crate) fn unknown_variable(name: &str, span: Span) -> Self {
        Self::new(format!("`{name}` has no value"), span)
    }

    pub(crate) fn division_by_zero(span: Span) -> Self {
        Self::new("division by zero", span)
    }
}

/// Why an evaluation gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The source does not parse.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The errors that the checks before a run found, or the one that stopped it.
    #[error("{}", .0.iter().map(|error| error.message.as_str()).collect::<Vec<_>>().join("; "))]
    Eval(Vec<EvalError>),
    /// The console failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The user stopped the program.
    #[error("interrupted")]
    Interrupted,
}

impl From<EvalError> for Failure {
    fn from(error: EvalError) -> Self {
        Self::Eval(vec![error])
    }
}

/// 64-bit arithmetic in which overflow and division by zero are errors.
pub(crate) mod integer {
    use super::{EvalError, Span, Value};

    pub(crate) fn literal(text: &str, span: Span) -> Result<i64, EvalError> {
        text.parse().map_err(|_| too_large(span))
    }

    /// Whether these are the digits of the lowest integer, which fit only with their minus sign.
    pub(crate) fn is_lowest(digits: &str) -> bool {
        digits.parse() == Ok(i64::MIN.unsigned_abs())
    }

    pub(crate) fn too_large(literal: Span) -> EvalError {
        EvalError::new("this number does not fit in 64 bits", literal)
    }

    pub(crate) fn operand(value: &Value, span: Span) -> Result<i64, EvalError> {
        match *value {
            Value::Integer(integer) => Ok(integer),
            _ => Err(EvalError::new(
                format!("an integer is needed here, but this is `{value}`"),
                span,
            )),
        }
    }

    /// Takes the result of a `checked_` operation.
    pub(crate) fn checked(result: Option<i64>, span: Span) -> Result<i64, EvalError> {
        result.ok_or_else(|| EvalError::new("overflow: the result does not fit in 64 bits", span))
    }

    pub(crate) fn divide(left: i64, right: i64, span: Span) -> Result<i64, EvalError> {
        if right == 0 {
            return Err(EvalError::division_by_zero(span));
        }
        checked(left.checked_div(right), span)
    }
}
