//! What each name means, and the checks of declarations.
//!
//! A declaration may refer forward, so a block's names are all entered before any is resolved.
//! Where a value or a type is `None`, its fault has been reported, and causes no further errors.

use std::collections::HashMap;

use super::types::{Base, Scalar, Subrange, Type};
use crate::{
    EvalError, Span,
    pl0::{self, ConstantKind, Declaration, DeclarationKind, Name, NameKind, TypeKind},
};

const PREDECLARED: [(&str, Meaning); 4] = [
    ("int", Meaning::Type(Some(Type::Whole(Base::Int)))),
    ("boolean", Meaning::Type(Some(Type::Whole(Base::Boolean)))),
    ("false", Meaning::Constant(Some(Scalar::boolean(false)))),
    ("true", Meaning::Constant(Some(Scalar::boolean(true)))),
];

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constant(Option<Scalar>),
    Type(Option<Type>),
    Variable(Place, Option<Type>),
    /// Procedures are numbered through the whole program.
    Procedure(usize),
}

/// Where a variable lives: the depth of its block, and its position among that block's variables.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) level: u32,
    pub(super) slot: u32,
}

struct Entry<'a> {
    name: &'a str,
    meaning: Meaning,
    progress: Progress,
    /// The entry that the name meant before this one, and will mean again after its block.
    shadows: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Resolving,
    Resolved,
}

