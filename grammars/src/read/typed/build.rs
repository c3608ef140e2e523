//! Stage 6: parses each right-hand side, once it is settled which marks are notation.

use super::{
    exceptions::{Exception, Exceptions},
    layout::{Definition, Layout},
    lexeme::{BRACKETS, Kind, Lexeme, span_of},
    meanings,
    names::Names,
};
use crate::{
    Expr, Grammar, GrammarError, Piece, PieceKind, Span, Symbol, Warning,
    read::{
        builder::{too_deep, too_many},
        cursor::Result,
    },
};

/// How many exceptions may lie inside one another.
const MOST_ROUNDS: usize = 8;

pub(super) struct Built {
    pub(super) grammar: Grammar,
    pub(super) warnings: Vec<Warning>,
    /// What each lexeme of the rules was taken for.
    pub(super) pieces: Vec<Piece>,
    /// The exceptions that are still to be worked out. The grammar has only their left sides.
    open: Vec<Exception>,
}

/// An exception can only be worked out from the whole grammar, which is then built again.
pub(super) fn build(layout: &mut Layout, exceptions: &mut Exceptions) -> Result<Built> {
    let mut built = build_once(layout, exceptions)?;
    for _ in 0..MOST_ROUNDS {
        if !exceptions.work_out(&built.open, &built.grammar, layout) {
            break;
        }
        built = Built { pieces: built.pieces, ..build_once(layout, exceptions)? };
    }
    // given: S = '(' S ')' | 'a' - S ;
    // reads: S = "(" S ")" | "a" ;
    // warns: exception is ignored
    for Exception { definition, place, .. } in &built.open {
        let message = "this exception is ignored, and the grammar accepts too much: \
                       it is recursive, too big, one too many, or about a token with a pattern";
        let span = span_of(&layout.definitions[*definition].body[place.clone()]);
        built.warnings.push(Warning::new(message, span));
    }
    Ok(built)
}

fn build_once(layout: &Layout, exceptions: &Exceptions) -> Result<Built> {
    let mut names = Names::new(layout)?;
    if names.builder.grammar.rules.is_empty() {
        let message =
            "the grammar has no rule: expected a name, then an arrow such as `=`, `->` or `::=`";
        let prose = layout.pieces.iter().find(|piece| piece.kind == PieceKind::Prose);
        return Err(GrammarError::new(message, prose.map(|it| it.span).unwrap_or_default()));
    }
    let (mut symbols, mut open, mut pieces) = (0, Vec::new(), Vec::new());
    for (definition, Definition { name, arrow, body, .. }) in layout.definitions.iter().enumerate()
    {
        if let Some(Symbol::Nonterminal(rule)) = names.builder.lookup(&name.text) {
            let (names, symbols, open) = (&mut names, &mut symbols, &mut open);
            let before = names.builder.grammar.rules[rule].body.alternatives().len();
            let place = Place { definition, rule, before, length: body.len() };
            let alternatives =
                Parser { names, place, rest: body, depth: 0, symbols, open }.whole()?;
            names.builder.add_alternatives(rule, Expr::Choice(alternatives));
        }
        pieces.push(Piece::new(PieceKind::Head, name.span));
        pieces.push(Piece::new(PieceKind::Notation, arrow.span));
        pieces.extend(body.iter().map(|lexeme| Piece::new(names.kind_of(lexeme), lexeme.span)));
    }
    for directive in &layout.directives {
        names.apply(directive)?;
    }
    names.name_levels()?;
    let (mut grammar, mut warnings) = names.builder.finish()?;
    let unquoted = Vec::from_iter(names.unquoted);
    warnings.extend(meanings::give(
        &mut grammar,
        &unquoted,
        &exceptions.tokens,
        exceptions.over_characters,
    ));
    Ok(Built { grammar, warnings, pieces, open })
}

/// The definition at hand.
#[derive(Clone, Copy)]
struct Place {
    definition: usize,
    rule: usize,
    /// How many alternatives the rule has from other definitions.
    before: usize,
    /// How many lexemes it has.
    length: usize,
}

struct Parser<'p> {
    names: &'p mut Names,
    place: Place,
    rest: &'p [Lexeme],
    depth: usize,
    /// How many symbols the whole grammar has so far.
    symbols: &'p mut usize,
    open: &'p mut Vec<Exception>,
}

