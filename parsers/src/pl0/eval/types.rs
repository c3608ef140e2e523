//! The types of `pl0`, and the values that are known before a run.

use std::fmt;

use crate::{EvalError, Span, Value};

/// The type of an expression. A subrange has widened to one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    Int,
    Boolean,
}

/// The type of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Whole(Base),
    Subrange(Subrange),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Subrange {
    pub(super) base: Base,
    pub(super) low: i32,
    pub(super) high: i32,
}

/// A value with its type. `false` is 0 and `true` is 1.
#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub(super) base: Base,
    pub(super) value: i32,
}

impl Type {
    pub(super) fn base(self) -> Base {
        match self {
            Self::Whole(base) | Self::Subrange(Subrange { base, .. }) => base,
        }
    }
}

impl Subrange {
    #[inline]
    pub(super) fn check(self, value: i32, span: Span) -> Result<(), EvalError> {
        if (self.low..=self.high).contains(&value) {
            return Ok(());
        }
        let value = Scalar { base: self.base, value };
        Err(EvalError::new(format!("{value} is out of the bounds {self}"), span))
    }
}

impl Scalar {
    pub(super) const fn int(value: i32) -> Self {
        Self { base: Base::Int, value }
    }

    pub(super) const fn boolean(value: bool) -> Self {
        Self { base: Base::Boolean, value: value as i32 }
    }

    pub(super) fn literal(digits: &str, span: Span) -> Result<Self, EvalError> {
        let too_large = |_| EvalError::new(format!("this number is over {}", i32::MAX), span);
        digits.parse().map(Self::int).map_err(too_large)
    }

    pub(super) fn from_value(value: &Value) -> Option<Self> {
        match *value {
            Value::Integer(value) => value.try_into().ok().map(Self::int),
            Value::Boolean(value) => Some(Self::boolean(value)),
            _ => None,
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Boolean => "boolean",
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(base) => base.fmt(f),
            Self::Subrange(subrange) => subrange.fmt(f),
        }
    }
}

impl fmt::Display for Subrange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = |value| Scalar { base: self.base, value };
        write!(f, "[{}..{}]", bound(self.low), bound(self.high))
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.base {
            Base::Int => self.value.fmt(f),
            Base::Boolean => (self.value != 0).fmt(f),
        }
    }
}
