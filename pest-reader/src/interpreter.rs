//! A pest grammar's verdicts, from pest's own interpreter.
//!
//! The interpreter differs a little from the parser that `pest_derive` writes with its default
//! features. The rules are adjusted until it does not.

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
    ast::{Expr, Rule, RuleType},
    optimizer::{OptimizedExpr, OptimizedRule, optimize},
};
use pest_vm::Vm;
use quartet_grammars::{ErrorKind, GrammarError, NodeKind, Span, SyntaxError, Tree, TreeBuilder};

use crate::{file, outline::SKIPPED, overlay::HELPER};

/// The calls of rules that any input may take, and the further calls for each byte. A PEG can
/// need exponential time; past this we give up rather than seem to hang.
const BASE_CALLS: usize = 1 << 23;
const CALLS_PER_BYTE: usize = 1 << 9;

/// What is called where `POP` or `PEEK` would find the stack empty, and panic. No grammar can have
/// a name with `!`.
const EMPTY_STACK: &str = "PUSH!";

thread_local! {
    static CALLS_LEFT: Cell<usize> = const { Cell::new(0) };
}

/// Parses by a pest grammar as `pest_derive` would, with its default features.
///
/// ```
/// let pest = quartet_pest_reader::Interpreter::new(r#"pair = { a ~ a } a = { "a" }"#)?;
/// assert!(pest.rules().eq(["pair", "a"]));
/// assert_eq!(pest.parse("pair", "aa")?.to_string(), "(pair (a a) (a a))");
/// assert_eq!(pest.parse("pair", "ab").unwrap_err().at, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Interpreter {
    machine: Vm,
    rules: Vec<String>,
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter").field("rules", &self.rules).finish_non_exhaustive()
    }
}

impl Interpreter {
    /// Reads a grammar. This fails if pest refuses it, or if it is too big.
    pub fn new(text: &str) -> Result<Self, GrammarError> {
        file::with_rules(text, &[], |rules, _| Ok(Self::of_rules(rules)))
    }

    pub(crate) fn of_rules(written: Vec<Rule>) -> Self {
        let rules: Vec<String> = written.iter().map(|rule| rule.name.clone()).collect();
        let hidden: Vec<&String> = rules.iter().filter(|name| inner_name(name) != **name).collect();
        let plain = |rule: Rule| Rule { expr: without_extras(rule.expr), ..rule };
        let adjusted = |OptimizedRule { name, ty, mut expr }| {
            adjust(&mut expr, &hidden);
            // As `!{ … }`, these two would leave no pair.
            let is_skipped = ty == RuleType::NonAtomic && SKIPPED.contains(&name.as_str());
            let ty = if is_skipped { RuleType::Normal } else { ty };
            OptimizedRule { name: inner_name(&name), ty, expr }
        };
        let optimized = optimize(written.into_iter().map(plain).collect());
        let optimized = optimized.into_iter().map(adjusted).collect();
        Self { machine: Vm::new_with_listener(optimized, Box::new(on_call)), rules }
    }

    /// The names of the grammar's rules, in order.
    pub fn rules(&self) -> impl Iterator<Item = &str> + Clone {
        self.rules.iter().map(String::as_str)
    }

    /// Matches `rule` at the start of `source`, and gives a branch for each of pest's pairs.
    ///
    /// The error is [`ErrorKind::TooAmbiguous`] if that takes very long, as a PEG can. An input on
    /// which pest would panic, by a `POP` with nothing pushed, is rejected at that place.
    ///
    /// # Panics
    ///
    /// If `rule` is none of [`rules`](Self::rules).
    pub fn parse(&self, rule: &str, source: &str) -> Result<Tree, SyntaxError> {
        CALLS_LEFT.set(BASE_CALLS.saturating_add(CALLS_PER_BYTE.saturating_mul(source.len())));
        let parse = || match self.machine.parse(&inner_name(rule), source) {
            Ok(pairs) => Ok(tree(rule, pairs, source)),
            Err(error) => Err(syntax_error(error)),
        };
        catch_unwind(parse).unwrap_or_else(|payload| match payload.downcast() {
            Ok(error) => Err(*error),
            Err(panic) => resume_unwind(panic),
        })
    }
}

