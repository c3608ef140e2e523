//! The meaning of `arith`.

use super::{Expr, ExprKind, Op};
use crate::{Arena, Engine, EvalError, Failure, Span, Value, Variables, evaluation::integer};

pub(super) fn evaluate(engine: Engine, source: &str, _: &mut Variables) -> Result<Value, Failure> {
    Ok(Value::Integer(value(&super::parse(engine, &Arena::new(), source)?)?))
}

fn value(expr: &Expr<'_>) -> Result<i64, EvalError> {
    expr.left_spine().try_fold(0, |left, node| match node.kind {
        ExprKind::Number(digits) => integer::literal(digits, node.span),
        ExprKind::Binary(_, op, right) => apply(op, left, value(right)?, node.span),
    })
}

fn apply(op: Op, left: i64, right: i64, span: Span) -> Result<i64, EvalError> {
    match op {
        Op::Add => integer::checked(left.checked_add(right), span),
        Op::Subtract => integer::checked(left.checked_sub(right), span),
        Op::Multiply => integer::checked(left.checked_mul(right), span),
        Op::Divide => integer::divide(left, right, span),
        Op::Modulo if right == 0 => Err(EvalError::division_by_zero(span)),
        // Only the lowest integer MOD -1 wraps, and it gives the right answer, 0.
        Op::Modulo => Ok(left.wrapping_rem(right)),
    }
}
