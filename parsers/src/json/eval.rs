//! The meaning of `json`: the same document, printed compactly.

use std::fmt::{Display, Write};

use super::{Number, Value, ValueKind, text::Quoted};
use crate::{Arena, Engine, EvalError, Failure, Variables};

pub(super) fn evaluate(
    engine: Engine,
    source: &str,
    _: &mut Variables,
) -> Result<crate::Value, Failure> {
    let mut out = String::with_capacity(source.len());
    print(&super::parse(engine, &Arena::new(), source)?, &mut out)?;
    Ok(crate::Value::Json(out))
}

/// Recurses only where the source nests.
fn print(value: &Value<'_>, out: &mut String) -> Result<(), EvalError> {
    match value.kind {
        ValueKind::Object(members) => {
            out.push('{');
            for (index, member) in members.iter().enumerate() {
                out.extend((index > 0).then_some(','));
                append(Quoted(member.key.kind.0), out);
                out.push(':');
                print(&member.value, out)?;
            }
            out.push('}');
        }
        ValueKind::Array(values) => {
            out.push('[');
            for (index, value) in values.iter().enumerate() {
                out.extend((index > 0).then_some(','));
                print(value, out)?;
            }
            out.push(']');
        }
        ValueKind::String(text) => append(Quoted(text), out),
        ValueKind::Number(Number::Float(float)) if float.is_infinite() => {
            return Err(EvalError::new("this number is too large for a 64-bit float", value.span));
        }
        ValueKind::Number(number) => append(number, out),
        ValueKind::Boolean(boolean) => append(boolean, out),
        ValueKind::Null => out.push_str("null"),
    }
    Ok(())
}

fn append(item: impl Display, out: &mut String) {
    write!(out, "{item}").expect("writing to a string cannot fail");
}