/// The names of the open blocks.
pub(super) struct Scopes<'a> {
    entries: Vec<Entry<'a>>,
    /// The innermost entry of each name, so that a look-up costs the same at any depth.
    visible: HashMap<&'a str, usize>,
    /// Where each open block's entries start. They are in the order of its declarations.
    blocks: Vec<usize>,
    /// The number of the procedure that was entered last. The program is number 0.
    last_procedure: usize,
    pub(super) errors: Vec<EvalError>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new() -> Self {
        let progress = Progress::Resolved;
        let entry = |(name, meaning)| Entry { name, meaning, progress, shadows: None };
        let entries = Vec::from(PREDECLARED.map(entry));
        let visible = entries.iter().map(|entry| entry.name).zip(0..).collect();
        Self { entries, visible, blocks: Vec::new(), last_procedure: 0, errors: Vec::new() }
    }

    /// Opens a block, and gives the number of its variables.
    pub(super) fn open(&mut self, declarations: &[Declaration<'a>]) -> usize {
        let mut next = Place { level: self.blocks.len() as u32, slot: 0 };
        self.blocks.push(self.entries.len());
        declarations.iter().for_each(|declaration| self.enter(declaration, &mut next));
        // Variables need types, and types need constants.
        let passes: [fn(&DeclarationKind<'_>) -> bool; 3] = [
            |kind| matches!(kind, DeclarationKind::Const(..)),
            |kind| matches!(kind, DeclarationKind::Type(..)),
            |kind| matches!(kind, DeclarationKind::Var(..)),
        ];
        for in_pass in passes {
            for position in (0..declarations.len()).filter(|&at| in_pass(&declarations[at].kind)) {
                self.resolve_chain(declarations, position);
            }
        }
        next.slot as usize
    }

    pub(super) fn close(&mut self) {
        let start = self.start();
        self.blocks.pop();
        for Entry { name, shadows, .. } in self.entries.drain(start..).rev() {
            match shadows {
                Some(outer) => self.visible.insert(name, outer),
                None => self.visible.remove(name),
            };
        }
    }

    /// The depth of the innermost block. The program's is 0.
    pub(super) fn level(&self) -> usize {
        self.blocks.len() - 1
    }

    /// The name and the meaning of the innermost block's declaration at `position`.
    pub(super) fn declared(&self, position: usize) -> (&'a str, Meaning) {
        let entry = &self.entries[self.start() + position];
        (entry.name, entry.meaning)
    }

    /// What `name` means, if `pick` takes it. Otherwise an error says that it is not `wanted`.
    pub(super) fn look_up<T>(
        &mut self,
        name: &str,
        span: Span,
        wanted: &str,
        pick: impl Fn(Meaning) -> Option<T>,
    ) -> Option<T> {
        let Some(&index) = self.visible.get(name) else {
            return self.error(format!("`{name}` is not declared"), span);
        };
        let Entry { meaning, progress, .. } = self.entries[index];
        match pick(meaning) {
            None => self.error(format!("`{name}` is {}, not {wanted}", meaning.noun()), span),
            Some(_) if progress == Progress::Resolving => {
                self.error(format!("`{name}` is defined in terms of itself"), span)
            }
            picked => picked,
        }
    }

    pub(super) fn literal(&mut self, digits: &str, span: Span) -> Option<Scalar> {
        Scalar::literal(digits, span).map_err(|error| self.errors.push(error)).ok()
    }

    pub(super) fn error<T>(&mut self, message: String, span: Span) -> Option<T> {
        self.errors.push(EvalError::new(message, span));
        None
    }

    /// Reports a mismatch unless what was `found` has the type `wanted`, or is at fault already.
    pub(super) fn require(&mut self, wanted: Base, found: Option<Base>, span: Span) -> Option<()> {
        match found? {
            found if found == wanted => Some(()),
            found => {
                self.error(format!("type mismatch: expected `{wanted}`, found `{found}`"), span)
            }
        }
    }

    fn start(&self) -> usize {
        self.blocks.last().copied().unwrap_or_default()
    }

    fn enter(&mut self, declaration: &Declaration<'a>, next: &mut Place) {
        let (name, meaning) = match declaration.kind {
            DeclarationKind::Const(name, _) => (name, Meaning::Constant(None)),
            DeclarationKind::Type(name, _) => (name, Meaning::Type(None)),
            DeclarationKind::Var(name, _) => {
                let place = *next;
                next.slot += 1;
                (name, Meaning::Variable(place, None))
            }
            DeclarationKind::Procedure(name, _) => {
                self.last_procedure += 1;
                (name, Meaning::Procedure(self.last_procedure))
            }
            DeclarationKind::Error => return,
        };
        let (span, name) = (name.span, text(name));
        let shadows = self.visible.get(name).copied();
        if shadows.is_some_and(|earlier| earlier >= self.start()) {
            self.error::<()>(format!("`{name}` is declared twice in this block"), span);
        } else {
            self.visible.insert(name, self.entries.len());
        }
        self.entries.push(Entry { name, meaning, progress: Progress::Waiting, shadows });
    }

    /// Resolves a declaration after those that it depends on. Each depends on at most one of its
    /// own kind, so they form a chain, which a loop can follow however long it is.
    fn resolve_chain(&mut self, declarations: &[Declaration<'a>], first: usize) {
        let start = self.start();
        let mut chain = Vec::new();
        let mut next = Some(first);
        while let Some(at) =
            next.filter(|at| self.entries[start + at].progress == Progress::Waiting)
        {
            self.entries[start + at].progress = Progress::Resolving;
            chain.push(at);
            next = self.dependency(&declarations[at]).and_then(|entry| entry.checked_sub(start));
        }
        for at in chain.into_iter().rev() {
            let meaning = self.resolve(&declarations[at], self.entries[start + at].meaning);
            let entry = &mut self.entries[start + at];
            (entry.meaning, entry.progress) = (meaning, Progress::Resolved);
        }
    }

    /// The entry of the constant that a constant is made from, or of the type that a type renames.
    fn dependency(&self, declaration: &Declaration<'a>) -> Option<usize> {
        let (name, is_alike): (_, fn(Meaning) -> bool) = match declaration.kind {
            DeclarationKind::Const(_, constant) => {
                (name_in(constant)?, |meaning| matches!(meaning, Meaning::Constant(_)))
            }
            DeclarationKind::Type(_, &pl0::Type { kind: TypeKind::Named(name), .. }) => {
                (name, |meaning| matches!(meaning, Meaning::Type(_)))
            }
            _ => return None,
        };
        self.visible.get(name).copied().filter(|&entry| is_alike(self.entries[entry].meaning))
    }

    fn resolve(&mut self, declaration: &Declaration<'a>, entered: Meaning) -> Meaning {
        match (declaration.kind, entered) {
            (DeclarationKind::Const(_, constant), _) => Meaning::Constant(self.constant(constant)),
            (DeclarationKind::Type(_, type_), _) => Meaning::Type(self.type_(type_)),
            (DeclarationKind::Var(_, type_name), Meaning::Variable(place, _)) => {
                Meaning::Variable(place, self.named_type(text(type_name), type_name.span))
            }
            _ => entered,
        }
    }

    fn constant(&mut self, constant: &pl0::Constant<'a>) -> Option<Scalar> {
        match constant.kind {
            ConstantKind::Number(digits) => self.literal(digits, constant.span),
            ConstantKind::Named(name) => {
                self.look_up(name, constant.span, "a constant", |meaning| match meaning {
                    Meaning::Constant(value) => Some(value),
                    _ => None,
                })?
            }
            ConstantKind::Negated(operand) => {
                let Scalar { base, value } = self.constant(operand)?;
                self.require(Base::Int, Some(base), operand.span)?;
                Some(Scalar::int(value.wrapping_neg()))
            }
            ConstantKind::Error => None,
        }
    }

    fn type_(&mut self, type_: &pl0::Type<'a>) -> Option<Type> {
        match type_.kind {
            TypeKind::Named(name) => self.named_type(name, type_.span),
            TypeKind::Subrange(low, high) => {
                let (low, high) = (self.constant(low), self.constant(high));
                self.subrange(low?, high?, type_.span).map(Type::Subrange)
            }
            TypeKind::Error => None,
        }
    }

    fn named_type(&mut self, name: &str, span: Span) -> Option<Type> {
        self.look_up(name, span, "a type", |meaning| match meaning {
            Meaning::Type(type_) => Some(type_),
            _ => None,
        })?
    }

    fn subrange(&mut self, low: Scalar, high: Scalar, span: Span) -> Option<Subrange> {
        if low.base != high.base {
            let types = format!("`{}` and `{}`", low.base, high.base);
            self.error(format!("the bounds are of different types, {types}"), span)
        } else if low.value > high.value {
            self.error(format!("the bounds are reversed: {low} is greater than {high}"), span)
        } else {
            Some(Subrange { base: low.base, low: low.value, high: high.value })
        }
    }
}

impl Meaning {
    fn noun(self) -> &'static str {
        match self {
            Self::Constant(_) => "a constant",
            Self::Type(_) => "a type",
            Self::Variable(..) => "a variable",
            Self::Procedure(_) => "a procedure",
        }
    }
}

pub(super) fn text<'a>(name: &Name<'a>) -> &'a str {
    match name.kind {
        NameKind::Identifier(text) => text,
        NameKind::Error => "",
    }
}

/// The name under a constant's signs, if it has one.
fn name_in<'a>(constant: &pl0::Constant<'a>) -> Option<&'a str> {
    match constant.kind {
        ConstantKind::Named(name) => Some(name),
        ConstantKind::Negated(operand) => name_in(operand),
        _ => None,
    }
}
