//! Stage 7: says what an undefined `id` or `num`, or a description in words, stands for.
//!
//! The grammar keeps them as literals, so that its sets are those of the blackboard.

mod descriptions;
mod keywords;

use std::{
    cell::LazyCell,
    collections::{HashMap, HashSet},
};

use crate::{
    Expr, Grammar, Span, Symbol, Terminal, TerminalKind, Warning,
    automata::pattern::Pattern,
    model::course::{Course, StandIn, words_of},
    read::doubts,
};
use descriptions::described;

/// How a terminal without quotes was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    /// As a bare word, which may be a keyword.
    Bare,
    /// In angle brackets, as no keyword is.
    Angled,
    /// As a description.
    Prose,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    Name,
    Number,
    Integer,
    Real,
    Text,
    Character,
    LineEnd,
    /// One that needs no care, with its regular expression.
    Other(&'static str),
}

use Meaning::{Character, Integer, LineEnd, Name, Number, Other, Real, Text};

const ANY_CHARACTER: &str = r"[^\n]";

/// Names that mean a class of tokens wherever they stand.
#[rustfmt::skip]
const SURE: &[(&[&str], Meaning)] = &[
    (&["id", "ident", "identifier", "identificador", "varname", "idn"], Name),
    (&["num", "number", "numeral", "numero", "número", "numeric", "numbers"], Number),
    (&["digits", "nat", "natural"], Integer),
    (&["letter"], Other("[A-Za-z]")),
    (&["digit"], Other("[0-9]")),
    (&["character", "anychar"], Other(ANY_CHARACTER)),
    (&["relop"], Other("<=?|>=?|==?|!=|<>")),
    (&["addop"], Other("[-+]")),
    (&["mulop", "multop"], Other(r"[*\/%]")),
    (&["op", "binop"], Other(r"[-+*\/%^]|<=?|>=?|==?|!=")),
    (&["newline", "eol", "nl"], LineEnd),
];

/// Names that are also common keywords.
#[rustfmt::skip]
const DOUBTFUL: &[(&[&str], Meaning)] = &[
    (&["name", "var", "variable"], Name),
    (&["constant", "const", "literal"], Number),
    (&["int", "integer"], Integer),
    (&["real", "float", "double", "decimal"], Real),
    (&["string", "str"], Text),
    (&["char"], Character),
];

/// What makes a doubtful name sure, as in `INT_LITERAL` and `stringConstant`.
const ENDINGS: &[&str] =
    &["literal", "lit", "constant", "const", "value", "val", "number", "num", "token"];

/// Lets those of the `bare` terminals that are named like `id` or `num` match what they name.
pub(crate) fn guess_tokens(grammar: &mut Grammar, bare: &[usize]) {
    let written: Vec<_> = bare.iter().map(|&terminal| (terminal, Written::Bare)).collect();
    grammar.course = Some(Course { stand_ins: stand_ins(grammar, &written, &HashMap::new()) });
}

/// Gives their meanings to the `terminals` that were written without quotes, and warns of each
/// description that is not understood. `known` has the patterns of some descriptions.
pub(super) fn give(
    grammar: &mut Grammar,
    terminals: &[(usize, Written)],
    known: &HashMap<String, String>,
    over_characters: bool,
) -> Vec<Warning> {
    let with = |wanted| terminals.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
    let (stand_ins, mut warnings) = (stand_ins(grammar, terminals, known), Vec::new());
    let regexes: HashMap<usize, &String> =
        stand_ins.iter().map(|it| (it.terminal, &it.regex)).collect();
    for description in with(Written::Prose) {
        let terminal = &mut grammar.terminals[description];
        if let Some((regex, unknown)) = described(&terminal.name)
            && let (Some(word), true) =
                (unknown.first(), regexes.get(&description) == Some(&&regex))
            && !known.contains_key(&terminal.name)
        {
            let message = format!(
                "this description is read without `{word}`, as /{regex}/; write a `/pattern/` in its place"
            );
            warnings.push(Warning::new(message, terminal.span));
        }
        match regexes.get(&description) {
            Some(&regex) if over_characters => {
                terminal.inline = Some(format!("/{regex}/"));
                terminal.kind = TerminalKind::Pattern(regex.clone());
            }
            Some(_) => {}
            None => warnings.push(Warning::new(
                "this description is read as one terminal, which matches only these very words; \
                 write a `/pattern/` in its place",
                terminal.span,
            )),
        }
    }
    // `SEMI` and `assign_op` may be the names of tokens, and not their spellings.
    for terminal in with(Written::Bare) {
        let Terminal { name, guessed, .. } = &mut grammar.terminals[terminal];
        let is_capitals = name.len() > 1 && !name.contains(char::is_lowercase);
        *guessed |= name.starts_with(char::is_alphabetic) && (is_capitals || name.contains('_'));
    }
    let misspelled = doubts::spelled_like_rules(grammar, with(Written::Bare));
    grammar.undefined.extend(misspelled.into_iter().map(|(terminal, _)| terminal));
    grammar.undefined.sort_unstable();
    grammar.undefined.dedup();
    grammar.course = (!over_characters).then_some(Course { stand_ins });
    warnings
}

