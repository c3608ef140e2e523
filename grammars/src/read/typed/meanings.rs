//! Stage 7: says what an undefined `id` or `num`, or a description in words, stands for.
//!
//! The grammar keeps them as literals, so that its sets are those of the blackboard.

use std::collections::{HashMap, HashSet};

use crate::{
    Expr, Grammar, Span, Symbol, TerminalKind, TerminalSet, Warning,
    model::{
        characters::CharSet,
        course::{StandIn, words_of},
        pattern::Pattern,
    },
    parse::course::followers,
};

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

/// The stand-ins among `terminals`, which are those that were written without quotes.
pub(super) fn stand_ins(grammar: &Grammar, terminals: &[(usize, Written)]) -> Vec<StandIn> {
    let name = |terminal: usize| grammar.terminals[terminal].name.as_str();
    let mut found: Vec<(usize, Meaning, bool)> = Vec::new();
    let (mut stand_ins, rules) = (Vec::new(), rules_of_terminals(grammar));
    for &(terminal, written) in terminals {
        if written != Written::Prose {
            let meaning = of_name(name(terminal));
            found.extend(
                meaning.map(|(it, sure)| (terminal, it, sure || written == Written::Angled)),
            );
        } else if let Some((meaning, _)) = rules.get(&terminal).and_then(|rule| of_name(rule)) {
            // given: S -> let identifier⏎identifier -> any letter followed by letters or digits
            // takes: let x1
            found.push((terminal, meaning, true));
        } else if let Some(regex) = described(name(terminal)) {
            stand_ins.push(StandIn { terminal, regex });
        }
    }
    let mut whole_rules: Vec<usize> = rules.into_keys().collect();
    whole_rules.sort_unstable();
    stand_ins.extend(whole_rules.into_iter().filter_map(|terminal| {
        let is_quoted = terminals.binary_search_by_key(&terminal, |it| it.0).is_err();
        Some(StandIn { terminal, regex: quoted_regex(name(terminal)).filter(|_| is_quoted)? })
    }));
    if found.iter().any(|&(_, _, is_sure)| !is_sure) {
        let keywords = keywords(grammar, &found);
        found.retain(|(terminal, ..)| !keywords.contains(terminal));
    }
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

/// A warning for each description that is not understood.
pub(super) fn unexplained(grammar: &Grammar, terminals: &[(usize, Written)]) -> Vec<Warning> {
    let stand_ins = grammar.course.iter().flat_map(|course| &course.stand_ins);
    let explained: HashSet<usize> = stand_ins.map(|stand_in| stand_in.terminal).collect();
    let message = "this description is read as one terminal, which matches only these very words; \
                   write a `/pattern/` in its place";
    let others = terminals.iter().filter(|it| it.1 == Written::Prose && !explained.contains(&it.0));
    others.map(|&(terminal, _)| Warning::new(message, grammar.terminals[terminal].span)).collect()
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

/// The doubtful names that are keywords here.
fn keywords(grammar: &Grammar, found: &[(usize, Meaning, bool)]) -> HashSet<usize> {
    let is_spelled = |character: &str| grammar.terminals.iter().any(|it| it.name == character);
    let has_sure = |wanted: &[Meaning]| found.iter().any(|it| it.2 && wanted.contains(&it.1));
    let is_name = |terminal: usize| {
        let name = &grammar.terminals[terminal].name;
        name.len() == 1 && name.starts_with(char::is_alphabetic)
            || found.iter().any(|it| it.0 == terminal && it.1 == Name)
    };
    let declares = |next: &TerminalSet| next.first().is_some() && next.iter().all(is_name);
    let (followers, types) = (followers(grammar), type_names(grammar));
    let is_keyword = |&&(terminal, meaning, is_sure): &&(usize, Meaning, bool)| {
        // Another terminal has the meaning already.
        // given: S -> int ( id ) = num | var : id
        // takes: int (x) = 1
        // stops: 1 (x) = 1
        // stops: x : x
        let has_rival = match meaning {
            Name => has_sure(&[Name]) || is_spelled("a") && is_spelled("b") && is_spelled("c"),
            Number | Integer | Real => {
                has_sure(&[Number, meaning]) || is_spelled("0") && is_spelled("1")
            }
            _ => has_sure(&[meaning]),
        };
        // given: S -> string id = E | id : T⏎T -> real | bool⏎E -> int
        // takes: string x = 12
        // stops: "a" x = 12
        // stops: x : 1.5
        !is_sure && (has_rival || declares(&followers[terminal]) || types.contains(&terminal))
    };
    found.iter().filter(is_keyword).map(|it| it.0).collect()
}

/// The terminals that are only ever listed as types.
fn type_names(grammar: &Grammar) -> HashSet<usize> {
    let (mut types, mut others) = (HashSet::new(), HashSet::new());
    for rule in &grammar.rules {
        let mut terminals = Vec::new();
        rule.body.for_each_symbol(&mut |symbol| terminals.extend(symbol.terminal()));
        let is_type = |&terminal: &usize| {
            let name = grammar.terminals[terminal].name.to_lowercase();
            ["bool", "boolean", "void"].contains(&name.as_str())
        };
        let is_list = words_of(&rule.name).iter().any(|word| ["type", "tipo"].contains(&&**word))
            || terminals.iter().any(is_type) && rule.name.starts_with(['t', 'T']);
        if is_list { &mut types } else { &mut others }.extend(terminals);
    }
    &types - &others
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

/// The regular expression for a description of one character.
// given: S = '#', ? any hexadecimal digit ? ;
// takes: #f
// stops: #g
// given: S = '"', { ? any character except " or x ? }, '"' ;
// takes: "a b"
// stops: "a x"
fn described(prose: &str) -> Option<String> {
    let is_exception = |word: &&str| ["except", "but", "excluding", "other", "not"].contains(word);
    let all: Vec<&str> = prose.split_whitespace().collect();
    let (kind, exceptions) = all.split_at(all.iter().position(is_exception).unwrap_or(all.len()));
    let kind = words_of(&kind.join(" "));
    let has = |words: &[&str]| kind.iter().any(|word| words.contains(&word.as_str()));
    let mut ranges = Vec::new();
    if has(&["sequence", "followed", "more", "string", "of"]) {
        return None;
    } else if kind.iter().any(|word| word.starts_with("hex")) {
        ranges.extend([('0', '9'), ('a', 'f'), ('A', 'F')]);
    } else if has(&["letter", "digit"]) {
        ranges.extend(has(&["digit"]).then_some(('0', '9')));
        ranges.extend((has(&["letter"]) && !has(&["upper", "uppercase"])).then_some(('a', 'z')));
        ranges.extend((has(&["letter"]) && !has(&["lower", "lowercase"])).then_some(('A', 'Z')));
    } else if has(&["char", "character", "characters"]) {
        ranges.extend(CharSet::any().ranges());
    }
    let left_out = CharSet::new(exceptions.iter().filter_map(|word| excepted(word)));
    let set = CharSet::new(ranges).minus(&left_out);
    (!set.is_empty()).then(|| set.to_string())
}

/// The characters that a word after "except" names.
fn excepted(word: &str) -> Option<(char, char)> {
    let word = word.strip_suffix(',').filter(|word| !word.is_empty()).unwrap_or(word);
    let is_quoted = word.len() > 2 && word.starts_with(['"', '\'']);
    let bare = if is_quoted { word.get(1..word.len() - 1)? } else { word };
    let character = match bare {
        "control" => return Some(('\0', '\x1f')),
        "newline" | "\\n" => '\n',
        "backslash" | "\\\\" => '\\',
        "\\\"" => '"',
        "a" if !is_quoted => return None,
        _ => bare.parse().ok()?,
    };
    Some((character, character))
}
