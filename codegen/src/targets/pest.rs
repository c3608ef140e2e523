//! The parser in pest: a grammar, and the code that turns its pairs into the tree.

use quartet_grammars::{END, parts::CharSet};

use super::token_doc;
use crate::{
    plan::{Item, NamedToken, Names, Plan, Rule},
    rust::{
        layout::{Code, TAB, WIDTH, filled, spaces, width},
        sets::{is_negated, standard},
        template::fill,
        text::{character, doc, string},
    },
    tokens::{Peg, Spelling},
};

const GRAMMAR: &str = include_str!("../templates/grammar.pest.in");
const TEMPLATE: &str = include_str!("../templates/pest.rs.in");

/// A set with more ranges than this gets a rule of its own.
const MOST_INLINE_RANGES: usize = 4;

pub(crate) fn rule(plan: &Plan, rule: &Rule) -> String {
    Writer::new(plan).rule(rule)
}

/// The grammar file and the Rust file.
pub(crate) fn files(plan: &Plan) -> (String, String) {
    let mut writer = Writer::new(plan);
    let rules: Vec<String> = plan.used_rules().map(|rule| writer.rule(rule)).collect();
    let needed = plan.tokens[END + 1..].iter().filter(|named| named.is_needed);
    let tokens: String = needed.map(|named| writer.token(named)).collect();
    let sets: String = writer.sets.iter().map(|(name, chars)| set_rule(name, chars)).collect();
    let parts = [
        ("start", plan.rules[0].function.as_str()),
        ("rules", &rules.join("\n")),
        ("tokens", &tokens.trim_start().replace("\n\n\n", "\n\n")),
        ("sets", &sets),
    ];
    let flags = [("NESTS", writer.nests), ("READS", writer.reads)];
    let flags: Vec<&str> = flags.iter().filter(|flag| flag.1).map(|flag| flag.0).collect();
    (fill(GRAMMAR, &parts, &flags), fill(TEMPLATE, &[("roles", &writer.roles)], &flags))
}

/// An expression, and how tightly it binds.
enum Term {
    Unit(String),
    Sequence(Vec<String>),
    Choice(Vec<String>),
}

struct Writer<'p> {
    plan: &'p Plan,
    names: Names,
    /// The arms of `role`, one for each rule that has been written.
    roles: String,
    sets: Vec<(String, CharSet)>,
    nests: bool,
    reads: bool,
}

impl<'p> Writer<'p> {
    fn new(plan: &'p Plan) -> Self {
        let names = plan.names.clone();
        Self { plan, names, roles: String::new(), sets: Vec::new(), nests: false, reads: false }
    }

    fn rule(&mut self, rule: &Rule) -> String {
        self.role(&rule.function, Code::call("Role::Rule", [Code::Atom(string(&rule.name))]));
        let mut levels = String::new();
        let body = self.item(&rule.body, &rule.function, &mut levels);
        doc(&rule.production) + &definition(&rule.function, "", body) + &levels
    }

    /// What is nested gets a rule of its own in `levels`, so that its pairs can be counted.
    fn item(&mut self, item: &Item, rule: &str, levels: &mut String) -> Term {
        let mut parts: Vec<Term> =
            item.parts().iter().map(|p| self.item(p, rule, levels)).collect();
        match item {
            Item::Token(token) => self.peg(&Peg::Token(*token)),
            Item::Rule(called) => Term::Unit(self.plan.rules[*called].function.clone()),
            Item::Sequence(_) => Term::sequence(parts),
            Item::Choice(_) => Term::choice(parts),
            Item::Repeat { min, max, .. } => parts.remove(0).repeated(*min, *max),
            // With `?`, each outer rule would try a faulty `else` part again.
            Item::Dangling(body) => {
                let first = self.plan.start(body).tokens.into_iter().map(Peg::Token);
                Term::choice(vec![parts.remove(0), self.peg(&Peg::none_of(first.collect()))])
            }
            Item::Nested(_) => {
                let name = self.names.claim(&format!("inside_{rule}"), "rule");
                *levels += &definition(&name, "", parts.remove(0));
                self.role(&name, Code::atom("Role::Level"));
                self.nests = true;
                Term::Unit(name)
            }
        }
    }

    fn token(&mut self, named: &NamedToken) -> String {
        let (modifier, role) = match named.token.spelling {
            Spelling::Skipped { .. } | Spelling::Reserved | Spelling::Part => {
                ("_", Code::atom("Role::Other"))
            }
            _ => ("@", Code::call("Role::Token", [Code::Atom(string(&named.token.label))])),
        };
        self.reads |= modifier == "@";
        self.role(name(named), role);
        let rule = definition(name(named), modifier, self.peg(&named.token.peg));
        match token_doc(named) {
            doc if doc.is_empty() => rule,
            doc => format!("\n{doc}{rule}\n"),
        }
    }

