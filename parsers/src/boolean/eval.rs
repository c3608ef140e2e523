//! The meaning of `boolean`.

use super::{Expr, ExprKind, Op};
use crate::{Arena, Engine, Failure, Value, Variables};

pub(super) fn evaluate(engine: Engine, source: &str, _: &mut Variables) -> Result<Value, Failure> {
    Ok(Value::Boolean(value(&super::parse(engine, &Arena::new(), source)?)))
}

fn value(expr: &Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Constant(value) => value,
        ExprKind::Not(operand) => !value(operand),
        ExprKind::Binary(left, Op::And, right) => value(left) && value(right),
        ExprKind::Binary(left, Op::Or, right) => value(left) || value(right),
    }
}
