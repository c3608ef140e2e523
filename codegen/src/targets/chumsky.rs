//! The parser in chumsky.

use std::collections::HashMap;

use quartet_grammars::END;

use super::{is_inline, is_one_node, token_doc, tokens_with_functions};
use crate::{
    plan::{Item, NamedToken, Plan, Rule},
    rust::{
        layout::Code,
        sets::Sets,
        template::fill,
        text::{doc, string},
    },
    tokens::{Peg, Spelling},
};

const TEMPLATE: &str = include_str!("../templates/chumsky.rs.in");

/// Each `then` makes a type one level deeper, and `choice` takes no longer tuple.
const MOST_ITEMS: usize = 12;
const MOST_ALTERNATIVES: usize = 26;

/// The time that rustc takes to check a closure grows with about the cube of the size of its type.
/// Unboxed, a rule of a hundred symbols takes minutes.
const MOST_UNBOXED_SYMBOLS: usize = 12;

/// A token's type is a part of the type of every rule that reads it, and of every token that
/// yields to it.
const MOST_UNBOXED_COMBINATORS: usize = 30;

pub(crate) fn rule(plan: &Plan, rule: &Rule) -> String {
    Writer::new(plan).rule(rule)
}

pub(crate) fn file(plan: &Plan) -> String {
    let mut writer = Writer::new(plan);
    let mut functions: Vec<String> = plan.used_rules().map(|rule| writer.rule(rule)).collect();
    functions.extend(tokens_with_functions(plan).map(|named| writer.token(named)));
    functions.extend(writer.sets.functions());
    let skipped = plan.skipped().map(|named| named.function.as_str());
    let parts = [
        ("start", plan.rules[0].function.as_str()),
        ("functions", &functions.join("\n")),
        ("skipped", skipped.unwrap_or_default()),
    ];
    fill(TEMPLATE, &parts, skipped.map(|_| "SKIPS").as_slice())
}

struct Writer<'p> {
    plan: &'p Plan,
    sets: Sets,
    token_sizes: HashMap<usize, usize>,
}

impl<'p> Writer<'p> {
    fn new(plan: &'p Plan) -> Self {
        Self { plan, sets: Sets::default(), token_sizes: HashMap::new() }
    }

    fn rule(&mut self, rule: &Rule) -> String {
        let body = match rule.body {
            Item::Token(END) => Code::atom("end"),
            _ if rule.body == Item::EMPTY => Code::atom("empty"),
            _ if rule.body.symbols() > MOST_UNBOXED_SYMBOLS => {
                Code::closure("||", self.item(&rule.body).method("boxed", []))
            }
            _ => Code::closure("||", self.item(&rule.body)),
        };
        format!(
            "{}fn {}<'a>(rules: &Rules<'a>) -> Rule<'a> {{\n{}\n}}\n",
            doc(&rule.production),
            rule.function,
            Code::call("rule", [Code::atom("rules"), Code::Atom(string(&rule.name)), body])
                .as_body(),
        )
    }

    fn item(&mut self, item: &Item) -> Code {
        let as_list = |code: Code| code.method("map", [Code::atom("nodes")]);
        match item {
            Item::Token(END) => Code::call("end", []),
            Item::Token(token) => Code::call("token", [self.peg(&Peg::Token(*token))]),
            Item::Rule(rule) => Code::call(&self.plan.rules[*rule].function, [Code::atom("rules")]),
            Item::Sequence(items) => sequence(items.iter().map(|item| self.item(item)).collect()),
            Item::Choice(alternatives) => {
                let codes = alternatives.iter().map(|alternative| self.item(alternative));
                choice(if is_one_node(item) {
                    codes.collect()
                } else {
                    codes.map(as_list).collect()
                })
            }
            Item::Repeat { body, min: 0, max: Some(1) } => self.item(body).method("or_not", []),
            Item::Repeat { body, min, max } => {
                repeat(self.item(body), *min, *max).method("collect::<Vec<_>>", [])
            }
            // With `or_not`, each outer rule would try a faulty `else` part again.
            Item::Dangling(body) => {
                let first = self.plan.start(body).tokens.into_iter().map(Peg::Token);
                let absent = self.peg(&Peg::none_of(first.collect()));
                choice(vec![as_list(self.item(body)), as_list(absent)])
            }
            Item::Nested(body) => Code::call("nested", [self.item(body)]),
        }
    }