    fn role(&mut self, rule: &str, role: Code) {
        self.roles += &role.as_arm(&format!("Rule::{rule}"));
    }

    fn peg(&mut self, peg: &Peg) -> Term {
        let mut parts: Vec<Term> = peg.parts().iter().map(|part| self.peg(part)).collect();
        match peg {
            Peg::Text(text) => Term::Unit(string(text)),
            Peg::AnyCase(text) => Term::Unit(format!("^{}", string(text))),
            Peg::Set(chars) if chars.is_all() => Term::Unit("ANY".into()),
            Peg::Set(chars) if is_negated(chars) => Term::Sequence(vec![
                format!("!{}", self.set(chars.complement()).unit()),
                "ANY".into(),
            ]),
            Peg::Set(chars) => self.set(chars.clone()),
            Peg::End => Term::Unit("!ANY".into()),
            Peg::Token(token) => Term::Unit(name(&self.plan.tokens[*token]).into()),
            Peg::Sequence(_) => Term::sequence(parts),
            Peg::Choice(_) => Term::choice(parts),
            Peg::Repeat { min, max, .. } => parts.remove(0).repeated(*min, *max),
            Peg::Ahead(_) => Term::Unit(format!("&{}", parts.remove(0).unit())),
            Peg::Not(_) => Term::Unit(format!("!{}", parts.remove(0).unit())),
        }
    }

    fn set(&mut self, chars: CharSet) -> Term {
        let is_word = chars == CharSet::word();
        if let Some((_, builtin)) = standard(&chars) {
            return Term::Unit(builtin.into());
        } else if chars.ranges().len() <= MOST_INLINE_RANGES && !is_word {
            return ranges(&chars);
        } else if let Some((name, _)) = self.sets.iter().find(|(_, known)| *known == chars) {
            return Term::Unit(name.clone());
        }
        let name = self.names.claim(if is_word { "word_character" } else { "" }, "set");
        self.role(&name, Code::atom("Role::Other"));
        self.sets.push((name.clone(), chars));
        Term::Unit(name)
    }
}

impl Term {
    fn sequence(parts: Vec<Self>) -> Self {
        let items = parts.into_iter().flat_map(|part| match part {
            Self::Sequence(items) => items,
            _ => vec![part.unit()],
        });
        let items: Vec<String> = items.collect();
        if items.is_empty() { Self::Unit("\"\"".into()) } else { Self::Sequence(items) }
    }

    fn choice(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::Choice(parts.iter().map(Self::text).collect()),
        }
    }

    fn repeated(self, min: usize, max: Option<usize>) -> Self {
        let postfix = match (min, max) {
            (0, Some(1)) => "?".into(),
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if max == min => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min}, {max}}}"),
        };
        Self::Unit(self.unit() + &postfix)
    }

    fn text(&self) -> String {
        match self {
            Self::Unit(text) => text.clone(),
            Self::Sequence(items) => items.join(" ~ "),
            Self::Choice(alternatives) => alternatives.join(" | "),
        }
    }

    fn unit(&self) -> String {
        if let Self::Unit(text) = self { text.clone() } else { format!("({})", self.text()) }
    }
}

fn name(named: &NamedToken) -> &str {
    match named.token.spelling {
        Spelling::Skipped { .. } => "WHITESPACE",
        _ => &named.function,
    }
}

fn ranges(chars: &CharSet) -> Term {
    let one = |c: char| Term::Unit(string(&c.to_string()));
    let ranges = chars.ranges().iter().copied().flat_map(|(low, high)| {
        match u32::from(high) - u32::from(low) {
            0 => vec![one(low)],
            1 => vec![one(low), one(high)],
            _ => vec![Term::Unit(format!("{}..{}", character(low), character(high)))],
        }
    });
    Term::choice(ranges.collect())
}

fn set_rule(name: &str, chars: &CharSet) -> String {
    match *chars == CharSet::word() {
        true => format!("{name} = _{{ ASCII_ALPHANUMERIC | \"_\" }}\n"),
        false => definition(name, "_", ranges(chars)),
    }
}

fn definition(name: &str, modifier: &str, body: Term) -> String {
    let line = format!("{name} = {modifier}{{ {} }}\n", body.text());
    let (operator, parts) = match body {
        Term::Sequence(items) if width(&line) > WIDTH => ('~', items),
        Term::Choice(alternatives) if width(&line) > WIDTH => ('|', alternatives),
        _ => return line,
    };
    let part = |(index, part)| format!("{} {part}", if index == 0 { ' ' } else { operator });
    let lines = filled(parts.iter().enumerate().map(part), WIDTH - TAB);
    let lines: String = lines.iter().map(|line| format!("{}{line}\n", spaces(TAB - 2))).collect();
    format!("{name} = {modifier}{{\n{lines}}}\n")
}