fn stand_ins(
    grammar: &Grammar,
    terminals: &[(usize, Written)],
    known: &HashMap<String, String>,
) -> Vec<StandIn> {
    let name = |terminal: usize| grammar.terminals[terminal].name.as_str();
    let mut found: Vec<(usize, Meaning, bool)> = Vec::new();
    let (mut stand_ins, rules) = (Vec::new(), rules_of_terminals(grammar));
    for &(terminal, written) in terminals {
        if written != Written::Prose {
            let meaning = of_name(name(terminal));
            found.extend(
                meaning.map(|(it, sure)| (terminal, it, sure || written == Written::Angled)),
            );
        } else if let Some(regex) = known.get(name(terminal)) {
            stand_ins.push(StandIn { terminal, regex: regex.clone() });
        } else if let Some((meaning, _)) = rules.get(&terminal).and_then(|rule| of_name(rule)) {
            // given: S -> let identifier⏎identifier -> any letter followed by letters or digits
            // takes: let x1
            found.push((terminal, meaning, true));
        } else if let Some((regex, _)) = described(name(terminal)) {
            stand_ins.push(StandIn { terminal, regex });
        }
    }
    let mut whole_rules: Vec<usize> = rules.into_keys().collect();
    whole_rules.sort_unstable();
    stand_ins.extend(whole_rules.into_iter().filter_map(|terminal| {
        let is_quoted = terminals.binary_search_by_key(&terminal, |it| it.0).is_err();
        Some(StandIn { terminal, regex: quoted_regex(name(terminal)).filter(|_| is_quoted)? })
    }));
    let is_operator = |meaning| matches!(meaning, Other(regex) if regex.contains(['+', '*', '=']));
    let with = |is_wanted: &dyn Fn(Meaning) -> bool| {
        found.iter().filter(|it| is_wanted(it.1)).map(|it| it.0).collect()
    };
    let (names, operators) = (with(&|it| it == Name), with(&is_operator));
    let places = LazyCell::new(|| keywords::Places::new(grammar, names, operators));
    let sure: HashSet<Meaning> = found.iter().filter(|it| it.2).map(|it| it.1).collect();
    let spells =
        |all: &[&str]| all.iter().all(|one| grammar.terminals.iter().any(|it| it.name == *one));
    let (spells_names, spells_numbers) = (spells(&["a", "b", "c"]), spells(&["0", "1"]));
    // Where another terminal has the meaning already, a doubtful one is a keyword.
    // given: S -> int ( id ) = num | var : id
    // takes: int (x) = 1
    // stops: 1 (x) = 1
    // stops: x : x
    let has_rival = |meaning| match meaning {
        Name => spells_names,
        Number | Integer | Real => spells_numbers || sure.contains(&Number),
        _ => false,
    } || sure.contains(&meaning);
    found.retain(|&(terminal, meaning, is_sure)| match is_sure {
        true => meaning == Name || !places.is_only_type(terminal),
        false => !has_rival(meaning) && places.is_operand(terminal),
    });
    let literals = grammar.terminals.iter().filter(|it| it.kind == TerminalKind::Literal);
    let context = Context {
        literals: literals.map(|literal| literal.name.as_str()).collect(),
        meanings: found.iter().map(|it| it.1).collect(),
    };
    let stand_in = |&(terminal, meaning, _): &(usize, Meaning, bool)| {
        Some(StandIn { terminal, regex: context.regex(meaning, name(terminal))? })
    };
    stand_ins.extend(found.iter().filter_map(stand_in));
    stand_ins
}

