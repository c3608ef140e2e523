//! `--let`: values that are given to variables from outside.

use std::collections::HashSet;

use quartet_parsers::{
    Arena, Engine, Value,
    pl0::{self, BlockKind, DeclarationKind, NameKind},
};

use super::lang::Lang;
use crate::{
    system::status::Result,
    text::{Message, Source, nearest},
};

/// A variable's name, and its first value.
pub(crate) type Binding = (String, Value);

/// Makes sure that no value is dropped in silence. `pl0` declares its variables, so another name
/// is an error. Elsewhere one set of values may be meant for many inputs, and it is a warning.
pub(crate) fn check(
    bindings: &[Binding],
    source: &Source,
    lang: &Lang,
    engine: Engine,
) -> Result<()> {
    if bindings.is_empty() {
        return Ok(());
    }
    if lang.name() == "pl0" {
        return check_declared(bindings, source, engine);
    }
    let reference = lang.reference()?;
    let terminals = reference.grammar().terminals();
    let mut unused: HashSet<&str> = bindings.iter().map(|(name, _)| name.as_str()).collect();
    for token in reference.lexer().tokens(&source.text) {
        if token.terminal().is_some_and(|terminal| terminals[terminal].name == "<identifier>") {
            unused.remove(&source.text[token.span.range()]);
        }
    }
    for (name, _) in bindings.iter().filter(|(name, _)| unused.contains(name.as_str())) {
        let input = &source.name;
        Message::warning(format!("`--let` sets `{name}`, but {input} has no such variable"))
            .report();
    }
    Ok(())
}

fn check_declared(bindings: &[Binding], source: &Source, engine: Engine) -> Result<()> {
    let arena = Arena::new();
    // A syntax error is for the evaluation to report.
    let program = pl0::parse(engine, &arena, &source.text).map(|program| program.kind);
    let Ok(BlockKind::Block(declarations, _)) = program else { return Ok(()) };
    let declared = declarations.iter().filter_map(|declaration| match declaration.kind {
        DeclarationKind::Var(name, _) if let NameKind::Identifier(name) = name.kind => Some(name),
        _ => None,
    });
    let declared: Vec<&str> = declared.collect();
    let Some((name, _)) = bindings.iter().find(|(name, _)| !declared.contains(&name.as_str()))
    else {
        return Ok(());
    };
    let help = match nearest(name, declared) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "`--let` sets only the variables of the outermost block".to_owned(),
    };
    let title = format!("`--let` sets `{name}`, but {} declares no such variable", source.name);
    Err(Message::error(title).help(help).into())
}
