//! Describes an ANTLR lexer by literals and patterns, for reports and for making inputs, and says
//! what that description leaves out.

use std::sync::Arc;

use super::{file::Rule, lexer::Lexicon};
use crate::{
    Warning,
    automata::{
        characters::CharSet,
        nfa::Nfa,
        pattern::{Pattern, Recursion},
        rules::{Effect, Gives, ModeChange},
        shadowed,
    },
    model::grammar::NOTHING,
    read::{builder::Builder, cursor::Result},
};

/// What the parser can get from the lexer.
pub(super) struct Token<'r> {
    pub(super) name: &'r str,
    pub(super) terminal: usize,
    /// If it can never match, why not.
    pub(super) shadowed_by: Option<String>,
}

/// One alternative of a rule that is no fragment.
struct Way<'l> {
    mode: usize,
    rule: usize,
    pattern: &'l Pattern,
    effect: &'l Effect,
}

type Test<'t> = dyn Fn(&Way<'_>) -> bool + 't;

/// Gives the grammar its terminals and its lexer.
pub(super) fn declare<'r>(lexicon: &Lexicon<'r>, builder: &mut Builder) -> Result<Vec<Token<'r>>> {
    let ways = ways(lexicon);
    let mut shadows = vec![None; lexicon.kinds.len()];
    for shadow in shadowed::find(&lexicon.rules, &Nfa::new(&lexicon.rules)?) {
        shadows[shadow.terminal] = Some(shadow.cause(|rule| shown(&lexicon.written[rule])));
    }
    let mut givers: Vec<Vec<&Way<'_>>> = lexicon.kinds.iter().map(|_| Vec::new()).collect();
    ways.iter()
        .for_each(|way| way.effect.terminal().into_iter().for_each(|kind| givers[kind].push(way)));
    let mores: Vec<&Way<'_>> = ways.iter().filter(|way| way.effect.gives == Gives::More).collect();
    let mut tokens = Vec::new();
    for ((&name, givers), shadowed_by) in lexicon.kinds.iter().zip(givers).zip(shadows) {
        let rule = &lexicon.written[givers[0].rule];
        let is_plain = givers.len() == 1 && rule.any_case.is_none() && shadowed_by.is_none();
        let codes = rule
            .literal()
            .filter(|_| is_plain && begun_by(&mores, givers[0].mode) == Pattern::EMPTY);
        let text: Option<String> =
            codes.and_then(|codes| codes.iter().map(|&code| char::from_u32(code)).collect());
        // A literal that looks like the name of a class goes by its rule's name.
        let is_free =
            |text: &String| builder.known_literal(text).is_none() && !looks_like_class(text);
        let terminal = match text.filter(is_free) {
            Some(text) => builder.literal(&text, rule.span)?,
            None if shadowed_by.is_some() => builder.declare_class(name, NOTHING, rule.span)?,
            None => builder.declare_class(name, &regex(&givers, &mores, lexicon), rule.span)?,
        };
        tokens.push(Token { name, terminal, shadowed_by });
    }
    let skipped: Vec<&Way<'_>> =
        ways.iter().filter(|way| way.effect.gives == Gives::Skipped).collect();
    let span = skipped.first().map(|way| lexicon.written[way.rule].span).unwrap_or_default();
    builder.skip(&regex(&skipped, &mores, lexicon), span)?;
    builder.run_together();
    builder.grammar.caveats = caveats(&ways, lexicon, &tokens);
    let mut rules = lexicon.rules.clone();
    for (_, effect) in rules.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        if let Gives::Terminal(kind) = &mut effect.gives {
            *kind = tokens[*kind].terminal;
        }
    }
    builder.grammar.token_rules = Some(Arc::new(rules));
    Ok(tokens)
}

/// A rule that was made for a literal has no name in the file.
fn shown(rule: &Rule) -> String {
    match rule.literal().filter(|_| rule.name.starts_with("T__")) {
        Some(codes) => {
            let text = codes.iter().filter_map(|&code| char::from_u32(code));
            format!("the literal `{}`", String::from_iter(text))
        }
        None => rule.name.clone(),
    }
}

