//! The meaning of `prefix`.

use super::{Expr, ExprKind, Op};
use crate::{Arena, Engine, EvalError, Failure, Value, Variables, evaluation::integer};

pub(super) fn evaluate(engine: Engine, source: &str, _: &mut Variables) -> Result<Value, Failure> {
    Ok(Value::Integer(value(&super::parse(engine, &Arena::new(), source)?)?))
}

fn value(expr: &Expr<'_>) -> Result<i64, EvalError> {
    let (op, left, right) = match expr.kind {
        ExprKind::Number(digits) => return integer::literal(digits, expr.span),
        ExprKind::Call(op, left, right) => (op, value(left)?, value(right)?),
    };
    match op {
        Op::Add => integer::checked(left.checked_add(right), expr.span),
        Op::Subtract => integer::checked(left.checked_sub(right), expr.span),
        Op::Multiply => integer::checked(left.checked_mul(right), expr.span),
        Op::Divide => integer::divide(left, right, expr.span),
    }
}
