//! One alphabet for two grammars, whose lexers may differ.
//!
//! Both lexers are followed at once. A *letter* is a pair of what they make of one piece of text.
//! If only the first grammar has the keyword `mod`, the letters are `(mod, name)` and
//! `(name, name)`, and a `name` of the second grammar is either. Where the two lexers cut every
//! text at the same places, each grammar is then just a set of words over the letters.

use std::collections::{BTreeMap, VecDeque};

use quartet_grammars::{
    END, Grammar, GrammarError, Span, TerminalKind,
    ids::{Id, Per, TokenId},
    parts::{CharSet, Pattern, Table, pattern_of},
};

/// The characters to spell a letter with, the plainest first.
const PLAIN: [(char, char); 7] =
    [('a', 'z'), ('1', '9'), ('0', '0'), ('A', 'Z'), (' ', '~'), ('\n', '\n'), ('¡', char::MAX)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Letter(u32);

impl Id for Letter {
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Letter {
    /// The end of the input, where a rule names it.
    pub(super) const END: Self = Self(0);
    /// The end of a group, where trees are compared.
    pub(super) const CLOSE: Self = Self(1);
}

/// What a lexer makes of a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Token(TokenId),
    Skipped,
    Nothing,
}

/// A lexer's patterns, of which the earlier wins.
type Patterns = Vec<(Pattern, Piece)>;

pub(super) struct Letters {
    spellings: Per<Letter, String>,
    /// For each grammar, the letters that each of its tokens can be.
    pub(super) of_token: [Per<TokenId, Vec<Letter>>; 2],
    /// A text for each kind of thing that one lexer or both skip, the plainest first.
    pub(super) gaps: Vec<String>,
    /// Whether the letters of a text say all that the two lexers do with it.
    pub(super) is_exact: bool,
}

impl Letters {
    pub(super) fn new(grammars: [&Grammar; 2]) -> Result<Self, GrammarError> {
        let lexers = [patterns(grammars[0])?, patterns(grammars[1])?];
        let all: Vec<&Pattern> = lexers.iter().flatten().map(|(pattern, _)| pattern).collect();
        let (pairs, cut_alike) = match Table::of_tokens(&all) {
            Ok(table) => {
                let both = Both { table: &table, lexers: &lexers };
                (both.pairs(), both.cut_alike())
            }
            Err(_) => by_patterns(&lexers),
        };
        let mut letters = Self {
            spellings: Per::filled(String::new(), 2),
            of_token: grammars.map(|grammar| Per::filled(Vec::new(), grammar.terminals().len())),
            gaps: Vec::new(),
            is_exact: cut_alike && grammars.iter().all(|grammar| grammar.caveats().is_empty()),
        };
        letters.of_token.iter_mut().for_each(|tokens| tokens[TokenId::END].push(Letter::END));
        for (pair, spelling) in pairs {
            if pair.contains(&Piece::Skipped) {
                letters.gaps.push(spelling.clone());
            }
            let letter = letters.spellings.push(spelling);
            for (tokens, piece) in letters.of_token.iter_mut().zip(pair) {
                if let Piece::Token(token) = piece {
                    tokens[token].push(letter);
                }
            }
        }
        letters.gaps.sort_by_key(|gap| (gap != " ", gap.len()));
        Ok(letters)
    }

    /// The text of each of the letters that has one.
    pub(super) fn spell(&self, word: &[Letter]) -> Vec<&str> {
        word.iter().map(|&letter| &*self.spellings[letter]).filter(|it| !it.is_empty()).collect()
    }
}

fn patterns(grammar: &Grammar) -> Result<Patterns, GrammarError> {
    let mut terminals = Vec::from_iter(grammar.terminals().iter().enumerate().skip(END + 1));
    terminals
        .sort_by_key(|(_, it)| (it.kind == TerminalKind::Literal).then_some(&it.name).ok_or(()));
    let mut patterns = Patterns::new();
    for (index, terminal) in terminals {
        patterns.push((pattern_of(grammar, terminal)?, Piece::Token(TokenId::new(index))));
    }
    let mut skip = Pattern::of_regex(grammar.skip_pattern(), Span::default())?;
    // To skip `[ \t]` is to skip `[ \t]+`, unless a token can start with one of them.
    if skip.as_set().is_some_and(|set| !set.is_empty() && starts_none(&set, &patterns)) {
        skip = skip.repeated(1, None);
    }
    patterns.push((skip, Piece::Skipped));
    Ok(patterns)
}

fn starts_none(set: &CharSet, patterns: &Patterns) -> bool {
    Table::of_tokens(&Vec::from_iter(patterns.iter().map(|it| &it.0))).is_ok_and(|table| {
        let mut first = table.classes.iter().zip(&table.rows[0]);
        first.all(|(class, cell)| cell.next.is_none() || !class.meets(set))
    })
}

/// The table of two lexers' patterns, those of the first before those of the second.
struct Both<'b> {
    table: &'b Table,
    lexers: &'b [Patterns; 2],
}

