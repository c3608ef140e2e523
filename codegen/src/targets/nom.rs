//! The parser in nom.

use quartet_grammars::END;

use super::{is_inline, is_one_node, token_doc, tokens_with_functions};
use crate::{
    plan::{Item, NamedToken, Plan, Rule},
    rust::{
        layout::Code,
        sets::Sets,
        template::{fill, words},
        text::{doc, string},
    },
    tokens::Peg,
};

const TEMPLATE: &str = include_str!("../templates/nom.rs.in");

/// The longest tuples that `Children` and `alt` take.
const MOST_ITEMS: usize = 8;
const MOST_ALTERNATIVES: usize = 21;

const IMPORTS: [(&str, &str); 6] = [
    ("branch", "alt"),
    ("bytes::complete", "tag take take_while take_while_m_n take_while1"),
    ("character::complete", "anychar satisfy"),
    ("combinator", "cut eof map not opt peek recognize success verify"),
    ("multi", "many_m_n many0 many0_count many1 many1_count"),
    ("sequence", "delimited terminated"),
];

pub(crate) fn rule(plan: &Plan, rule: &Rule) -> String {
    Writer { plan, sets: Sets::default() }.rule(rule)
}

pub(crate) fn file(plan: &Plan) -> String {
    let mut writer = Writer { plan, sets: Sets::default() };
    let mut functions: Vec<String> = plan.used_rules().map(|rule| writer.rule(rule)).collect();
    functions.extend(tokens_with_functions(plan).map(|named| writer.token(named)));
    functions.extend(writer.sets.functions());
    let with_imports = |imports: &str| {
        let skipped = plan.skipped().map(|named| named.function.as_str());
        let parts = [
            ("imports", imports),
            ("start", &plan.rules[0].function),
            ("functions", &functions.join("\n")),
            ("skipped", skipped.unwrap_or_default()),
        ];
        fill(TEMPLATE, &parts, skipped.map(|_| "SKIPS").as_slice())
    };
    let used = words(&with_imports(""));
    let import = |(module, names): &(&str, &str)| match names
        .split(' ')
        .filter(|&name| used.contains(name))
        .collect::<Vec<_>>()[..]
    {
        [] => String::new(),
        [name] => format!("    {module}::{name},\n"),
        ref names => format!("    {module}::{{{}}},\n", names.join(", ")),
    };
    with_imports(&IMPORTS.iter().map(import).collect::<String>())
}

struct Writer<'p> {
    plan: &'p Plan,
    sets: Sets,
}

