//! A grammar in a page: its text, its railroad diagrams, its sets and its table.

use quartet_grammars::{Bnf, Expr, Grammar, Sets, Symbol, TerminalKind, TerminalSet};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};

use super::code;
use crate::{
    text::{
        Source,
        escape::{self, xml},
    },
    views::{highlight::Syntax, show::TOKENS},
};

/// The grammar file, less the comment at its top.
pub(crate) fn text(source: &Source) -> String {
    let lines = source.text.lines();
    let lines: Vec<_> = lines.skip_while(|line| line.is_empty() || line.starts_with('#')).collect();
    code::captioned(&format!("{}.ebnf", source.name), Syntax::Ebnf, &lines.join("\n"))
}

/// Where a rule's name in a diagram leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Links {
    /// To its code, further down the chapter.
    ToCode,
    /// To its own diagram.
    ToDiagrams,
}

/// A diagram for each rule.
pub(crate) fn railroads(grammar: &Grammar, links: Links) -> String {
    let mut html = String::new();
    for (index, rule) in grammar.rules().iter().enumerate() {
        let whole: Vec<Box<dyn Node>> =
            vec![Box::new(SimpleStart), track(&rule.body, grammar, links), Box::new(SimpleEnd)];
        let (name, diagram) = (xml(&rule.name), Diagram::new(Sequence::new(whole)));
        html += &match links {
            Links::ToCode => format!("<figure><figcaption><a href=\"#rule-{name}\">{name}</a>"),
            Links::ToDiagrams => format!("<figure id=\"diagram-{index}\"><figcaption>{name}"),
        };
        // Without a size of its own, a picture would stretch to fit.
        html += &format!(
            "</figcaption><div class=\"scroll\" style=\"--width:{}px\">{diagram}</div></figure>\n",
            diagram.width()
        );
    }
    format!("<div class=\"railroads\">{html}</div>\n")
}

fn track(expr: &Expr, grammar: &Grammar, links: Links) -> Box<dyn Node> {
    let track = |part: &Expr| track(part, grammar, links);
    let tracks = |parts: &[Expr]| parts.iter().map(track).collect();
    let label = |name: &str| escape::line(name).to_string();
    match expr {
        Expr::Symbol(Symbol::Nonterminal(index)) => {
            let name = &grammar.rules()[*index].name;
            let target = match links {
                Links::ToCode => format!("#rule-{name}"),
                Links::ToDiagrams => format!("#diagram-{index}"),
            };
            Box::new(Link::new(NonTerminal::new(label(name)), target))
        }
        Expr::Symbol(Symbol::Terminal(index)) => {
            let terminal = &grammar.terminals()[*index];
            let node = Terminal::new(label(&terminal.name));
            match terminal.kind {
                TerminalKind::Pattern(_) if links == Links::ToCode => {
                    Box::new(Link::new(node, format!("#rule-{TOKENS}")))
                }
                _ => Box::new(node),
            }
        }
        Expr::Sequence(items) if !items.is_empty() => Box::new(Sequence::new(tracks(items))),
        Expr::Choice(choices) => Box::new(Choice::new(tracks(choices))),
        Expr::Optional(body) => Box::new(Optional::new(track(body))),
        Expr::ZeroOrMore(body) => Box::new(Optional::new(Repeat::new(track(body), Empty))),
        Expr::OneOrMore(body) => Box::new(Repeat::new(track(body), Empty)),
        _ => Box::new(Empty),
    }
}

/// FIRST and FOLLOW of each nonterminal, with ε in the FIRST of one that can match nothing.
pub(crate) fn sets(bnf: &Bnf, sets: &Sets) -> String {
    let tokens = |set: &TerminalSet| -> String {
        set.names(bnf)
            .iter()
            .map(|name| format!("<code>{}</code> ", xml(escape::line(name))))
            .collect()
    };
    let row = |index| {
        let (first, follow) = (tokens(sets.first(index)), tokens(sets.follow(index)));
        let empty = if sets.is_nullable(index) { "ε" } else { "" };
        format!("<tr>{}<td>{first}{empty}</td><td>{follow}</td></tr>\n", row_heading(bnf, index))
    };
    let rows: String = (0..bnf.nonterminals().len()).map(row).collect();
    format!(
        "<div class=\"scroll sets\"><table><thead><tr><td></td><th>FIRST</th><th>FOLLOW</th></tr></thead>\n\
         <tbody>{rows}</tbody></table></div>\n"
    )
}

/// The numbered productions, and the LL(1) table. A cell that holds two is marked.
pub(crate) fn table(bnf: &Bnf, sets: &Sets) -> String {
    // `<end>` is the first terminal, and reads best as the last column.
    let columns = || (1..bnf.terminals().len()).chain([0]);
    let cell = |row: usize, column| {
        let all = bnf.nonterminals()[row].productions.clone();
        let numbers: Vec<_> = (all.filter(|&index| sets.predict(index).contains(column)))
            .map(|index| {
                format!("<abbr title=\"{}\">{}</abbr>", xml(production(bnf, index)), index + 1)
            })
            .collect();
        let class = if numbers.len() > 1 { " class=\"conflict\"" } else { "" };
        format!("<td{class}>{}</td>", numbers.join(" "))
    };
    let row = |row| {
        let cells: String = columns().map(|column| cell(row, column)).collect();
        format!("<tr>{}{cells}</tr>\n", row_heading(bnf, row))
    };
    let heading =
        |column: usize| format!("<th>{}</th>", xml(escape::line(&bnf.terminals()[column].name)));
    let headings: String = columns().map(heading).collect();
    let rows: String = (0..bnf.nonterminals().len()).map(row).collect();
    format!(
        "<div class=\"ll1\">{}<div class=\"scroll\"><table><thead><tr><td></td>{headings}</tr></thead>\n\
         <tbody>{rows}</tbody></table></div></div>\n",
        productions(bnf)
    )
}

/// The productions, under the numbers that the table knows them by.
pub(crate) fn productions(bnf: &Bnf) -> String {
    let numbered = |index| format!("{:>2}  {}", index + 1, production(bnf, index));
    let lines: Vec<_> = (0..bnf.productions().len()).map(numbered).collect();
    code::plain(Syntax::Ebnf, &lines.join("\n"))
}

fn production(bnf: &Bnf, index: usize) -> String {
    let head = bnf.display_symbol(Symbol::Nonterminal(bnf.productions()[index].head));
    format!("{head} = {}", bnf.display_body(index))
}

fn row_heading(bnf: &Bnf, nonterminal: usize) -> String {
    format!("<th scope=\"row\">{}</th>", xml(&bnf.nonterminals()[nonterminal].name))
}
