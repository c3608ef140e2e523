//! Turns the rules that are made of single characters into patterns.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{
    Expr, Grammar, Symbol, TerminalKind,
    automata::{characters::CharSet, pattern::Pattern},
    model::course::{Course, words_of},
};

/// The most parts in a token's pattern, the most rules that call each other in it, and the most
/// alternatives that they come to.
const MOST_PARTS: usize = 300;
const MOST_IN_CIRCLE: usize = 4;
const MOST_FORMS: usize = 256;

/// How the names of rules for one letter or digit start, in a few languages.
#[rustfmt::skip]
const LETTER_NAMES: &[&str] = &[
    "letter", "digit", "alpha", "alnum", "char", "bit", "hex", "lower", "upper", "nonzero", "letra",
    "lettre", "dígit", "cifr", "chiffre", "ziffer", "buchstabe",
];

/// The names of rules in which one letter is a whole word.
const OPERAND_NAMES: &[&str] =
    &["var", "variable", "id", "identifier", "name", "atom", "operand", "item", "element", "prop"];

/// How surely a set of characters is what words are spelled with.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Letters {
    #[default]
    No,
    /// A few letters or digits, such as `a | b`, which may as well be tokens.
    Maybe,
    /// An alphabet, or a rule with a name such as `digit`.
    Yes,
}

/// A part of a grammar that a pattern can stand for.
#[derive(Clone)]
pub(super) struct Spelling {
    pub(super) pattern: Pattern,
    /// Whether this is one letter or digit.
    pub(super) letter: Letters,
    /// Whether this itself puts letters in a row, and does not leave that to a rule that it calls.
    pub(super) row: Letters,
    /// Whether this itself puts anything in a row.
    pub(super) joins: bool,
    /// Whether this or a rule that it calls puts letters in a row.
    pub(super) has_row: bool,
}

/// One alternative of a recursive rule, with `None` where the rule calls itself.
type Form = Vec<Option<Spelling>>;

/// The spelling of each terminal and each rule, where it has one.
pub(super) struct Spellings<'g> {
    grammar: &'g Grammar,
    terminals: Vec<Option<Spelling>>,
    pub(super) rules: Vec<Option<Spelling>>,
}

impl<'g> Spellings<'g> {
    pub(super) fn new(grammar: &'g Grammar, course: &Course) -> Self {
        let of_class = |regex: &str, name: &str| {
            let set = Pattern::of_regex(regex, Default::default()).ok()?.as_set()?;
            Some(Spelling::of_set(set).named(name))
        };
        let terminals = grammar.terminals.iter().map(|terminal| match &terminal.kind {
            TerminalKind::Pattern(regex) => of_class(regex, terminal.bare_name()),
            TerminalKind::Literal => Spelling::of_literal(&terminal.name),
            TerminalKind::End => None,
        });
        let mut terminals: Vec<_> = terminals.collect();
        for stand_in in &course.stand_ins {
            let name = &grammar.terminals[stand_in.terminal].name;
            terminals[stand_in.terminal] = of_class(&stand_in.regex, name);
        }
        let mut spellings = Self { grammar, terminals, rules: vec![None; grammar.rules.len()] };
        for circle in circles(grammar).iter().filter(|circle| circle.len() <= MOST_IN_CIRCLE) {
            let found: Vec<_> =
                circle.iter().map(|&rule| spellings.of_rule(rule, circle)).collect();
            for (&rule, spelling) in circle.iter().zip(found) {
                spellings.rules[rule] = spelling.map(|it| it.named(&grammar.rules[rule].name));
            }
        }
        spellings
    }

    pub(super) fn of(&self, expr: &Expr) -> Option<Spelling> {
        let parts = || expr.parts().iter().map(|part| self.of(part)).collect::<Option<Vec<_>>>();
        let repeated = |min, max| Some(Spelling::all_of(parts()?).repeated(min, max));
        let spelling = match *expr {
            Expr::Symbol(Symbol::Terminal(terminal)) => self.terminals[terminal].clone(),
            Expr::Symbol(Symbol::Nonterminal(rule)) => {
                self.rules[rule].clone().map(Spelling::called)
            }
            Expr::Sequence(_) => parts().map(Spelling::all_of),
            Expr::Choice(_) => parts().map(Spelling::one_of),
            Expr::Optional(_) => repeated(0, Some(1)),
            Expr::ZeroOrMore(_) => repeated(0, None),
            Expr::OneOrMore(_) => repeated(1, None),
            Expr::Counted { min, max, .. } => repeated(min, max),
            Expr::AnyOf(_) => None,
        };
        spelling.filter(Spelling::is_small)
    }

