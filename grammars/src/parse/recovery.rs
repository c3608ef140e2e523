//! Error recovery for any LL(1) grammar: local repair when a token is matched, and
//! synchronisation at the start and the end of each rule. docs/recovery.md gives the algorithm.

use std::rc::Rc;

use crate::{
    END, ErrorKind, MAX_DEPTH, NodeKind, Origin, Outcome, Span, Symbol, SyntaxError, TerminalSet,
    Token, TreeBuilder,
    model::{
        grammar::RecoveryHint,
        ids::{Id, RuleId},
    },
    parse::lexer::Scanner,
    parse::table::TableParser,
};

/// About what an allocator adds to each block that it hands out.
const ALLOCATION: usize = 32;

/// The surroundings of an item of a rule.
#[derive(Clone)]
struct Context {
    /// The rule's recovery set, R.
    recovery: Rc<TerminalSet>,
    /// The tokens that can come straight after the item inside the rule.
    next: Rc<TerminalSet>,
    /// Whether the rule may end with the item.
    may_be_last: bool,
}

enum Task {
    /// Read a production from this position on. The context is that of the whole production.
    Items {
        production: usize,
        position: usize,
        outer: Context,
    },
    EndRule {
        nonterminal: usize,
        recovery: Rc<TerminalSet>,
    },
    CloseLevel,
}

pub(crate) fn recover(parser: TableParser<'_>, hints: &[RecoveryHint], source: &str) -> Outcome {
    let mut scanner = parser.lexer.scanner(source);
    let mut run = Recovery {
        parser,
        hints,
        source,
        token: scanner.token(),
        scanner,
        last_end: 0,
        depth: 0,
        nothing: Rc::new(TerminalSet::empty(parser.bnf)),
        stack: Vec::new(),
        tree: TreeBuilder::default(),
        errors: Vec::new(),
        error_bytes: 0,
    };
    let mut end = TerminalSet::empty(parser.bnf);
    end.insert(END);
    run.start_rule(0, Rc::new(end));
    while let Some(task) = run.stack.pop() {
        match task {
            Task::Items { production, position, outer } => run.item(production, position, outer),
            Task::EndRule { nonterminal, recovery } => run.end_rule(nonterminal, &recovery),
            Task::CloseLevel => run.depth -= 1,
        }
        if run.bytes() > parser.memory {
            return Err(run.error(ErrorKind::TooLong, [])).into();
        }
    }
    Outcome::new(Some(run.tree.finish()), run.errors)
}

struct Recovery<'r> {
    parser: TableParser<'r>,
    hints: &'r [RecoveryHint],
    source: &'r str,
    scanner: Scanner<'r>,
    token: Token,
    last_end: usize,
    depth: usize,
    nothing: Rc<TerminalSet>,
    stack: Vec<Task>,
    tree: TreeBuilder,
    errors: Vec<SyntaxError>,
    error_bytes: usize,
}

