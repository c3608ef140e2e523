//! Copies a hand-written parser, or its kit, with calls to `study::probe` put in.
//!
//! The original stays as it is, so it costs nothing and reads as if there were no tracing.

use crate::source::{File, Item};

/// The start of the cursor's method that moves to the next token, and the end of any method.
const ADVANCE: &str = "fn advance(&mut self) {\n";
const METHOD_END: &str = "\n    }\n";

pub(crate) fn copy(file: &File) -> String {
    let items = file.items();
    let rewrite = |item: &Item| if file.is_kit() { item.text.clone() } else { traced(item) };
    let text = items.iter().map(rewrite).collect::<Vec<_>>().join("\n\n");
    if file.is_kit() { with_probe(&text) } else { text.replace("kit::hand", "study::kit::hand") }
}

/// The kit, reporting each token that its cursor moves to.
fn with_probe(kit: &str) -> String {
    let start = kit.find(ADVANCE).expect("the cursor has `advance`");
    let (before, after) = kit.split_at(start + kit[start..].find(METHOD_END).expect("it ends"));
    format!("{before}\ncrate::study::probe::moved_to(self.start, self.end);{after}")
}

/// A function that takes the parser reports its call and its return.
fn traced(item: &Item) -> String {
    let Some(function) = Function::read(item) else { return item.text.clone() };
    let Function { name, head, parameters, returns, body } = function;
    let levels: Vec<_> =
        parameters.split(',').filter_map(|p| p.trim().strip_suffix(": u8")).collect();
    let (before, after) = if let ("binds_tighter", [level, floor]) = (name, &levels[..]) {
        (String::new(), format!("probe::compared({level}, {floor}, result);"))
    } else if parameters.contains(": &mut Parser") {
        let floor = levels.first().map_or("None".to_owned(), |level| format!("Some({level})"));
        let value =
            if returns.starts_with("Parsed<") { "result.as_ref().ok()" } else { "Some(&result)" };
        (
            format!("probe::called({name:?}, {floor});"),
            format!("probe::returned({value}.map(|value| value.small_tree()));"),
        )
    } else {
        return item.text.clone();
    };
    format!(
        "{head}{{
            use crate::study::probe::{{self, NotANode}};
            {before}
            let result = (|| -> {returns} {{\n{body})();
            {after}
            result
        }}"
    )
}

struct Function<'t> {
    name: &'t str,
    /// All that is before the body.
    head: &'t str,
    parameters: &'t str,
    returns: &'t str,
    /// From after the opening brace to the closing one.
    body: &'t str,
}

impl<'t> Function<'t> {
    fn read(item: &'t Item) -> Option<Self> {
        let ("fn", name) = item.kind_and_name() else { return None };
        let start = item.text.find(item.heading())?;
        let brace = start + item.text[start..].find("{\n")?;
        let signature = item.text[start..brace].split("\nwhere").next()?;
        let (_, signature) = signature.split_once("fn ")?.1.split_once('(')?;
        let (parameters, returns) = signature.split_at(closing_parenthesis(signature)?);
        let returns = returns.strip_prefix(") -> ").unwrap_or("()");
        let (head, body) = (&item.text[..brace], &item.text[brace + 1..]);
        Some(Self { name, head, parameters, returns, body })
    }
}

fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })
}
