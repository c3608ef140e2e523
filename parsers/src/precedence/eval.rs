//! The meaning of `precedence`. Operands are evaluated from left to right.

use super::{Expr, ExprKind, Op};
use crate::{Arena, Engine, EvalError, Failure, Value, Variables, evaluation::integer};

pub(super) fn evaluate(
    engine: Engine,
    source: &str,
    variables: &mut Variables,
) -> Result<Value, Failure> {
    Ok(Value::Integer(value(&super::parse(engine, &Arena::new(), source)?, variables)?))
}

fn value(expr: &Expr<'_>, variables: &mut Variables) -> Result<i64, EvalError> {
    expr.left_spine().try_fold(0_i64, |left, &Expr { kind, span }| match kind {
        ExprKind::Number(digits) => integer::literal(digits, span),
        ExprKind::Variable(name) => integer::operand(&variables.read(name, span)?, span),
        ExprKind::Binary(target, op, right) => match op {
            Op::Assign => assign(target, right, variables),
            Op::Add => integer::checked(left.checked_add(value(right, variables)?), span),
            Op::Subtract => integer::checked(left.checked_sub(value(right, variables)?), span),
            Op::Multiply => integer::checked(left.checked_mul(value(right, variables)?), span),
            Op::Divide => integer::divide(left, value(right, variables)?, span),
        },
    })
}

fn assign(
    target: &Expr<'_>,
    right: &Expr<'_>,
    variables: &mut Variables,
) -> Result<i64, EvalError> {
    let ExprKind::Variable(name) = target.kind else {
        return Err(EvalError::new("only a variable can stand left of `=`", target.span));
    };
    let value = value(right, variables)?;
    variables.set(name, Value::Integer(value));
    Ok(value)
}