/// pest's own limit on calls is one for the whole process, so a parse is ended by unwinding.
fn on_call(rule: String, position: &pest::Position<'_>) -> bool {
    let error = match CALLS_LEFT.get() {
        0 => SyntaxError::new(ErrorKind::TooAmbiguous, position.pos()),
        _ if rule == EMPTY_STACK => {
            SyntaxError::new(ErrorKind::Unexpected, position.pos()).expecting(["<an earlier PUSH>"])
        }
        left => {
            CALLS_LEFT.set(left - 1);
            return false;
        }
    };
    resume_unwind(Box::new(error))
}

/// `grammar-extras` is on so that tags can be read, but it also stops `x+` from skipping white
/// space after a lone `x`. Without it, `x+` is just `x{1,}`.
fn without_extras(expr: Expr) -> Expr {
    expr.map_top_down(|mut expr| {
        while let Expr::NodeTag(inner, _) = expr {
            expr = *inner;
        }
        if let Expr::RepOnce(body) = expr { Expr::RepMin(body, 1) } else { expr }
    })
}

/// The interpreter would prefer its own rule to a grammar's of the same name.
fn inner_name(rule: &str) -> String {
    let is_built_in = rule == "NEWLINE" || rule.starts_with("ASCII");
    format!("{rule}{}", if is_built_in { "!" } else { "" })
}

fn shown(rule: &str) -> &str {
    rule.trim_end_matches('!')
}

/// Calls the `hidden` rules by their inner names, and looks at the stack before it is read.
fn adjust(expr: &mut OptimizedExpr, hidden: &[&String]) {
    use OptimizedExpr::*;
    match expr {
        Ident(name) if hidden.contains(&&*name) => *name = inner_name(name),
        Ident(name) if name == "POP" || name == "PEEK" => {
            let call = |name: &str| Box::new(Ident(name.into()));
            *expr = Choice(Seq(NegPred(call("DROP")).into(), call(EMPTY_STACK)).into(), call(name));
        }
        Seq(one, other) | Choice(one, other) => {
            [one, other].into_iter().for_each(|part| adjust(part, hidden))
        }
        PosPred(inner)
        | NegPred(inner)
        | Opt(inner)
        | Rep(inner)
        | RepOnce(inner)
        | Push(inner)
        | NodeTag(inner, _)
        | RestoreOnErr(inner) => adjust(inner, hidden),
        Ident(_) | Str(_) | Insens(_) | Range(..) | PeekSlice(..) | Skip(_) | PushLiteral(_) => {}
    }
}

/// A branch for each pair. One without inner pairs has its text as a leaf.
fn tree(start: &str, pairs: Pairs<'_, &str>, source: &str) -> Tree {
    let mut tree = TreeBuilder::default();
    // A silent start rule gives no pair of its own.
    if pairs.len() != 1 || pairs.peek().is_some_and(|only| shown(only.as_rule()) != start) {
        let end = pairs.clone().next_back().map_or(0, |last| last.as_span().end());
        tree.open(start, Span::new(0, end));
    }
    let mut stack = vec![pairs];
    while let Some(siblings) = stack.last_mut() {
        let Some(pair) = siblings.next() else {
            stack.pop();
            tree.close();
            continue;
        };
        if pair.as_rule().starts_with(HELPER) {
            continue;
        }
        let span = Span::new(pair.as_span().start(), pair.as_span().end());
        tree.open(shown(pair.as_rule()), span);
        let inner = pair.into_inner();
        let has_inner = inner.clone().any(|inner| !inner.as_rule().starts_with(HELPER));
        match (has_inner, &source[span.range()]) {
            (false, "") => tree.node(NodeKind::Empty, "ε", span),
            (false, text) => tree.node(NodeKind::Leaf, text, span),
            _ => {}
        }
        stack.push(inner);
    }
    tree.finish()
}

/// The place and the rules are pest's, and need not be the first place that no sentence allows.
fn syntax_error(error: Error<&str>) -> SyntaxError {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            let name = |rule| match rule {
                "EOI" => "<end>".into(),
                _ if rule.starts_with(HELPER) => "<pattern>".into(),
                _ => format!("<{}>", shown(rule)),
            };
            SyntaxError::new(ErrorKind::Unexpected, at).expecting(positives.into_iter().map(name))
        }
        // pest stops by itself when the stack is nearly full.
        ErrorVariant::CustomError { .. } => SyntaxError::new(ErrorKind::TooDeep, at),
    }
}