impl Recovery<'_> {
    /// The memory in use. A task may hold two sets of its own.
    fn bytes(&self) -> usize {
        let set = 2 * ALLOCATION + size_of::<TerminalSet>() + self.parser.bnf.terminals().len() / 8;
        self.tree.bytes() + self.error_bytes + self.stack.len() * (size_of::<Task>() + 2 * set)
    }

    fn item(&mut self, index: usize, position: usize, outer: Context) {
        let TableParser { bnf, sets, .. } = self.parser;
        let production = &bnf.productions()[index];
        let Some((&symbol, rest)) = production.symbols[position..].split_first() else {
            return;
        };
        let mut context = outer.clone();
        if !rest.is_empty() {
            let mut next = TerminalSet::empty(bnf);
            if sets.add_first_of(rest.iter().copied(), &mut next) {
                next.add(&outer.next);
            } else {
                context.may_be_last = false;
            }
            context.next = Rc::new(next);
            self.stack.push(Task::Items { production: index, position: position + 1, outer });
        }
        if production.nested.contains(&position) {
            self.depth += usize::from(position == production.nested.start);
            if position + 1 == production.nested.end {
                self.stack.push(Task::CloseLevel);
            }
        }
        match symbol {
            Symbol::Terminal(terminal) => self.match_token(terminal, &context),
            Symbol::Nonterminal(callee) => {
                self.call(RuleId::new(bnf.nonterminals()[production.head].rule), callee, context)
            }
        }
    }

    fn call(&mut self, caller: RuleId, callee: usize, context: Context) {
        let sets = self.parser.sets;
        let inline = match self.parser.bnf.nonterminals()[callee].origin {
            Origin::Rule | Origin::Level => false,
            Origin::Option | Origin::Repetition => true,
            Origin::Group | Origin::Set => self.at(sets.first(callee)) || sets.is_nullable(callee),
        };
        if inline {
            return self.choose(callee, context);
        }
        let mut recovery = TerminalSet::clone(&context.recovery);
        recovery.add(&context.next);
        for hint in self
            .hints
            .iter()
            .filter(|hint| (hint.caller, hint.callee) == (caller, RuleId::new(callee)))
        {
            hint.terminals.iter().for_each(|terminal| recovery.insert(terminal.index()));
        }
        self.start_rule(callee, Rc::new(recovery));
    }

    /// Takes the alternative that the token starts, or else the one that can be empty.
    fn choose(&mut self, nonterminal: usize, outer: Context) {
        let TableParser { bnf, sets, table, .. } = self.parser;
        let can_be_empty = |&index: &usize| {
            let symbols = &bnf.productions()[index].symbols;
            symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|n| sets.is_nullable(n)))
        };
        let production = table.production(nonterminal, self.token);
        let production = production
            .or_else(|| bnf.nonterminals()[nonterminal].productions.clone().find(can_be_empty));
        self.stack.extend(production.map(|production| Task::Items {
            production,
            position: 0,
            outer,
        }));
    }

    fn start_rule(&mut self, nonterminal: usize, recovery: Rc<TerminalSet>) {
        let TableParser { bnf, sets, .. } = self.parser;
        let (first, nullable) = (sets.first(nonterminal), sets.is_nullable(nonterminal));
        let is_root = self.stack.is_empty();
        let mut skipped = None;
        if !(self.at(first) || nullable && self.at(&recovery)) {
            let error = self.error(ErrorKind::CannotStart, first.iter());
            skipped = self.skip_to(&[first, &recovery]);
            self.report(error.skipping(skipped));
            if !self.at(first) && !nullable {
                return self.tree.node(
                    NodeKind::Error,
                    "<error>",
                    skipped.unwrap_or(Span::empty(self.last_end)),
                );
            }
        }
        // Skipped text stands beside the rule's node, but nothing can stand beside the root.
        let rule = &bnf.nonterminals()[nonterminal];
        if is_root {
            self.tree.open(&rule.name, skipped.unwrap_or(self.token.span));
        }
        self.add_skipped(skipped);
        if !is_root && rule.origin == Origin::Rule {
            self.tree.open(&rule.name, self.token.span);
        }
        self.stack.push(Task::EndRule { nonterminal, recovery: recovery.clone() });
        self.choose(
            nonterminal,
            Context { recovery, next: self.nothing.clone(), may_be_last: true },
        );
    }

    fn end_rule(&mut self, nonterminal: usize, recovery: &TerminalSet) {
        let is_root = self.stack.is_empty();
        if !is_root && self.parser.bnf.nonterminals()[nonterminal].origin == Origin::Rule {
            self.tree.close_rule(self.last_end);
        }
        if !self.at(recovery) {
            let error = self.error(ErrorKind::CannotFollow, []);
            let skipped = self.skip_to(&[recovery]);
            self.report(error.skipping(skipped));
            self.add_skipped(skipped);
        }
        if is_root {
            self.tree.close_rule(self.last_end);
        }
    }

    fn match_token(&mut self, terminal: usize, context: &Context) {
        if self.token.terminal() != Some(terminal) {
            let mut error = self.error(ErrorKind::Missing, [terminal]);
            let belongs_later = self.token.terminal() == Some(END)
                || self.at(&context.next)
                || context.may_be_last && self.at(&context.recovery);
            if !belongs_later {
                error.skipped = Some(self.advance());
                let found = self.token.terminal() == Some(terminal);
                error.kind = if found { ErrorKind::Extra } else { ErrorKind::Replaced };
            }
            let (kind, skipped) = (error.kind, error.skipped);
            self.report(error);
            if kind != ErrorKind::Extra {
                let name = &self.parser.bnf.terminals()[terminal].name;
                return self.tree.node(
                    NodeKind::Missing,
                    name,
                    skipped.unwrap_or(Span::empty(self.last_end)),
                );
            }
            self.add_skipped(skipped);
        }
        let span = self.advance();
        self.tree.node(NodeKind::Leaf, &self.source[span.range()], span);
        if self.depth > MAX_DEPTH {
            self.report(self.error(ErrorKind::TooDeep, []));
            self.scanner.abandon();
            self.token = self.scanner.token();
        }
    }

    fn at(&self, set: &TerminalSet) -> bool {
        self.token.terminal().is_some_and(|terminal| set.contains(terminal))
    }

    fn advance(&mut self) -> Span {
        let span = self.token.span;
        self.last_end = span.end();
        self.token = self.scanner.token();
        span
    }

    /// Skips to a token in one of the sets. This ends, as every recovery set holds `<end>`.
    fn skip_to(&mut self, sets: &[&TerminalSet]) -> Option<Span> {
        let mut skipped: Option<Span> = None;
        while !sets.iter().any(|set| self.at(set)) {
            let span = self.advance();
            skipped = Some(skipped.unwrap_or(span).to(span));
        }
        skipped
    }

    fn add_skipped(&mut self, skipped: Option<Span>) {
        if let Some(span) = skipped {
            self.tree.node(NodeKind::Skipped, "<skipped>", span);
        }
    }

    fn error(&self, kind: ErrorKind, expected: impl IntoIterator<Item = usize>) -> SyntaxError {
        let names =
            expected.into_iter().map(|terminal| self.parser.bnf.terminals()[terminal].name.clone());
        SyntaxError::new(kind, self.token.span.start()).expecting(names)
    }

    /// Keeps the first report at each offset, and none after `too-deep`.
    fn report(&mut self, error: SyntaxError) {
        if self
            .errors
            .last()
            .is_none_or(|last| last.at < error.at && last.kind != ErrorKind::TooDeep)
        {
            let names =
                error.expected.iter().map(|name| size_of_val(name) + ALLOCATION + name.len());
            self.error_bytes += size_of::<SyntaxError>() + ALLOCATION + names.sum::<usize>();
            self.errors.push(error);
        }
    }
}