impl Writer<'_> {
    fn rule(&mut self, rule: &Rule) -> String {
        let arguments =
            [Code::atom("input"), Code::Atom(string(&rule.name)), self.item(&rule.body)];
        format!(
            "{}fn {}(input: &str) -> Parsed<'_, Node<'_>> {{\n{}\n}}\n",
            doc(&rule.production),
            rule.function,
            Code::call("rule", arguments).as_body(),
        )
    }

    fn item(&mut self, item: &Item) -> Code {
        match item {
            Item::Token(END) => Code::call("map", [Code::atom("eof"), Code::atom("|_| ()")]),
            Item::Token(token) => Code::call("token", [self.text(&Peg::Token(*token))]),
            Item::Rule(rule) => Code::atom(&self.plan.rules[*rule].function),
            Item::Sequence(items) => self.sequence(items),
            Item::Choice(alternatives) => {
                let as_list = |code| Code::call("map", [code, Code::atom("nodes")]);
                let codes = alternatives.iter().map(|alternative| self.item(alternative));
                alt(if is_one_node(item) { codes.collect() } else { codes.map(as_list).collect() })
            }
            Item::Repeat { body, min, max } => repeat(self.item(body), *min, *max, ""),
            Item::Dangling(body) => Code::call("opt", [self.item(body)]),
            Item::Nested(body) => Code::call("nested", [self.item(body)]),
        }
    }

    /// Once a token has been read, no other alternative can be right, so the rest is under `cut`.
    fn sequence(&mut self, items: &[Item]) -> Code {
        let mut codes: Vec<Code> = items.iter().map(|item| self.item(item)).collect();
        let is_sure = |item: &Item| !self.plan.start(item).is_nullable;
        if let Some(first) = items.iter().position(is_sure)
            && items[first + 1..].iter().any(is_sure)
        {
            let rest = codes.split_off(first + 1);
            codes.push(Code::call("cut", [tuple(rest)]));
        }
        tuple(codes)
    }

    fn token(&mut self, named: &NamedToken) -> String {
        format!(
            "{}fn {}(input: &str) -> Parsed<'_, &str> {{\n{}\n}}\n",
            token_doc(named),
            named.function,
            self.text(&named.token.peg).method("parse", [Code::atom("input")]).as_body(),
        )
    }

    /// A parser that gives the text that it matched.
    fn text(&mut self, peg: &Peg) -> Code {
        let gives_text = match peg {
            Peg::Token(token) if is_inline(&self.plan.tokens[*token]) => {
                return self.text(&self.plan.tokens[*token].token.peg);
            }
            Peg::Text(_) | Peg::AnyCase(_) | Peg::End | Peg::Token(_) | Peg::Choice(_) => true,
            Peg::Repeat { body, .. } => body.as_set().is_some(),
            _ => peg.as_keyword().is_some(),
        };
        if gives_text { self.peg(peg) } else { Code::call("recognize", [self.peg(peg)]) }
    }

    fn peg(&mut self, peg: &Peg) -> Code {
        let of_text = |function, text: &str| Code::call(function, [Code::Atom(string(text))]);
        match (peg, peg.as_keyword()) {
            (_, Some(Peg::Text(word))) => of_text("keyword", word),
            (_, Some(Peg::AnyCase(word))) => of_text("keyword_any_case", word),
            (Peg::Text(text), _) => of_text("tag", text),
            (Peg::AnyCase(text), _) => of_text("any_case", text),
            (Peg::Set(chars), _) if chars.is_all() => Code::atom("anychar"),
            (Peg::Set(chars), _) => Code::call("satisfy", [self.sets.predicate(chars, false)]),
            (Peg::End, _) => Code::atom("eof"),
            (&Peg::Token(token), _) => match &self.plan.tokens[token] {
                named if is_inline(named) => self.peg(&named.token.peg),
                named => Code::atom(&named.function),
            },
            (Peg::Sequence(parts), _) => tuple(parts.iter().map(|part| self.peg(part)).collect()),
            (Peg::Choice(parts), _) => alt(parts.iter().map(|part| self.text(part)).collect()),
            (&Peg::Repeat { ref body, min, max }, _) => self.repeated(body, min, max),
            (Peg::Ahead(body), _) => Code::call("peek", [self.peg(body)]),
            (Peg::Not(body), _) => Code::call("not", [self.peg(body)]),
        }
    }

    fn repeated(&mut self, body: &Peg, min: usize, max: Option<usize>) -> Code {
        let Some(chars) = body.as_set() else { return repeat(self.peg(body), min, max, "_count") };
        let fits = self.sets.predicate(&chars, false);
        match (min, max) {
            (0, None) => Code::call("take_while", [fits]),
            (1, None) => Code::call("take_while1", [fits]),
            _ => Code::call("take_while_m_n", [Code::atom(min), most(max), fits]),
        }
    }
}

fn repeat(body: Code, min: usize, max: Option<usize>, suffix: &str) -> Code {
    match (min, max) {
        (0, Some(1)) => Code::call("opt", [body]),
        (0 | 1, None) => Code::call(&format!("many{min}{suffix}"), [body]),
        _ => Code::call("many_m_n", [Code::atom(min), most(max), body]),
    }
}

fn most(max: Option<usize>) -> Code {
    max.map_or(Code::atom("usize::MAX"), Code::atom)
}

fn tuple(mut codes: Vec<Code>) -> Code {
    match codes.len() {
        0 => Code::atom("success(())"),
        1 => codes.remove(0),
        _ => Code::grouped(codes, MOST_ITEMS, &Code::tuple),
    }
}

fn alt(codes: Vec<Code>) -> Code {
    Code::grouped(codes, MOST_ALTERNATIVES, &|codes| Code::call("alt", [Code::tuple(codes)]))
}
