//! The meaning of `relation`.

use super::{Expr, ExprKind, Op, Sign};
use crate::{Arena, Engine, EvalError, Failure, Span, Value, Variables, evaluation::integer};

pub(super) fn evaluate(
    engine: Engine,
    source: &str,
    variables: &mut Variables,
) -> Result<Value, Failure> {
    Ok(value(&super::parse(engine, &Arena::new(), source)?, variables)?)
}

fn value(expr: &Expr<'_>, variables: &Variables) -> Result<Value, EvalError> {
    expr.left_spine().try_fold(Value::Integer(0), |left_value, node| match node.kind {
        ExprKind::Number(digits) => integer::literal(digits, node.span).map(Value::Integer),
        ExprKind::Variable(name) => variables.read(name, node.span),
        ExprKind::Signed(sign, term) => {
            let term = integer::operand(&value(term, variables)?, term.span)?;
            let signed = if sign == Sign::Minus { term.checked_neg() } else { Some(term) };
            integer::checked(signed, node.span).map(Value::Integer)
        }
        ExprKind::Binary(left, op, right) => match (left_value, op, value(right, variables)?) {
            (Value::Boolean(left), Op::Equal, Value::Boolean(right)) => {
                Ok(Value::Boolean(left == right))
            }
            (Value::Boolean(left), Op::NotEqual, Value::Boolean(right)) => {
                Ok(Value::Boolean(left != right))
            }
            (Value::Boolean(_), Op::Equal | Op::NotEqual, _)
            | (_, Op::Equal | Op::NotEqual, Value::Boolean(_)) => Err(EvalError::new(
                format!("`{}` takes two values of one type", op.symbol()),
                node.span,
            )),
            (left_value, _, right_value) => {
                let left = integer::operand(&left_value, left.span)?;
                apply(op, left, integer::operand(&right_value, right.span)?, node.span)
            }
        },
        ExprKind::Error => Err(EvalError::new("this did not parse", node.span)),
    })
}

fn apply(op: Op, left: i64, right: i64, span: Span) -> Result<Value, EvalError> {
    Ok(match op {
        Op::Equal => Value::Boolean(left == right),
        Op::NotEqual => Value::Boolean(left != right),
        Op::LessEqual => Value::Boolean(left <= right),
        Op::Less => Value::Boolean(left < right),
        Op::Greater => Value::Boolean(left > right),
        Op::GreaterEqual => Value::Boolean(left >= right),
        Op::Add => Value::Integer(integer::checked(left.checked_add(right), span)?),
        Op::Subtract => Value::Integer(integer::checked(left.checked_sub(right), span)?),
        Op::Multiply => Value::Integer(integer::checked(left.checked_mul(right), span)?),
        Op::Divide => Value::Integer(integer::divide(left, right, span)?),
    })
}
