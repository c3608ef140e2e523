//! Recognises the files of tools whose notations we do not read, so that none passes for understood.

use crate::{Span, Warning};

struct Tool {
    name: &'static str,
    extensions: &'static [&'static str],
    /// A file is the tool's if it has every text of one of these lists. `\n` is a line's start.
    signs: &'static [&'static [&'static str]],
}

const TOOLS: &[Tool] = &[
    Tool {
        name: "ANTLR 3",
        extensions: &["g3"],
        signs: &[
            &["\ntree grammar "],
            &["grammar ", "output=AST"],
            &["grammar ", "output = AST"],
            &["grammar ", "$channel=HIDDEN"],
            &["grammar ", "$channel = HIDDEN"],
        ],
    },
    Tool {
        name: "BNFC",
        extensions: &["cf"],
        signs: &[&["::=", "\ncoercions "], &["::=", "\nentrypoints "]],
    },
    Tool { name: "Coco/R", extensions: &["atg"], signs: &[&["\nCOMPILER ", "\nPRODUCTIONS"]] },
    Tool {
        name: "CUP",
        extensions: &["cup"],
        signs: &[&["\nterminal ", "\nnon terminal "], &["import java_cup"]],
    },
    Tool {
        name: "flex or lex",
        extensions: &["l", "lex", "flex", "jflex"],
        signs: &[&["\n%%", "\n%option "]],
    },
    Tool { name: "GBNF", extensions: &["gbnf"], signs: &[] },
    Tool { name: "GOLD", extensions: &["grm"], signs: &[&["\n\"Start Symbol\""]] },
    Tool { name: "JavaCC", extensions: &["jj", "jjt"], signs: &[&["\nPARSER_BEGIN"]] },
    Tool {
        name: "LALRPOP",
        extensions: &["lalrpop"],
        signs: &[&["\ngrammar;"], &["\ngrammar<", "=>"], &["\ngrammar(", "=>"]],
    },
    Tool { name: "Langium", extensions: &["langium"], signs: &[&["\ngrammar ", "\nentry "]] },
    Tool {
        name: "Lark",
        extensions: &["lark"],
        signs: &[&["\n%import "], &["\n%ignore "], &["\n?start:"]],
    },
    Tool { name: "Lemon", extensions: &["lemon"], signs: &[&["::=", "\n%token_type"]] },
    Tool { name: "Lezer", extensions: &[], signs: &[&["\n@top "]] },
    Tool { name: "nearley", extensions: &["ne"], signs: &[&["->", "{%", "%}"], &["\n@builtin "]] },
    Tool { name: "Ohm", extensions: &["ohm"], signs: &[&[" {\n", "\n}", "  -- ", " = "]] },
    Tool {
        name: "Peggy or PEG.js",
        extensions: &["peggy", "pegjs"],
        signs: &[&["\n= ", "{ return "], &["text()", "{ return "]],
    },
    Tool {
        name: "a PEG parser",
        extensions: &["peg", "leg"],
        signs: &[
            &[" <- ", "!."],
            &[" <- ", " / ", "(!"],
            &[" <- ", " / ", " !'"],
            &[" <- ", " / ", " !["],
            &[" <- ", " / ", " &'"],
        ],
    },
    Tool {
        name: "Python's pegen",
        extensions: &["gram"],
        signs: &[&["\n@trailer"], &["\n@subheader"]],
    },
    Tool {
        name: "SableCC",
        extensions: &["sablecc", "scc"],
        signs: &[&["\nPackage ", "\nTokens", "\nProductions"]],
    },
    Tool { name: "TatSu", extensions: &["tatsu"], signs: &[&["\n@@grammar"]] },
    Tool {
        name: "tree-sitter",
        extensions: &[],
        signs: &[&["module.exports = grammar("], &["export default grammar("]],
    },
    Tool { name: "Xtext", extensions: &["xtext"], signs: &[&["\ngrammar ", "org.eclipse.xtext"]] },
];

/// The tool that a file is for, by its extension or by its text.
pub(super) fn tool(text: &str, extension: &str) -> Option<&'static str> {
    let text = unindented(text);
    let has_all = |signs: &&[&str]| signs.iter().all(|sign| text.contains(sign));
    let by_extension = TOOLS.iter().find(|tool| tool.extensions.contains(&extension));
    by_extension
        .or_else(|| TOOLS.iter().find(|tool| tool.signs.iter().any(has_all)))
        .map(|tool| tool.name)
}

/// The rules of a simple PEG are plain BNF, which the reader for typed grammars takes. This says
/// what is lost.
pub(super) fn warning(text: &str) -> Option<Warning> {
    let is_peg = [" <- ", " ← "].iter().any(|arrow| text.contains(arrow))
        && text.contains(['\'', '"'])
        && !text.contains('|');
    let message = "this looks like a PEG, but `/` is read as a plain choice, in which the order does not matter";
    let slash = text.find(" / ").filter(|_| is_peg)? + 1;
    Some(Warning::new(message, Span::new(slash, slash + 2)))
}

fn unindented(text: &str) -> String {
    text.lines().flat_map(|line| ["\n", line.trim_start_matches([' ', '\t', '\u{feff}'])]).collect()
}
