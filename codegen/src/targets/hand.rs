//! The parser by hand: an `if` for a choice or an option, and a `while` for a repetition.

use std::collections::BTreeSet;

use super::lexer;
use crate::{
    plan::{Item, Plan, Rule},
    rust::{
        layout::{Code, TAB, WIDTH, spaces, width},
        template::fill,
        text::{doc, string},
    },
};

const TEMPLATE: &str = include_str!("../templates/hand.rs.in");

/// What a line needs beside its set of tokens, such as `} else if p.eat_any(` and `) {`.
const AROUND_A_SET: usize = 26;

pub(crate) fn rule(plan: &Plan, rule: &Rule) -> String {
    let mut writer = Writer { plan, rule, constants: Vec::new() };
    let statements = writer.statements(&rule.body, 2);
    let name = string(&rule.name);
    let body = closure(&format!("p.rule({name}, "), statements, "", 1).join("\n");
    let constants = writer.constants.iter().enumerate().map(|(index, tokens)| {
        let left = format!("const {}: &[Token] =", writer.constant(index));
        format!("\n{}\n", writer.list(tokens).assigned_to(&left))
    });
    let (doc, function) = (doc(&rule.production), &rule.function);
    format!(
        "{doc}fn {function}(p: &mut Parser) -> Parsed {{\n{body}\n}}\n{}",
        String::from_iter(constants)
    )
}

pub(crate) fn file(plan: &Plan) -> String {
    let rules: Vec<String> = plan.used_rules().map(|one| rule(plan, one)).collect();
    let lexer = lexer::parts(plan);
    let mut parts = vec![("start", plan.rules[0].function.as_str())];
    let rules = rules.join("\n");
    parts.push(("rules", &rules));
    parts.extend(plan.skipped().map(|named| ("skipped", named.variant.as_str())));
    parts.extend(lexer.iter().map(|(name, text)| (*name, text.as_str())));
    let flags = [
        if plan.grammar.is_over_characters() { "CHARACTERS" } else { "TOKENS" },
        if plan.skipped().is_some() { "SKIPS" } else { "" },
    ];
    fill(TEMPLATE, &parts, &flags)
}

enum Statement {
    /// A call that can fail, without its `?;`.
    Try(String),
    /// Each branch has the conditions that must all hold; the last has none if it is an `else`.
    If(Vec<(Vec<String>, Vec<Statement>)>),
    /// A loop: its first line, without the brace, and its body.
    Loop(String, Vec<Statement>),
    Nested(Vec<Statement>),
    Other(String),
}

struct Writer<'p> {
    plan: &'p Plan,
    rule: &'p Rule,
    /// The sets of tokens that are too long for the line that tests them.
    constants: Vec<BTreeSet<usize>>,
}

