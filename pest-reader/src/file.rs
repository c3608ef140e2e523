//! A pest grammar's rules, as pest's own reader finds them.

use std::collections::HashMap;

use pest::{
    error::{Error, InputLocation},
    iterators::{Pair, Pairs},
};
use pest_meta::{
    ast::{Expr, Rule},
    parser::{self, Rule as Part},
};
use quartet_grammars::{GrammarError, Span, reader_parts::too_many};

pub(crate) type Result<T> = std::result::Result<T, GrammarError>;

/// The most terms of one rule, with its counts spelled out. pest recurses once for each.
const MOST_TERMS: usize = 2000;

/// The same for all rules together, as pest's optimizer does spell them out.
const MOST_TERMS_IN_ALL: usize = 500_000;

/// A stack on which pest can follow so many terms, even in a debug build.
const STACK_BYTES: usize = 64 << 20;

/// A rule that takes the place of the file's rule of the same name, if there is one.
pub(crate) struct Addition {
    pub(crate) name: String,
    /// Such as `@`. If there is none, it keeps that of the rule that it replaces.
    pub(crate) modifier: &'static str,
    pub(crate) body: String,
    /// Where to put an error in it.
    pub(crate) span: Span,
}

/// Reads a file, and hands `work` its rules and the places of their names. A rule that the file
/// does not have has an empty place.
pub(crate) fn with_rules<T: Send>(
    text: &str,
    additions: &[Addition],
    work: impl FnOnce(Vec<Rule>, &[Span]) -> Result<T> + Send,
) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let failure = |why: &str| refusal(why, Span::default());
        let reader = thread.spawn_scoped(scope, || {
            added_to(text, additions).and_then(|(rules, spans)| work(rules, &spans))
        });
        reader
            .map_err(|error| failure(&error.to_string()))?
            .join()
            .map_err(|_| failure("it panics"))?
    })
}

fn added_to(text: &str, additions: &[Addition]) -> Result<(Vec<Rule>, Vec<Span>)> {
    // pest takes a byte-order mark for a fault, and three spaces keep every offset.
    let text = &text.strip_prefix('\u{feff}').map_or(text.into(), |rest| format!("   {rest}"));
    // Its comments end only at LF.
    let text = &if text.contains('\n') { text.clone() } else { text.replace('\r', "\n") };
    check_comments(text)?;
    if additions.is_empty() {
        return rules(text);
    }
    // A rule that is replaced turns into spaces, which keeps every offset.
    let (mut whole, mut replaced) = (text.clone(), HashMap::new());
    for rule in syntax(text)?.filter(|pair| pair.as_rule() == Part::grammar_rule) {
        if let [name, _, modifier, ..] = &Vec::from_iter(rule.clone().into_inner())[..]
            && additions.iter().any(|addition| addition.name == name.as_str())
        {
            whole.replace_range(span_of(&rule).range(), &" ".repeat(rule.as_str().len()));
            replaced.insert(name.as_str(), (span_of(name), modifier.as_str().trim_matches('{')));
        }
    }
    let mut starts = Vec::new();
    for Addition { name, modifier, body, .. } in additions {
        let kept = replaced.get(name.as_str()).filter(|_| modifier.is_empty());
        starts.push(whole.len());
        whole += &format!("\n{name} = {}{{ {body} }}", kept.map_or(*modifier, |old| old.1));
    }
    let (rules, spans) = rules(&whole).map_err(|error| {
        match starts.iter().rposition(|&start| start < error.span.start()) {
            Some(index) => GrammarError::new(error.message, additions[index].span),
            None => error,
        }
    })?;
    let placed = |(rule, span): (Rule, Span)| match replaced.get(rule.name.as_str()) {
        Some(&(old, _)) => (rule, old),
        None => (rule, if span.start() < text.len() { span } else { Span::default() }),
    };
    let mut rules = Vec::from_iter(rules.into_iter().zip(spans).map(placed));
    rules.sort_by_key(|(_, span)| (span.is_empty(), span.start()));
    Ok(rules.into_iter().unzip())
}

fn syntax(text: &str) -> Result<Pairs<'_, Part>> {
    parser::parse(Part::grammar_rules, text).map_err(|error| located(vec![error]))
}

