//! The meaning of `variadic`: `f64` arithmetic, folded from the left.

use super::{Expr, ExprKind, Op};
use crate::{Arena, Engine, EvalError, Failure, Span, Value, Variables};

pub(super) fn evaluate(engine: Engine, source: &str, _: &mut Variables) -> Result<Value, Failure> {
    Ok(Value::Float(value(&super::parse(engine, &Arena::new(), source)?)?))
}

fn value(expr: &Expr<'_>) -> Result<f64, EvalError> {
    match expr.kind {
        ExprKind::Number(digits) => {
            let number = digits.parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| {
                EvalError::new("this number is too large for floating point", expr.span)
            })
        }
        ExprKind::Call(op, arguments) => {
            let first = value(&arguments[0])?;
            arguments[1..]
                .iter()
                .try_fold(first, |left, right| apply(op, left, value(right)?, expr.span))
        }
    }
}

fn apply(op: Op, left: f64, right: f64, span: Span) -> Result<f64, EvalError> {
    let result = match op {
        Op::Add => left + right,
        Op::Subtract => left - right,
        Op::Multiply => left * right,
        Op::Divide if right == 0.0 => return Err(EvalError::division_by_zero(span)),
        Op::Divide => left / right,
    };
    if result.is_finite() {
        Ok(result)
    } else {
        Err(EvalError::new("overflow: the result is too large for floating point", span))
    }
}