pub(super) fn may_be_keyword(name: &str) -> bool {
    DOUBTFUL.iter().any(|(names, _)| names.contains(&name))
}

/// Whether a name may stand for a class of tokens.
pub(super) fn is_known(name: &str) -> bool {
    of_name(name).is_some()
}

/// The meaning of a name, and whether it is sure.
// given: S -> T_ID INT_LITERAL floatconst <class name> stringConstant
// takes: x 1 2.5 Shelf "a \" b"
// stops: x 1.5 2.5 Shelf ""
fn of_name(name: &str) -> Option<(Meaning, bool)> {
    let look_up = |table: &[(&[&str], Meaning)], word: &str| {
        table.iter().find(|(names, _)| names.contains(&word)).map(|entry| entry.1)
    };
    let words = words_of(name);
    let words = match &words[..] {
        [prefix, rest @ ..] if ["t", "tk", "tok", "token"].contains(&&**prefix) => rest,
        all => all,
    };
    let whole = words.concat();
    let stems = ENDINGS.iter().filter_map(|ending| whole.strip_suffix(ending));
    let mut stems = stems.filter_map(|stem| look_up(SURE, stem).or(look_up(DOUBTFUL, stem)));
    let is_name = matches!(words, [_, .., last] if ["id", "name", "identifier"].contains(&&**last));
    let sure = look_up(SURE, &whole).or(is_name.then_some(Name)).or_else(|| stems.next());
    sure.map(|meaning| (meaning, true)).or(look_up(DOUBTFUL, &whole).map(|it| (it, false)))
}

/// The names of the rules that are nothing but one terminal.
fn rules_of_terminals(grammar: &Grammar) -> HashMap<usize, &str> {
    let entries = grammar.rules.iter().filter_map(|rule| match rule.body.parts() {
        [Expr::Symbol(Symbol::Terminal(terminal))] => Some((*terminal, rule.name.as_str())),
        _ => None,
    });
    entries.collect()
}

/// A literal that is all of a rule and has a range in brackets is a regular expression.
// given: S ::= "move" NUM⏎NUM ::= "-?[0-9]+"
// takes: move -12
fn quoted_regex(literal: &str) -> Option<String> {
    let has_range = ["0-9", "a-z", "A-Z"].iter().any(|range| literal.contains(range));
    let pattern = Some(literal).filter(|_| has_range && literal.contains('['));
    Some(Pattern::of_regex(pattern?, Span::default()).ok()?.to_string())
}

/// What else a grammar has, which a stand-in must leave room for.
struct Context<'g> {
    literals: HashSet<&'g str>,
    meanings: HashSet<Meaning>,
}

impl Context<'_> {
    fn regex(&self, meaning: Meaning, name: &str) -> Option<String> {
        let has = |literal| self.literals.contains(literal);
        // A number takes a sign only where a minus is nothing else.
        // given: S -> [ number , number ] | S S
        // takes: [-1.5e3, 2]
        // given: E -> E - num | num
        // takes: 3-1
        let is_minus = |meaning: &Meaning| matches!(meaning, Other(it) if it.starts_with("[-"));
        let sign = if has("-") || self.meanings.iter().any(is_minus) { "" } else { "-?" };
        let has_quotes = has("\"") || has("'");
        Some(match meaning {
            Name => "[A-Za-z_][A-Za-z0-9_]*".into(),
            Integer => format!("{sign}[0-9]+"),
            Real if self.meanings.contains(&Integer) => {
                format!(r"{sign}[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?")
            }
            Number | Real => format!(r"{sign}[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?"),
            Text if has("\"") => return None,
            Text if has_quotes || self.meanings.contains(&Character) => {
                r#""([^"\\\n]|\\.)*""#.into()
            }
            Text => r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#.into(),
            Character if has_quotes => ANY_CHARACTER.into(),
            Character => r"'([^'\\\n]|\\.)'".into(),
            // given: S -> go EOL | go EOL S
            // takes: go⏎⏎go EOL⏎
            // stops: go go⏎
            LineEnd => format!(r"({})?[ \t\r]*\n[ \t\r\n]*", Pattern::text(name)),
            Other(regex) => regex.into(),
        })
    }
}