impl Writer<'_> {
    /// `depth` is the most levels by which the statements will be indented.
    fn statements(&mut self, item: &Item, depth: usize) -> Vec<Statement> {
        if let Some(tokens) = one_token(item) {
            return vec![Statement::Try(self.ask("expect", &tokens, depth))];
        }
        let statement = match item {
            Item::Token(_) | Item::Sequence(_) => {
                return item.parts().iter().flat_map(|item| self.statements(item, depth)).collect();
            }
            Item::Rule(rule) => Statement::Try(format!("{}(p)", self.plan.rules[*rule].function)),
            Item::Choice(alternatives) => return self.choice(alternatives, false, depth),
            Item::Repeat { body, min: 0, max: Some(1) } | Item::Dangling(body) => {
                let is_choice = matches!(**body, Item::Choice(_));
                return self.choice(
                    if is_choice { body.parts() } else { item.parts() },
                    true,
                    depth,
                );
            }
            Item::Repeat { body, min, max } => self.repeat(body, *min, *max, depth),
            Item::Nested(body) => match **body {
                Item::Rule(rule) => {
                    Statement::Try(format!("p.nested({})", self.plan.rules[rule].function))
                }
                _ => Statement::Nested(self.statements(body, depth + 1)),
            },
        };
        vec![statement]
    }

    /// The last alternative needs no test: if it cannot start either, it reports the error.
    fn choice(&mut self, alternatives: &[Item], is_optional: bool, depth: usize) -> Vec<Statement> {
        let mut alternatives = merged(alternatives);
        // A lone token would leave its branch empty, so it goes last, or before an empty match.
        let rank = |one: &Item| (self.plan.start(one).is_nullable, one_token(one).is_some());
        alternatives.sort_by_key(rank);
        let last = alternatives.pop().expect("a choice has alternatives");
        let lone =
            alternatives.pop_if(|one| one_token(one).is_some()).and_then(|one| one_token(&one));
        let mut branches: Vec<_> = alternatives.iter().map(|one| self.branch(one, depth)).collect();
        let inner = depth + usize::from(!branches.is_empty());
        match (lone, one_token(&last)) {
            (Some(tokens), _) => {
                let absent = format!("!{}", self.ask("eat", &tokens, depth));
                branches.push((vec![absent], self.statements(&last, depth + 1)));
            }
            (_, Some(tokens)) if is_optional => {
                let eat = Statement::Other(self.ask("eat", &tokens, inner) + ";");
                if branches.is_empty() {
                    return vec![eat];
                }
                branches.push((Vec::new(), vec![eat]));
            }
            _ if is_optional => branches.push(self.branch(&last, depth)),
            _ if branches.is_empty() => return self.statements(&last, depth),
            _ => branches.push((Vec::new(), self.statements(&last, depth + 1))),
        }
        vec![Statement::If(collapsed(branches))]
    }

    /// The test that enters an item, and what is then left to do.
    fn branch(&mut self, item: &Item, depth: usize) -> (Vec<String>, Vec<Statement>) {
        let (test, rest) = match one_token(&item.items()[0]) {
            Some(tokens) => (self.ask("eat", &tokens, depth), &item.items()[1..]),
            None => (self.at(item, depth), item.items()),
        };
        (vec![test], rest.iter().flat_map(|item| self.statements(item, depth + 1)).collect())
    }

    fn repeat(&mut self, body: &Item, min: usize, max: Option<usize>, depth: usize) -> Statement {
        if (min, max) == (0, None) {
            let (test, rest) = self.branch(body, depth);
            return Statement::Loop(format!("while {}", test[0]), rest);
        }
        let mut round = self.statements(body, depth + 1);
        if max == Some(min) {
            return Statement::Loop(format!("for _ in 0..{min}"), round);
        }
        let (mut tests, mut at) = (vec![format!("!{}", self.at(body, depth + 1))], 0);
        let head = match (min, max) {
            (0, Some(max)) => format!("for _ in 0..{max}"),
            (1, None) => {
                at = round.len();
                "loop".to_owned()
            }
            _ => {
                tests.insert(0, format!("round >= {min}"));
                format!(
                    "for round in 0..{}",
                    max.map_or("usize::MAX".into(), |max| max.to_string())
                )
            }
        };
        round.insert(at, Statement::If(vec![(tests, vec![Statement::Other("break;".into())])]));
        Statement::Loop(head, round)
    }

    fn at(&mut self, item: &Item, depth: usize) -> String {
        format!("p.at({})", self.set(&self.plan.start(item).tokens, depth))
    }

    /// A call of `eat` or `expect`.
    fn ask(&mut self, method: &str, tokens: &BTreeSet<usize>, depth: usize) -> String {
        match tokens.first() {
            Some(&only) if tokens.len() == 1 => {
                format!("p.{method}(Token::{})", self.plan.tokens[only].variant)
            }
            _ => format!("p.{method}_any({})", self.set(tokens, depth)),
        }
    }

    fn set(&mut self, tokens: &BTreeSet<usize>, depth: usize) -> String {
        let list = self.list(tokens).flat();
        if depth * TAB + AROUND_A_SET + width(&list) <= WIDTH {
            return list;
        }
        let index = self.constants.iter().position(|known| known == tokens).unwrap_or_else(|| {
            self.constants.push(tokens.clone());
            self.constants.len() - 1
        });
        self.constant(index)
    }

    fn list(&self, tokens: &BTreeSet<usize>) -> Code {
        let variant =
            |&token: &usize| Code::Atom(format!("Token::{}", self.plan.tokens[token].variant));
        Code::slice(tokens.iter().map(variant))
    }

    fn constant(&self, index: usize) -> String {
        format!("{}_TOKENS_{}", self.rule.function.to_uppercase(), index + 1)
    }
}

/// The tokens of an item that reads exactly one.
fn one_token(item: &Item) -> Option<BTreeSet<usize>> {
    match item {
        Item::Token(token) => Some([*token].into()),
        Item::Choice(all) => {
            all.iter().try_fold(BTreeSet::new(), |tokens, one| Some(&tokens | &one_token(one)?))
        }
        _ => None,
    }
}

