//! A grammar in a page: its text, and its railroad diagrams.

use quartet_grammars::{Bnf, Expr, Grammar, Symbol, TerminalKind};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Terminal,
};

use super::code;
use crate::{
    text::{
        Source, counted,
        escape::{self, xml},
    },
    views::{highlight::Syntax, show::TOKENS},
};

/// The most members or ranges that a diagram shows of a set of terminals.
const MOST_OF_A_SET: usize = 8;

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
    let (mut html, bnf) = (String::new(), Bnf::new(grammar));
    for (index, rule) in grammar.rules().iter().enumerate() {
        let whole: Vec<Box<dyn Node>> =
            vec![Box::new(SimpleStart), track(&rule.body, &bnf, links), Box::new(SimpleEnd)];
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

fn track(expr: &Expr, bnf: &Bnf, links: Links) -> Box<dyn Node> {
    let track = |part: &Expr| track(part, bnf, links);
    let tracks = |parts: &[Expr]| parts.iter().map(track).collect();
    let label = |name: &str| escape::line(if name == " " { "\" \"" } else { name }).to_string();
    match expr {
        Expr::Symbol(Symbol::Nonterminal(index)) => {
            let name = &bnf.nonterminals()[*index].name;
            let target = match links {
                Links::ToCode => format!("#rule-{name}"),
                Links::ToDiagrams => format!("#diagram-{index}"),
            };
            Box::new(Link::new(NonTerminal::new(label(name)), target))
        }
        Expr::Symbol(Symbol::Terminal(index)) => {
            let terminal = &bnf.terminals()[*index];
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
        Expr::Counted { max: Some(0), .. } => Box::new(Empty),
        Expr::Counted { min, max, body } => {
            let rounds = match *max {
                Some(max) if max == *min => counted(max, "time"),
                Some(max) => format!("{} to {max} times", min.max(&1)),
                None => format!("{} or more times", min.max(&1)),
            };
            let repeat = Repeat::new(track(body), Comment::new(rounds));
            if *min == 0 { Box::new(Optional::new(repeat)) } else { Box::new(repeat) }
        }
        Expr::AnyOf(terminals) => {
            let names = bnf.terminal_names(terminals.iter().copied());
            let mut labels: Vec<_> =
                names.iter().take(MOST_OF_A_SET).map(|name| label(name)).collect();
            if let more @ 1.. = names.len() - labels.len() {
                labels.push(format!("… or {more} more"));
            }
            Box::new(Choice::new(labels.into_iter().map(Terminal::new).collect()))
        }
        _ => Box::new(Empty),
    }
}