impl<'p> Parser<'p> {
    fn eat(&mut self, marks: &[&str]) -> Option<&'p Lexeme> {
        let (first, rest) =
            self.rest.split_first().filter(|(first, _)| first.is_notation(marks))?;
        self.rest = rest;
        Some(first)
    }

    fn whole(mut self) -> Result<Vec<Expr>> {
        let alternatives = self.alternatives()?;
        match self.rest.first() {
            Some(stray) if stray.is_closer() => Err(unmatched(stray, "closes nothing")),
            Some(stray) => {
                Err(GrammarError::new("`%prec LEVEL` must end its alternative", stray.span))
            }
            None => Ok(alternatives),
        }
    }

    fn alternatives(&mut self) -> Result<Vec<Expr>> {
        let mut alternatives = Vec::new();
        loop {
            // The brackets that an exception is written with all have its place.
            let is_set = match self.rest {
                [first, next, ..] if first.is("(") => first.span == next.span,
                all => all.first().is_some_and(|first| first.kind == Kind::Set),
            };
            match Expr::all_of(self.sequence()?) {
                // A range on its own is so many alternatives, and needs no helper.
                Expr::Sequence(items) if is_set && matches!(items[..], [Expr::Choice(_)]) => {
                    alternatives.extend_from_slice(items[0].alternatives());
                }
                sequence => alternatives.push(sequence),
            }
            if let ([prec, level, rest @ ..], 0) = (self.rest, self.depth)
                && prec.kind == Kind::Directive
            {
                self.rest = rest;
                self.names.precs.push((
                    self.place.rule,
                    self.place.before + alternatives.len() - 1,
                    level.clone(),
                ));
            }
            if self.eat(&["|"]).is_none() {
                return Ok(alternatives);
            }
        }
    }

    fn sequence(&mut self) -> Result<Vec<Expr>> {
        let mut items = Vec::new();
        let goes_on = |next: &Lexeme| {
            !next.is_notation(&["|", ")", "]", "}"]) && next.kind != Kind::Directive
        };
        while self.rest.first().is_some_and(goes_on) {
            if self.eat(&[","]).is_none() {
                items.push(self.term()?);
            }
        }
        Ok(items)
    }

    fn term(&mut self) -> Result<Expr> {
        let Place { definition, rule, length, .. } = self.place;
        let (start, mut matched) = (length - self.rest.len(), self.factor()?);
        while self.eat(&["-"]).is_some() {
            let is_written = |next: &Lexeme| !next.is_notation(&["|", ")", "]", "}", ","]);
            let left_out = self.rest.first().is_some_and(is_written).then(|| self.factor());
            let left_out = left_out.transpose()?.unwrap_or(Expr::Sequence(Vec::new()));
            // given: S = { 'a' | '(' S ')' }- ;
            // reads: S = ( "a" | "(" S ")" )+ ;
            if let (Expr::ZeroOrMore(body), 0) = (&matched, left_out.symbols()) {
                matched = (**body).clone().repeated(1, None);
            } else {
                let (place, matched) = (start..length - self.rest.len(), matched.clone());
                self.spend(matched.symbols(), Span::default())?;
                self.open.push(Exception { definition, place, rule, matched, left_out });
            }
        }
        Ok(matched)
    }

    fn factor(&mut self) -> Result<Expr> {
        let (span, before, count) = (self.rest[0].span, *self.symbols, self.count());
        let item = self.item()?;
        if count == 1 {
            return Ok(item);
        }
        // Copies of `{ }` hold no symbol, yet they take room.
        let size = *self.symbols - before + item.productions();
        self.spend(size.saturating_mul(count.saturating_sub(1)), span)?;
        Ok(Expr::all_of(std::iter::repeat_n(item, count)))
    }

    /// The 3 of ISO's `3 * digit`, or else 1.
    fn count(&mut self) -> usize {
        match self.rest {
            [count, star, next, ..]
                if count.is_number()
                    && star.is_notation(&["*"])
                    && next.starts_operand()
                    && star.glued == next.glued =>
            {
                self.rest = &self.rest[2..];
                count.text.parse().unwrap_or(usize::MAX)
            }
            _ => 1,
        }
    }

    fn item(&mut self) -> Result<Expr> {
        let (start, symbols) = (self.rest, *self.symbols);
        let first = &start[0];
        self.rest = &start[1..];
        let mut item = self.operand(first)?;
        // given: S = 'a' S | {}
        // reads: S = "a" S | ε ;
        // warns: holds nothing
        let is_void = *self.symbols == symbols
            && (first.is_opener() && !start.get(1).is_some_and(|next| next.span == first.span)
                || self.rest.first().is_some_and(|next| next.rounds().is_some()));
        if is_void {
            let message = "this holds nothing, so it is read as ε; \
                           write `ε` if that is right, and put any terminal in quotes";
            let span = span_of(&start[..start.len() - self.rest.len()]);
            self.names.builder.warnings.push(Warning::new(message, span));
            while self.eat(&["?", "*", "+"]).is_some() {}
            return Ok(Expr::Sequence(Vec::new()));
        }
        // Before a postfix, square and curly brackets only group.
        // given: S = ['a' 'b']+ {'c'}*
        // reads: S = ( "a" "b" )+ { "c" } ;
        let is_grouping = self.rest.first().is_some_and(|next| {
            next.is_notation(&["*", "+"]) || next.is_notation(&["?"]) && first.is("[")
        });
        if first.is_notation(&["[", "{"]) && !is_grouping {
            item = item.repeated(0, first.is("[").then_some(1));
        }
        for _ in 0..2 {
            if let Some((min, max)) = self.rest.first().and_then(Lexeme::rounds) {
                self.rest = &self.rest[1..];
                item = item.repeated(min, max);
                // A lazy `*?` matches the same language.
                self.eat(&["?"]);
            }
        }
        // given: S -> [[ a ]]+ b
        // reads: S = ( [ "a" ] )+ "b" ;
        // warns: can be empty
        if matches!(item, Expr::ZeroOrMore(_) | Expr::OneOrMore(_))
            && item.parts().iter().all(is_optional)
        {
            let message =
                "what is repeated here can be empty; put any bracket that is a terminal in quotes";
            let span = span_of(&start[..start.len() - self.rest.len()]);
            self.names.builder.warnings.push(Warning::new(message, span));
        }
        Ok(item)
    }

    fn operand(&mut self, first: &Lexeme) -> Result<Expr> {
        match first.kind {
            Kind::Empty => Ok(Expr::Sequence(Vec::new())),
            Kind::Notation if first.is_opener() => self.bracketed(first),
            Kind::Notation | Kind::Directive => Err(unmatched(first, "has nothing to apply to")),
            Kind::Unclosed => {
                Err(GrammarError::new("this quote is not closed on its line", first.span))
            }
            Kind::Set => {
                let members = first.text.chars().map(|member| {
                    let member = self.symbol(&first.turned(Kind::Quoted, member))?;
                    Ok(Expr::Sequence(vec![member]))
                });
                members.collect::<Result<_>>().map(Expr::one_of)
            }
            _ => self.symbol(first),
        }
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Result<Expr> {
        self.spend(1, lexeme.span)?;
        self.names.symbol(lexeme).map(Expr::Symbol)
    }

    fn spend(&mut self, symbols: usize, span: Span) -> Result<()> {
        *self.symbols = self.symbols.saturating_add(symbols);
        if *self.symbols > Grammar::MAX_SYMBOLS {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", span));
        }
        Ok(())
    }

    fn bracketed(&mut self, opener: &Lexeme) -> Result<Expr> {
        if self.depth == Grammar::MAX_NESTING {
            return Err(too_deep(opener.span));
        }
        self.depth += 1;
        let inside = Expr::one_of(self.alternatives()?);
        self.depth -= 1;
        let closer = BRACKETS.iter().find(|(open, _)| opener.is(open)).map_or("", |pair| pair.1);
        match self.eat(&[closer]) {
            Some(_) => Ok(inside),
            None => Err(unmatched(opener, &format!("has no `{closer}`"))),
        }
    }
}

/// Whether an expression can be empty by its brackets alone.
fn is_optional(expr: &Expr) -> bool {
    match expr {
        Expr::Optional(_) | Expr::ZeroOrMore(_) => true,
        Expr::Sequence(items) => items.iter().all(is_optional),
        _ => expr.parts().iter().any(is_optional),
    }
}

fn unmatched(mark: &Lexeme, problem: &str) -> GrammarError {
    let message = format!("this `{}` {problem}; if it is a terminal, put it in quotes", mark.text);
    GrammarError::new(message, mark.span)
}
