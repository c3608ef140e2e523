//! Source code in the book.

use quartet_codegen::Listing;
use quartet_parsers::study::{self, Topic};

use crate::{
    text::escape::xml,
    views::{
        highlight::{Class, Line, Syntax},
        show::{Comparison, PRELIMINARIES, TOKENS, layout},
    },
};

/// About the characters that fit in one of two panels on a wide screen.
const PANEL_WIDTH: usize = 74;

/// Highlighted code. A line knows its indent and where best to break, for when it has to wrap.
pub(crate) fn highlighted(syntax: Syntax, code: &str) -> String {
    let line = |mut line: Line| {
        let mut tail = String::new();
        if line.width() > PANEL_WIDTH {
            let rest = Line(line.0.split_off(layout::best_break(&line, PANEL_WIDTH)));
            let (spaces, rest) = rest.0.split_at(rest.indent());
            line.0.extend(spaces);
            tail = format!("<span class=\"tail\">{}</span>", coloured(&Line(rest.to_vec())));
        }
        format!("<span style=\"--indent:{}\">{}{tail}\n</span>", line.indent(), coloured(&line))
    };
    let lines: String = syntax.highlight(code).into_iter().map(line).collect();
    format!("<pre class=\"code\"><code>{lines}</code></pre>")
}

fn coloured(line: &Line) -> String {
    let run = |(text, class): (String, Class)| match class {
        Class::Plain => xml(text).to_string().replace('(', "(<wbr>").replace(").", ")<wbr>."),
        _ => format!(r#"<span class="{}">{}</span>"#, class.name(), xml(text)),
    };
    line.runs().map(run).collect::<String>().replace("(<wbr>)", "()")
}

/// Code that stands alone in the text.
pub(crate) fn plain(syntax: Syntax, code: &str) -> String {
    format!("<figure class=\"listing\">{}</figure>\n", highlighted(syntax, code))
}

/// Code under the name of its file.
pub(crate) fn captioned(file: &str, syntax: Syntax, code: &str) -> String {
    let code = highlighted(syntax, code);
    format!("<figure class=\"listing\"><figcaption>{}</figcaption>{code}</figure>\n", xml(file))
}

/// The rules, or the items of a kit, that have these names; or the name that is not there.
pub(crate) fn excerpt<'n>(file: &str, names: &[&'n str]) -> Result<String, &'n str> {
    let code = |&name: &&'n str| {
        let mut listings = study::listings().iter().filter(|listing| listing.file == file);
        let found = listings.find_map(|listing| match listing.topic {
            Topic::Rule(production) if production.starts_with(&format!("{name} =")) => {
                Some(format!("/// `{production}`\n{}", listing.code))
            }
            Topic::Item(item) if item == name => Some(listing.code.to_owned()),
            Topic::Tokens if name == TOKENS => Some(listing.code.to_owned()),
            _ => None,
        });
        found.ok_or(name)
    };
    let code = names.iter().map(code).collect::<Result<Vec<_>, _>>()?.join("\n\n");
    Ok(captioned(file, Syntax::of_file(file), &code))
}

/// Each under a heading that the railroad diagrams link to.
pub(crate) fn every_rule(comparisons: &[Comparison]) -> String {
    let section = |comparison: &Comparison| {
        let name = xml(&comparison.name);
        let is_rule =
            comparison.name != TOKENS && !PRELIMINARIES.contains(&comparison.name.as_str());
        let title = if is_rule { name.to_string() } else { format!("The {name}") };
        format!("<h3 id=\"rule-{name}\">{title}</h3>\n{}", four_ways(comparison))
    };
    comparisons.iter().map(section).collect()
}

pub(crate) fn four_ways(comparison: &Comparison) -> String {
    let mut html = highlighted(Syntax::Ebnf, &comparison.definition);
    for version in &comparison.versions {
        let engine = &version.engine;
        // Code that several share takes the colour of the first.
        let class = engine.split([',', ' ']).next().unwrap_or_default();
        html += &format!("\n<div class=\"version {class}\">");
        for (index, listing) in version.listings.iter().enumerate() {
            let name =
                if index == 0 { format!("<strong>{engine}</strong> ") } else { String::new() };
            html += &format!("<p>{name}<small>{}</small></p>", listing.file);
            html += &highlighted(listing.syntax, &listing.code);
        }
        html += "</div>";
    }
    format!("<div class=\"four-ways\">{html}</div>\n")
}

/// A rule as `quartet new` writes it in the four engines.
pub(crate) fn generated(listing: &Listing) -> String {
    let mut html = highlighted(Syntax::Ebnf, &listing.production);
    for (engine, syntax, code) in [
        ("hand", Syntax::Rust, &listing.hand),
        ("nom", Syntax::Rust, &listing.nom),
        ("chumsky", Syntax::Rust, &listing.chumsky),
        ("pest", Syntax::Pest, &listing.pest),
    ] {
        // The production stands above all four.
        let lines: Vec<&str> = code.lines().skip_while(|line| line.starts_with("///")).collect();
        let code = highlighted(syntax, &lines.join("\n"));
        html += &format!(
            "\n<div class=\"version {engine}\"><p><strong>{engine}</strong></p>{code}</div>"
        );
    }
    format!("<div class=\"four-ways\">{html}</div>\n")
}