/// `a X | b X` as `( a | b ) X`, and `a X | X` as `[ a ] X`, since two branches of an `if` should
/// not be the same.
fn merged(alternatives: &[Item]) -> Vec<Item> {
    let mut merged: Vec<Item> = Vec::new();
    for alternative in alternatives {
        let (first, rest) = alternative.items().split_first().expect("no alternative is empty");
        let is_like = |other: &&mut Item| {
            let other = other.items();
            one_token(first).and(one_token(&other[0])).is_some() && other[1..] == *rest
        };
        match merged.iter_mut().find(is_like) {
            Some(like) => {
                let either = Item::choice([like.items()[0].clone(), first.clone()]);
                *like = Item::sequence(either.into_iter().chain(rest.to_vec()));
            }
            None => merged.push(alternative.clone()),
        }
    }
    let is_tail = |long: &Item, short: &Item| {
        one_token(&long.items()[0]).is_some() && long.items()[1..] == *short.items()
    };
    while let Some((long, short)) = (merged.iter().enumerate())
        .find_map(|(at, long)| Some((at, merged.iter().position(|short| is_tail(long, short))?)))
    {
        let option = merged[long].items()[0].clone().repeated(0, Some(1));
        merged[long] = Item::sequence([option, merged[short].clone()]);
        merged.remove(short);
    }
    merged
}

/// Joins an `if` that is alone in the last branch to the `if` around it.
fn collapsed(
    mut branches: Vec<(Vec<String>, Vec<Statement>)>,
) -> Vec<(Vec<String>, Vec<Statement>)> {
    if let Some((tests, body)) = branches.last_mut()
        && let [Statement::If(inner)] = &mut body[..]
        && (tests.is_empty() || inner.len() == 1)
    {
        let mut inner = std::mem::take(inner);
        inner[0].0.splice(0..0, tests.drain(..));
        branches.pop();
        branches.extend(inner);
    }
    branches
}

fn lines(statements: Vec<Statement>, depth: usize) -> Vec<String> {
    let (margin, mut all) = (spaces(depth * TAB), Vec::new());
    for statement in statements {
        match statement {
            Statement::Try(call) => all.push(format!("{margin}{call}?;")),
            Statement::Other(line) => all.push(format!("{margin}{line}")),
            Statement::Nested(body) => all.extend(closure("p.nested(", body, "?;", depth)),
            Statement::Loop(head, body) if body.is_empty() => {
                all.push(format!("{margin}{head} {{}}"))
            }
            Statement::Loop(head, body) => {
                all.push(format!("{margin}{head} {{"));
                all.extend(lines(body, depth + 1));
                all.push(format!("{margin}}}"));
            }
            Statement::If(branches) => {
                for (index, (tests, body)) in branches.into_iter().enumerate() {
                    let start = format!("{margin}{}", if index == 0 { "" } else { "} else " });
                    let line = format!("{start}if {} {{", tests.join(" && "));
                    let broken = tests.join(&format!("\n{margin}    && "));
                    all.push(match tests.len() {
                        0 => format!("{start}{{"),
                        _ if width(&line) <= WIDTH => line,
                        _ if width(&line) <= WIDTH + 2 => {
                            format!("{}\n{margin}{{", &line[..line.len() - 2])
                        }
                        _ => format!("{start}if {broken}\n{margin}{{"),
                    });
                    all.extend(lines(body, depth + 1));
                }
                all.push(format!("{margin}}}"));
            }
        }
    }
    all
}

/// A call that starts with `open`, whose last argument is a closure that does `body`.
fn closure(open: &str, body: Vec<Statement>, after: &str, depth: usize) -> Vec<String> {
    let margin = spaces(depth * TAB);
    let short = match &body[..] {
        [] => Some("|_| Ok(())".to_owned()),
        [Statement::Try(call)] => {
            Some(call.strip_suffix("(p)").map_or(format!("|p| {call}"), String::from))
        }
        _ => None,
    };
    let line = short.map(|short| format!("{margin}{open}{short}){after}"));
    if let Some(line) = line.filter(|line| width(line) <= WIDTH || body.is_empty()) {
        return vec![line];
    }
    let (first, last) = (format!("{margin}{open}|p| {{"), format!("{margin}}}){after}"));
    [vec![first], lines(body, depth + 1), vec![format!("{margin}    Ok(())"), last]].concat()
}