    /// Recursion at either end is repetition: `X = a X | X b | c` is `a* c b*`.
    // given: S -> go N N⏎N -> digit R⏎R -> N | ε⏎digit -> 0 | 1
    // takes: go 10 11
    // stops: go 1 0 1
    fn of_rule(&self, rule: usize, circle: &[usize]) -> Option<Spelling> {
        let body = &self.grammar.rules[rule].body;
        if !calls(body, circle) {
            return self.of(body);
        }
        let (mut before, mut middle, mut after, mut doubles) = (vec![], vec![], vec![], false);
        for form in self.forms(body, circle, &mut vec![rule])? {
            let joined = |items: &[Option<Spelling>]| {
                items.iter().cloned().collect::<Option<_>>().map(Spelling::all_of)
            };
            match &form[..] {
                [None] => {}
                [None, None] => doubles = true,
                [None, rest @ ..] => after.push(joined(rest)?),
                [rest @ .., None] => before.push(joined(rest)?),
                whole => middle.push(joined(whole)?),
            }
        }
        let rounds = |ways: Vec<Spelling>| {
            (!ways.is_empty()).then(|| Spelling::one_of(ways).repeated(0, None))
        };
        let middle = Some(middle).filter(|ways| !ways.is_empty()).map(Spelling::one_of)?;
        let once = Spelling::all_of(
            [rounds(before), Some(middle), rounds(after)].into_iter().flatten().collect(),
        );
        Some(if doubles { once.repeated(1, None) } else { once }).filter(Spelling::is_small)
    }

    /// The alternatives of `expr`, with the other rules of the circle written out. `open` holds
    /// the rule that is being spelled, and then those that are being written out.
    fn forms(&self, expr: &Expr, circle: &[usize], open: &mut Vec<usize>) -> Option<Vec<Form>> {
        let mut forms = Vec::new();
        match *expr {
            _ if !calls(expr, circle) => forms.push(vec![Some(self.of(expr)?)]),
            Expr::Symbol(Symbol::Nonterminal(rule)) if rule == open[0] => forms.push(vec![None]),
            Expr::Symbol(Symbol::Nonterminal(rule)) if !open.contains(&rule) => {
                open.push(rule);
                forms = self.forms(&self.grammar.rules[rule].body, circle, open)?;
                open.pop();
            }
            Expr::Choice(_) | Expr::Optional(_) => {
                forms.extend(matches!(expr, Expr::Optional(_)).then(Vec::new));
                for part in expr.parts() {
                    forms.extend(self.forms(part, circle, open)?);
                    (forms.len() <= MOST_FORMS).then_some(())?;
                }
            }
            Expr::Sequence(ref items) => {
                forms.push(Vec::new());
                for item in items {
                    let ends = self.forms(item, circle, open)?;
                    let longest = |forms: &[Form]| forms.iter().map(Vec::len).max().unwrap_or(0);
                    let size = forms.len() * ends.len() * (longest(&forms) + longest(&ends));
                    (size <= 4 * MOST_FORMS).then_some(())?;
                    let extended = |start: &Form| {
                        ends.iter().map(|end| [&start[..], end].concat()).collect::<Vec<_>>()
                    };
                    forms = forms.iter().flat_map(extended).collect();
                }
            }
            _ => return None,
        }
        Some(forms)
    }
}

impl Spelling {
    fn plain(pattern: Pattern) -> Self {
        Self { pattern, letter: Letters::No, row: Letters::No, joins: false, has_row: false }
    }

    /// A word is a keyword and no part of a token, but `0x` and `\n` may be.
    fn of_literal(text: &str) -> Option<Self> {
        match text.parse() {
            Ok(character) => Some(Self::of_set(CharSet::one(character))),
            Err(_) => text.starts_with(['0', '\\']).then(|| Self::plain(Pattern::text(text))),
        }
    }

    fn of_set(set: CharSet) -> Self {
        let letter = match (count(&set, char::is_numeric), count(&set, char::is_alphabetic)) {
            (0, 0) => Letters::No,
            (8.., _) | (_, 20..) => Letters::Yes,
            _ => Letters::Maybe,
        };
        Self { letter, ..Self::plain(Pattern::Set(set)) }
    }

