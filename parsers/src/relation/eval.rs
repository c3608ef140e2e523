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
    fold(Value::Integer(0), expr.left_spine().collect(), variables)
}

/// Goes up a chain of operators. `first` is the value of what stands left of the first node.
fn fold(first: Value, spine: Vec<&Expr<'_>>, variables: &Variables) -> Result<Value, EvalError> {
    spine.into_iter().try_fold(first, |left_value, node| match node.kind {
        ExprKind::Number(digits) => integer::literal(digits, node.span).map(Value::Integer),
        ExprKind::Variable(name) => variables.read(name, node.span),
        // The sign covers a whole product, but it has the same effect on the first factor alone.
        ExprKind::Signed(Sign::Minus, term) if starts_with_lowest(term) => {
            fold(Value::Integer(i64::MIN), term.left_spine().skip(1).collect(), variables)
        }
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

/// Whether `term` is `9223372036854775808`, or a product that starts with it.
fn starts_with_lowest(term: &Expr<'_>) -> bool {
    term.left_spine().all(|node| match node.kind {
        ExprKind::Number(digits) => integer::is_lowest(digits),
        kind => matches!(kind, ExprKind::Binary(_, Op::Multiply | Op::Divide, _)),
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