fn looks_like_class(text: &str) -> bool {
    text.strip_prefix('<')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && rest.ends_with('>'))
}

fn ways<'l>(lexicon: &'l Lexicon<'_>) -> Vec<Way<'l>> {
    let mut ways = Vec::new();
    for (mode, rules) in lexicon.rules.modes.iter().enumerate() {
        for &rule in rules {
            let alternatives = lexicon.rules.rules[rule].alternatives.iter();
            ways.extend(alternatives.map(|(pattern, effect)| Way { mode, rule, pattern, effect }));
        }
    }
    ways
}

/// What `more` can put before a match in `mode`: a match that enters the mode, then any that stay.
fn begun_by(mores: &[&Way<'_>], mode: usize) -> Pattern {
    let any = |wanted: &Test<'_>| -> Vec<Pattern> {
        mores.iter().filter(|way| wanted(way)).map(|way| way.pattern.clone()).collect()
    };
    let enters = [ModeChange::Set(mode), ModeChange::Push(mode)];
    let entering =
        any(&|way| way.effect.mode_changes.last().is_some_and(|last| enters.contains(last)));
    let staying = any(&|way| way.mode == mode && way.effect.mode_changes.is_empty());
    let parts = [(entering, 1, Some(1)), (staying, 0, None)]
        .into_iter()
        .filter(|(ways, ..)| !ways.is_empty());
    Pattern::all_of(
        parts.map(|(ways, min, max)| Pattern::one_of(ways).repeated(min, max)).collect(),
    )
}

fn regex(ways: &[&Way<'_>], mores: &[&Way<'_>], lexicon: &Lexicon<'_>) -> String {
    let whole =
        |way: &&Way<'_>| Pattern::all_of(vec![begun_by(mores, way.mode), way.pattern.clone()]);
    let inlined =
        ways.iter().map(whole).filter_map(|way| way.inlined(&lexicon.bodies, Recursion::Cut));
    Pattern::one_of(inlined.collect()).to_string()
}

/// The first place of each thing that literals and patterns cannot say.
fn caveats(ways: &[Way<'_>], lexicon: &Lexicon<'_>, tokens: &[Token<'_>]) -> Vec<Warning> {
    let name = |way: &Way<'_>| lexicon.written[way.rule].name.as_str();
    // For each rule, what the patterns after it can start with. Those win over skipped text in ours.
    let mut later = vec![CharSet::default(); lexicon.written.len() + 1];
    for (index, rule) in lexicon.written.iter().enumerate().rev() {
        let mut given =
            lexicon.rules.rules[index].alternatives.iter().filter_map(|way| way.1.terminal());
        let competes =
            rule.literal().is_none() && given.any(|kind| tokens[kind].shadowed_by.is_none());
        later[index] = CharSet::union(
            competes.then_some(&lexicon.firsts[index]).into_iter().chain([&later[index + 1]]),
        );
    }
    let tests: [(&str, &Test<'_>); _] = [
        ("changes the lexer's mode", &|way| !way.effect.mode_changes.is_empty()),
        ("is for another mode of the lexer", &|way| way.mode > 0),
        ("joins its text to the next token", &|way| way.effect.gives == Gives::More),
        ("ends the input", &|way| way.effect.gives == Gives::End),
        ("gives a token of another type", &|way| {
            way.effect.terminal().is_some_and(|kind| lexicon.kinds[kind] != name(way))
        }),
        ("is recursive, or too big for a pattern", &|way| {
            way.pattern.inlined(&lexicon.bodies, Recursion::Refuse).is_none()
        }),
        ("is skipped, and may win over a later token", &|way| {
            way.effect.gives == Gives::Skipped
                && lexicon.firsts[way.rule].meets(&later[way.rule + 1])
        }),
    ];
    let caveat = |(what, test): (&str, &Test<'_>)| {
        let way = ways.iter().find(|way| test(way))?;
        Some(Warning::new(
            format!("the lexer rule {} {what}", name(way)),
            lexicon.written[way.rule].span,
        ))
    };
    tests.into_iter().filter_map(caveat).collect()
}