    /// The name of a rule says whether its letters spell words or are words.
    // given: S -> ( atoms )⏎atoms -> atom atoms | ε⏎atom -> a | b | ... | z
    // takes: (a b c)
    fn named(mut self, name: &str) -> Self {
        let words = words_of(name);
        let is_letter = |word: &String| LETTER_NAMES.iter().any(|start| word.starts_with(start));
        if self.letter != Letters::No && words.iter().any(is_letter) {
            self.letter = Letters::Yes;
        } else if words.last().is_some_and(|word| OPERAND_NAMES.contains(&word.as_str())) {
            self.letter = self.letter.min(Letters::Maybe);
        }
        self
    }

    /// As a rule that calls this one sees it.
    fn called(self) -> Self {
        Self { row: Letters::No, joins: false, ..self }
    }

    pub(super) fn all_of(mut parts: Vec<Self>) -> Self {
        parts.retain(|part| part.pattern != Pattern::EMPTY);
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let row = parts.iter().map(|part| part.row.max(part.letter)).max().unwrap_or_default();
        let has_row = row == Letters::Yes || parts.iter().any(|part| part.has_row);
        let joins = !parts.is_empty();
        let pattern = Pattern::all_of(parts.into_iter().map(|part| part.pattern).collect());
        Self { row, has_row, joins, ..Self::plain(pattern) }
    }

    fn one_of(parts: Vec<Self>) -> Self {
        let (sets, others): (Vec<&Self>, Vec<&Self>) =
            parts.iter().partition(|part| matches!(part.pattern, Pattern::Set(_)));
        let members: Vec<CharSet> = sets.iter().filter_map(|set| set.pattern.as_set()).collect();
        let mut set = Self::of_set(CharSet::union(&members));
        // A rule's name has said more about its letters than their number does.
        if members.iter().any(|member| member.only().is_none()) {
            set.letter = sets.iter().map(|set| set.letter).max().unwrap_or_default();
        }
        if others.is_empty() {
            return set;
        }
        let ways = (!sets.is_empty()).then_some(&set).into_iter().chain(others);
        Self {
            row: parts.iter().map(|part| part.row).max().unwrap_or_default(),
            joins: parts.iter().any(|part| part.joins),
            has_row: parts.iter().any(|part| part.has_row),
            ..Self::plain(Pattern::one_of(ways.map(|way| way.pattern.clone()).collect()))
        }
    }

    fn repeated(self, min: usize, max: Option<usize>) -> Self {
        let pattern = self.pattern.repeated(min, max);
        if max == Some(1) {
            return Self { pattern, ..self };
        }
        let row = self.row.max(self.letter);
        let has_row = self.has_row || row == Letters::Yes;
        Self { row, has_row, joins: true, ..Self::plain(pattern) }
    }

    fn is_small(&self) -> bool {
        let mut parts = 0;
        self.pattern.for_each(&mut |part| match part {
            Pattern::Set(set) => parts += 1 + set.ranges().len() / 8,
            _ => parts += 1,
        });
        parts <= MOST_PARTS
    }
}

/// How many characters of a set are `wanted`. Of a long range, only the start is looked at.
pub(super) fn count(set: &CharSet, wanted: impl Fn(char) -> bool) -> usize {
    let members = set.ranges().iter().take(64).flat_map(|&(low, high)| (low..=high).take(128));
    members.filter(|&member| wanted(member)).count()
}

fn calls(expr: &Expr, circle: &[usize]) -> bool {
    circle.iter().any(|&rule| expr.mentions(Symbol::Nonterminal(rule)))
}

/// The rules in groups that call each other, each group after those that it calls.
fn circles(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), (), usize>::default();
    let nodes: Vec<_> = grammar.rules.iter().map(|_| graph.add_node(())).collect();
    for (caller, rule) in nodes.iter().zip(&grammar.rules) {
        rule.body.for_each_symbol(&mut |symbol| {
            graph.extend_with_edges(symbol.nonterminal().map(|callee| (*caller, nodes[callee])));
        });
    }
    let indexes =
        |circle: Vec<_>| circle.into_iter().map(petgraph::graph::NodeIndex::index).collect();
    kosaraju_scc(&graph).into_iter().map(indexes).collect()
}