fn rules(text: &str) -> Result<(Vec<Rule>, Vec<Span>)> {
    let pairs = syntax(text)?;
    let mut spans = HashMap::new();
    for rule in pairs.clone().filter(|pair| pair.as_rule() == Part::grammar_rule) {
        let Some(name) = rule.clone().into_inner().find(|part| part.as_rule() == Part::identifier)
        else {
            continue;
        };
        let mut parts = rule.into_inner().flatten();
        if parts.clone().filter(|part| part.as_rule() == Part::term).count() > MOST_TERMS {
            return Err(too_many(MOST_TERMS, "terms in a rule", span_of(&name)));
        }
        parts.try_for_each(check_part)?;
        spans.insert(name.as_str(), span_of(&name));
    }
    pest_meta::validator::validate_pairs(pairs.clone()).map_err(located)?;
    let rules = parser::consume_rules(pairs).map_err(located)?;
    let spans: Vec<Span> = rules.iter().map(|rule| spans[rule.name.as_str()]).collect();
    let mut in_all = 0;
    for (Rule { expr, .. }, &span) in rules.iter().zip(&spans) {
        if terms(expr, 1) > MOST_TERMS {
            return Err(too_many(MOST_TERMS, "terms in a rule", span));
        }
        in_all = terms(expr, 2).saturating_add(in_all);
        if in_all > MOST_TERMS_IN_ALL {
            return Err(too_many(MOST_TERMS_IN_ALL, "terms", span));
        }
    }
    Ok((rules, spans))
}

/// Refuses what pest's syntax allows, but its reader then panics on.
fn check_part(part: Pair<'_, Part>) -> Result<()> {
    let mut inner = part.clone().into_inner();
    let (place, fault) = match part.as_rule() {
        Part::term | Part::_push => {
            let first = inner.find(|one| one.as_rule() == Part::expression);
            let first = first.and_then(|expression| expression.into_inner().next());
            let bar = first.filter(|first| first.as_rule() == Part::choice_operator);
            (bar, "only a rule's first alternative can have a `|` before it")
        }
        Part::integer => {
            (part.as_str().parse::<i32>().is_err().then_some(part), "this number is too large")
        }
        Part::inner_str | Part::inner_chr => {
            let is_character = |escape: &str| {
                let digits = escape.split('}').next().unwrap_or_default();
                u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).is_some()
            };
            let is_sound =
                part.as_str().replace(r"\\", "_").split(r"\u{").skip(1).all(is_character);
            ((!is_sound).then_some(part), r"a `\u{…}` here stands for no character")
        }
        Part::insensitive_string => {
            let is_apart = part.as_str().split('"').next().is_some_and(|gap| gap.contains('\\'));
            (is_apart.then_some(part), "`^` must stand straight before its string")
        }
        _ => return Ok(()),
    };
    place.map_or(Ok(()), |place| Err(refusal(fault, span_of(&place))))
}

fn span_of(pair: &Pair<'_, Part>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}

/// pest's reader takes twice as long for each `/*` that is never closed.
fn check_comments(text: &str) -> Result<()> {
    const MOST_UNCLOSED: usize = 16;
    let (mut open, mut at) = (0_usize, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        open = (open + usize::from(pair == b"/*")).saturating_sub((pair == b"*/").into());
        if open > MOST_UNCLOSED {
            return Err(too_many(
                MOST_UNCLOSED,
                "comments inside one another",
                Span::new(at, at + 2),
            ));
        }
        at += if pair == b"/*" || pair == b"*/" { 2 } else { 1 };
    }
    Ok(())
}

pub(crate) fn parts(expr: &Expr) -> Vec<&Expr> {
    use Expr::*;
    match expr {
        Seq(one, other) | Choice(one, other) => vec![one, other],
        PosPred(inner)
        | NegPred(inner)
        | Opt(inner)
        | Rep(inner)
        | RepOnce(inner)
        | RepExact(inner, _)
        | RepMin(inner, _)
        | RepMax(inner, _)
        | RepMinMax(inner, ..)
        | Push(inner)
        | NodeTag(inner, _) => vec![inner],
        Str(_) | Insens(_) | Range(..) | Ident(_) | PeekSlice(..) | Skip(_) | PushLiteral(_) => {
            Vec::new()
        }
    }
}

/// `x+` becomes `x ~ x*`. That takes twice the room but hardly more stack, so the caller says how
/// many times to count it.
fn terms(expr: &Expr, for_plus: usize) -> usize {
    let copies = match *expr {
        Expr::RepExact(_, most) | Expr::RepMax(_, most) | Expr::RepMinMax(_, _, most) => {
            most as usize
        }
        Expr::RepMin(_, fewest) => fewest as usize + 1,
        Expr::RepOnce(_) => for_plus,
        _ => 1,
    };
    let inside = parts(expr).into_iter().map(|part| terms(part, for_plus));
    inside.fold(0, usize::saturating_add).max(1).saturating_mul(copies)
}

fn located(errors: Vec<Error<Part>>) -> GrammarError {
    let Some(error) = errors.into_iter().next() else {
        return refusal("it gives no reason", Span::default());
    };
    let span = match error.location {
        InputLocation::Pos(at) => Span::empty(at),
        InputLocation::Span((start, end)) => Span::new(start, end),
    };
    let error = error.renamed_rules(parser::rename_meta_rule);
    refusal(&error.variant.message(), span)
}

fn refusal(why: &str, span: Span) -> GrammarError {
    GrammarError::new(format!("pest cannot use this grammar: {why}"), span)
}