    fn token(&mut self, named: &NamedToken) -> String {
        let label = match named.token.spelling {
            Spelling::Literal { .. } => format!("'{}'", named.token.label),
            Spelling::Skipped { .. } => "blank".to_owned(),
            _ => named.token.bare_label().to_owned(),
        };
        let mut parser =
            self.text(&named.token.peg).method("labelled", [Code::Atom(string(&label))]);
        if self.combinators(&named.token.peg) > MOST_UNBOXED_COMBINATORS {
            parser = parser.method("boxed", []);
        }
        format!(
            "{}fn {}<'a>() -> impl Parses<'a, &'a str> {{\n{}\n}}\n",
            token_doc(named),
            named.function,
            parser.as_body(),
        )
    }

    /// The size of an expression's type, in which a boxed token counts as one.
    fn combinators(&mut self, peg: &Peg) -> usize {
        let &Peg::Token(token) = peg else {
            return 1 + peg.parts().iter().map(|part| self.combinators(part)).sum::<usize>();
        };
        if !self.token_sizes.contains_key(&token) {
            let size = self.combinators(&self.plan.tokens[token].token.peg);
            self.token_sizes.insert(token, if size > MOST_UNBOXED_COMBINATORS { 1 } else { size });
        }
        self.token_sizes[&token]
    }

    /// A parser that gives a `&str`, as all alternatives of a choice must have one type.
    fn text(&mut self, peg: &Peg) -> Code {
        match peg {
            Peg::Token(token) if is_inline(&self.plan.tokens[*token]) => {
                self.text(&self.plan.tokens[*token].token.peg)
            }
            Peg::Text(_) | Peg::AnyCase(_) | Peg::Token(_) | Peg::Choice(_) => self.peg(peg),
            _ if peg.as_keyword().is_some() => self.peg(peg),
            _ => self.peg(peg).method("to_slice", []),
        }
    }

    fn peg(&mut self, peg: &Peg) -> Code {
        let of_text = |function, text: &str| Code::call(function, [Code::Atom(string(text))]);
        match (peg, peg.as_keyword()) {
            (_, Some(Peg::Text(word))) => of_text("keyword", word),
            (_, Some(Peg::AnyCase(word))) => of_text("keyword_any_case", word),
            (Peg::Text(text), _) => of_text("just", text),
            (Peg::AnyCase(text), _) => of_text("any_case", text),
            (Peg::Set(chars), _) if chars.is_all() => Code::call("any", []),
            (Peg::Set(chars), _) => {
                Code::call("any", []).method("filter", [self.sets.predicate(chars, true)])
            }
            (Peg::End, _) => Code::call("end", []),
            (&Peg::Token(token), _) => match &self.plan.tokens[token] {
                named if is_inline(named) => self.peg(&named.token.peg),
                named => Code::call(&named.function, []),
            },
            (Peg::Sequence(parts), _) => {
                sequence(parts.iter().map(|part| self.peg(part)).collect())
            }
            (Peg::Choice(parts), _) => choice(parts.iter().map(|part| self.text(part)).collect()),
            (Peg::Repeat { body, min: 0, max: Some(1) }, _) => self.peg(body).method("or_not", []),
            (Peg::Repeat { body, min, max }, _) => repeat(self.peg(body), *min, *max),
            (Peg::Ahead(body), _) => self.peg(body).method("rewind", []),
            (Peg::Not(body), _) => self.peg(body).method("not", []),
        }
    }
}

fn repeat(body: Code, min: usize, max: Option<usize>) -> Code {
    let bounds = match max {
        Some(max) if max == min => vec![("exactly", max)],
        _ => [("at_least", min), ("at_most", max.unwrap_or(0))].to_vec(),
    };
    let bounds = bounds.into_iter().filter(|&(_, count)| count > 0);
    bounds.fold(body.method("repeated", []), |code, (name, count)| {
        code.method(name, [Code::atom(count)])
    })
}

fn sequence(codes: Vec<Code>) -> Code {
    Code::grouped(codes, MOST_ITEMS, &|codes| {
        let joined = codes.into_iter().reduce(|first, next| first.method("then", [next]));
        joined.unwrap_or(Code::call("empty", []))
    })
}

fn choice(codes: Vec<Code>) -> Code {
    Code::grouped(codes, MOST_ALTERNATIVES, &|codes| Code::call("choice", [Code::tuple(codes)]))
}
