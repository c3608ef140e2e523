//! The verdicts of a pest grammar, which pest's own interpreter gives.

use std::{
    cell::Cell,
    fmt,
    panic::{catch_unwind, resume_unwind},
};

use pest::{
    error::{Error, ErrorVariant, InputLocation},
    iterators::Pairs,
};
use pest_meta::{
    ast::RuleType,
    optimizer::{OptimizedExpr, OptimizedRule},
};
use pest_vm::Vm;
use quartet_grammars::{
    ErrorKind, NodeKind, Span, SyntaxError, Tree, TreeBuilder, reader_parts::Judge,
};

/// The interpreter cannot be asked what it has used. This allows four rules to end at each byte.
const MEMORY_PER_BYTE: usize = 500;

/// The calls of rules that any input may take, and the further calls for each byte. A PEG can
/// need exponential time; past this we give up rather than seem to hang.
const BASE_CALLS: usize = 1 << 23;
const CALLS_PER_BYTE: usize = 1 << 9;

/// pest panics if one of these finds its stack empty, so each is called through a rule that fails
/// first. No grammar can have such a rule's name.
const GUARDED: [(&str, &str); 2] = [("POP", "POP!"), ("PEEK", "PEEK!")];

thread_local! {
    static CALLS_LEFT: Cell<usize> = const { Cell::new(0) };
}

pub(crate) struct PestParser {
    machine: Vm,
    start: String,
}

impl fmt::Debug for PestParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PestParser").field("start", &self.start).finish_non_exhaustive()
    }
}

impl PestParser {
    pub(crate) fn new(mut rules: Vec<OptimizedRule>, start: &str) -> Self {
        rules.iter_mut().for_each(|rule| guard(&mut rule.expr));
        let call = |name: &str| Box::new(OptimizedExpr::Ident(name.into()));
        rules.extend(GUARDED.map(|(builtin, guarded)| OptimizedRule {
            name: guarded.into(),
            ty: RuleType::Atomic,
            expr: OptimizedExpr::Seq(OptimizedExpr::PosPred(call("DROP")).into(), call(builtin)),
        }));
        // pest's own limit on calls is one for the whole process, so ours leaves by unwinding.
        let count_call =
            |_: String, position: &pest::Position<'_>| match CALLS_LEFT.get().checked_sub(1) {
                Some(left) => {
                    CALLS_LEFT.set(left);
                    false
                }
                None => resume_unwind(Box::new(position.pos())),
            };
        Self { machine: Vm::new_with_listener(rules, Box::new(count_call)), start: start.into() }
    }

    /// A branch for each pair. One without inner pairs has its text as a leaf.
    fn tree(&self, pairs: Pairs<'_, &str>, source: &str) -> Tree {
        let mut tree = TreeBuilder::default();
        // A silent start rule gives no pair of its own.
        if pairs.len() != 1 || pairs.peek().is_some_and(|only| only.as_rule() != self.start) {
            let end = pairs.clone().next_back().map_or(0, |last| last.as_span().end());
            tree.open(&self.start, Span::new(0, end));
        }
        let mut stack = vec![pairs];
        while let Some(siblings) = stack.last_mut() {
            let Some(pair) = siblings.next() else {
                stack.pop();
                tree.close();
                continue;
            };
            let span = Span::new(pair.as_span().start(), pair.as_span().end());
            tree.open(shown(pair.as_rule()), span);
            let inner = pair.into_inner();
            match (inner.len(), &source[span.range()]) {
                (0, "") => tree.node(NodeKind::Empty, "ε", span),
                (0, text) => tree.node(NodeKind::Leaf, text, span),
                _ => {}
            }
            stack.push(inner);
        }
        tree.finish()
    }
}

impl Judge for PestParser {
    fn parse(&self, source: &str, memory: usize) -> Result<Tree, SyntaxError> {
        if source.len().saturating_mul(MEMORY_PER_BYTE) > memory {
            return Err(SyntaxError::new(ErrorKind::TooLong, 0));
        }
        CALLS_LEFT.set(BASE_CALLS.saturating_add(CALLS_PER_BYTE.saturating_mul(source.len())));
        let parse = || match self.machine.parse(&self.start, source) {
            Ok(pairs) => Ok(self.tree(pairs, source)),
            Err(error) => Err(syntax_error(error)),
        };
        catch_unwind(parse).unwrap_or_else(|payload| match payload.downcast() {
            Ok(at) => Err(SyntaxError::new(ErrorKind::TooAmbiguous, *at)),
            Err(panic) => resume_unwind(panic),
        })
    }
}

fn guard(expr: &mut OptimizedExpr) {
    use OptimizedExpr::*;
    match expr {
        Ident(name) => {
            if let Some((_, guarded)) = GUARDED.iter().find(|(builtin, _)| builtin == name) {
                *name = (*guarded).into();
            }
        }
        Seq(one, other) | Choice(one, other) => {
            [one, other].into_iter().for_each(|part| guard(part))
        }
        PosPred(inner)
        | NegPred(inner)
        | Opt(inner)
        | Rep(inner)
        | RepOnce(inner)
        | Push(inner)
        | NodeTag(inner, _)
        | RestoreOnErr(inner) => guard(inner),
        Str(_) | Insens(_) | Range(..) | PeekSlice(..) | Skip(_) | PushLiteral(_) => {}
    }
}

fn shown(rule: &str) -> &str {
    rule.trim_end_matches('!')
}

/// The place and the rules are pest's, and need not be the first place that no sentence allows.
fn syntax_error(error: Error<&str>) -> SyntaxError {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            let name = |rule| format!("<{}>", if rule == "EOI" { "end" } else { shown(rule) });
            SyntaxError::new(ErrorKind::Unexpected, at).expecting(positives.into_iter().map(name))
        }
        // pest stops by itself when the stack is nearly full.
        ErrorVariant::CustomError { .. } => SyntaxError::new(ErrorKind::TooDeep, at),
    }
}