impl Both<'_> {
    fn pieces(&self, matched: &[usize]) -> [Piece; 2] {
        let [first, second] = self.lexers;
        let (own, other) = matched.split_at(matched.partition_point(|&index| index < first.len()));
        [own.first().map(|&it| &first[it]), other.first().map(|&it| &second[it - first.len()])]
            .map(|winner| winner.map_or(Piece::Nothing, |&(_, piece)| piece))
    }

    /// Each pair that some text is read as, with a shortest such text.
    fn pairs(&self) -> Vec<([Piece; 2], String)> {
        let texts = texts_of_rows(self.table);
        // A text that is this pair with nothing after it is the safest.
        let alone =
            texts.iter().flat_map(|(row, text)| Some((self.table.rows[*row].last()?, text)));
        let others = texts
            .iter()
            .flat_map(|(row, text)| self.table.rows[*row].iter().map(move |cell| (cell, text)));
        let mut pairs = BTreeMap::new();
        for (order, (cell, text)) in alone.chain(others).enumerate() {
            pairs.entry(self.pieces(&cell.matched)).or_insert((order, text));
        }
        pairs.remove(&[Piece::Nothing; 2]);
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_by_key(|&(_, (order, _))| order);
        pairs.into_iter().map(|(pair, (_, text))| (pair, text.clone())).collect()
    }

    /// Whether the lexers cut every text alike, up to a token at which one of them is stuck.
    fn cut_alike(&self) -> bool {
        let rows = &self.table.rows;
        // For each row, whether a lexer can have matched on the way there, and whether it still can.
        let (mut before, mut after) = (vec![[false; 2]; rows.len()], vec![[false; 2]; rows.len()]);
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (row, cell) in
                (0..rows.len()).flat_map(|at| rows[at].iter().map(move |it| (at, it)))
            {
                for (side, piece) in self.pieces(&cell.matched).into_iter().enumerate() {
                    let matches = piece != Piece::Nothing;
                    if matches || cell.next.is_some_and(|next| after[next][side]) {
                        grew |= !std::mem::replace(&mut after[row][side], true);
                    }
                    if let Some(next) = cell.next.filter(|_| matches || before[row][side]) {
                        grew |= !std::mem::replace(&mut before[next][side], true);
                    }
                }
            }
        }
        rows.iter().enumerate().all(|(row, cells)| {
            cells.iter().all(|cell| {
                let is_stuck =
                    |side: usize| !before[row][side] && cell.next.is_none_or(|it| !after[it][side]);
                match self.pieces(&cell.matched) {
                    [Piece::Token(_), Piece::Token(_)] => true,
                    [Piece::Token(_), Piece::Nothing] => is_stuck(1),
                    [Piece::Nothing, Piece::Token(_)] => is_stuck(0),
                    [one, other] => one == other,
                }
            })
        })
    }
}

/// Each row with a shortest text that leads to it, the shortest and plainest first.
fn texts_of_rows(table: &Table) -> Vec<(usize, String)> {
    let plainest = |class: &CharSet| {
        let mut kinds = PLAIN.iter().enumerate();
        let plain =
            kinds.find_map(|(rank, &it)| Some((rank, class.within(&CharSet::new([it])).first()?)));
        plain.or(class.first().map(|first| (PLAIN.len(), first)))
    };
    let columns = table.classes.iter().enumerate();
    let mut columns =
        Vec::from_iter(columns.filter_map(|(at, class)| Some((plainest(class)?, at))));
    columns.sort_unstable();
    let (mut texts, mut queue) = (Vec::new(), VecDeque::from([(0, String::new())]));
    let mut seen = vec![false; table.rows.len()];
    while let Some((row, text)) = queue.pop_front() {
        for &((_, character), column) in &columns {
            if let Some(next) = table.rows[row][column].next
                && !std::mem::replace(&mut seen[next], true)
            {
                queue.push_back((next, format!("{text}{character}")));
            }
        }
        texts.push((row, text));
    }
    texts
}

/// For lexers that are too big to follow at once: a pair for each pattern, and whether the two have
/// just the same patterns.
fn by_patterns([first, second]: &[Patterns; 2]) -> (Vec<([Piece; 2], String)>, bool) {
    let mut pairs: BTreeMap<String, ([Piece; 2], &Pattern)> = BTreeMap::new();
    for (side, lexer) in [first, second].into_iter().enumerate() {
        for (pattern, piece) in lexer.iter().rev() {
            pairs.entry(pattern.to_string()).or_insert(([Piece::Nothing; 2], pattern)).0[side] =
                *piece;
        }
    }
    let text = |pattern: &Pattern| {
        let table = Table::of_tokens(&[pattern]).ok()?;
        let ends = |row: usize| table.rows[row].last().is_some_and(|it| !it.matched.is_empty());
        texts_of_rows(&table).into_iter().find_map(|(row, text)| ends(row).then_some(text))
    };
    let spelled =
        pairs.into_values().map(|(pair, pattern)| (pair, text(pattern).unwrap_or_default()));
    (spelled.collect(), first.iter().map(|it| &it.0).eq(second.iter().map(|it| &it.0)))
}
