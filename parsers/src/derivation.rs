//! Works out the right abstract tree from the reference's concrete one.
//!
//! Four engines that agree may share a mistake, in the typed tree or in how it prints. So this uses
//! neither: each language's `derivation.rs` says how the parts of a rule become a node.

use std::{borrow::Cow, ops::Range};

use quartet_grammars::{Event, NodeKind, Span, Tree, TreeBuilder};

struct Draft<'t> {
    kind: NodeKind,
    label: Cow<'t, str>,
    span: Span,
    /// A range of `Parts::children`.
    children: Range<usize>,
}

#[derive(Clone, Copy)]
struct Part {
    draft: usize,
    /// The node's span, with the parentheses round it and any text skipped after it.
    extent: Span,
}

/// The tokens and finished nodes that a rule matched. What a rule leaves goes up to its caller.
pub(crate) struct Parts<'t> {
    drafts: Vec<Draft<'t>>,
    children: Vec<usize>,
    stack: Vec<Part>,
    /// Where the current rule's parts start on the stack.
    base: usize,
    /// The current rule's span.
    span: Span,
}

pub(crate) fn abstract_tree(concrete: &Tree, shape: fn(&str, &mut Parts<'_>)) -> Tree {
    let room = concrete.nodes().len();
    let mut parts = Parts {
        drafts: Vec::with_capacity(room),
        children: Vec::with_capacity(room),
        stack: Vec::with_capacity(16),
        base: 0,
        span: concrete.root().span(),
    };
    let mut bases = Vec::with_capacity(16);
    for event in concrete.walk() {
        match event {
            Event::Enter(node) => match node.kind() {
                NodeKind::Branch => bases.push(parts.stack.len()),
                NodeKind::Empty => {}
                NodeKind::Skipped => parts.extend_last(node.span()),
                kind => parts.push(kind, node.label().into(), node.span(), 0..0),
            },
            Event::Leave(rule) if rule.kind() == NodeKind::Branch => {
                (parts.base, parts.span) = (bases.pop().unwrap_or_default(), rule.span());
                shape(rule.label(), &mut parts);
                if let [only] = &mut parts.stack[parts.base..] {
                    only.extent = rule.span();
                }
            }
            Event::Leave(_) => {}
        }
    }
    if parts.stack.len() != 1 {
        // The tree is of some other grammar: keep what there is under its root.
        parts.name(concrete.root().label().to_owned());
    }
    parts.into_tree()
}

impl<'t> Parts<'t> {
    pub(crate) fn len(&self) -> usize {
        self.stack.len() - self.base
    }

    /// The text of the part at `position`, if it is a token.
    pub(crate) fn token(&self, position: usize) -> Option<&str> {
        let draft = &self.drafts[self.stack.get(self.base + position)?.draft];
        (draft.kind == NodeKind::Leaf).then_some(&draft.label)
    }

    /// Gives the part at `position` another label.
    pub(crate) fn relabel(&mut self, position: usize, label: impl Into<Cow<'t, str>>) {
        if let Some(part) = self.stack.get(self.base + position) {
            self.drafts[part.draft].label = label.into();
        }
    }

    /// Leaves out these tokens, in any case, whether they were read or assumed.
    pub(crate) fn drop(&mut self, punctuation: &[&str]) {
        let is_punctuation = |part: &mut Part| {
            let draft = &self.drafts[part.draft];
            draft.kind != NodeKind::Branch
                && punctuation.iter().any(|text| draft.label.eq_ignore_ascii_case(text))
        };
        self.stack.extract_if(self.base.., is_punctuation).for_each(drop);
    }

    /// Leaves out the parts at these positions, which are in rising order.
    pub(crate) fn drop_at(&mut self, positions: &[usize]) {
        for position in positions.iter().rev().map(|position| self.base + position) {
            if position < self.stack.len() {
                self.stack.remove(position);
            }
        }
    }

    /// Makes one node of all the parts.
    pub(crate) fn name(&mut self, label: impl Into<Cow<'t, str>>) {
        let children = self.stack.drain(self.base..).map(|part| part.draft);
        let start = self.children.len();
        self.children.extend(children);
        self.push(NodeKind::Branch, label.into(), self.span, start..self.children.len());
    }

    /// Makes one node of the parts, labelled with the one at `position`.
    pub(crate) fn name_after(&mut self, position: usize) {
        if position < self.len() {
            let head = self.stack.remove(self.base + position);
            self.name(self.drafts[head.draft].label.clone());
        }
    }

    /// Turns `operator operand` at the front into a node.
    pub(crate) fn unary(&mut self) {
        if let [operator, operand, ..] = self.stack[self.base..] {
            let node = self.apply(operator, &[operand], operator.extent.to(operand.extent));
            self.stack.splice(self.base..self.base + 2, [node]);
        }
    }

    /// Turns `left operator right`, from `position` on, into a node.
    pub(crate) fn binary_at(&mut self, position: usize) {
        let at = self.base + position;
        if let Some(&[left, operator, right]) = self.stack.get(at..at + 3) {
            let node = self.apply(operator, &[left, right], left.extent.to(right.extent));
            self.stack.splice(at..at + 3, [node]);
        }
    }

    /// Groups `operand { operator operand }` from the left.
    pub(crate) fn chain(&mut self) {
        self.chain_if(|_| true);
    }

    /// Groups from the left at the operators that `binds` picks, and leaves the others in place.
    pub(crate) fn chain_if(&mut self, binds: impl Fn(&str) -> bool) {
        let mut last = self.base;
        for at in (self.base + 1..self.stack.len().saturating_sub(1)).step_by(2) {
            let (left, operator, right) = (self.stack[last], self.stack[at], self.stack[at + 1]);
            if binds(&self.drafts[operator.draft].label) {
                self.stack[last] =
                    self.apply(operator, &[left, right], left.extent.to(right.extent));
            } else {
                (self.stack[last + 1], self.stack[last + 2]) = (operator, right);
                last += 2;
            }
        }
        self.stack.truncate(last + 1);
    }

    /// Turns an operator's token into a branch over its operands.
    fn apply(&mut self, operator: Part, operands: &[Part], span: Span) -> Part {
        let start = self.children.len();
        self.children.extend(operands.iter().map(|operand| operand.draft));
        let draft = &mut self.drafts[operator.draft];
        (draft.kind, draft.span, draft.children) =
            (NodeKind::Branch, span, start..self.children.len());
        Part { draft: operator.draft, extent: span }
    }

    fn push(&mut self, kind: NodeKind, label: Cow<'t, str>, span: Span, children: Range<usize>) {
        self.stack.push(Part { draft: self.drafts.len(), extent: span });
        self.drafts.push(Draft { kind, label, span, children });
    }

    fn extend_last(&mut self, skipped: Span) {
        if let Some(last) = self.stack.last_mut() {
            last.extent = last.extent.to(skipped);
        }
    }

    fn into_tree(self) -> Tree {
        let mut tree = TreeBuilder::default();
        // `None` closes a branch.
        let mut pending = Vec::with_capacity(32);
        pending.push(Some(self.stack[0].draft));
        while let Some(next) = pending.pop() {
            match next.map(|index| &self.drafts[index]) {
                None => tree.close(),
                Some(draft) if draft.kind == NodeKind::Branch => {
                    tree.open(&draft.label, draft.span);
                    pending.push(None);
                    pending.extend(
                        self.children[draft.children.clone()].iter().rev().copied().map(Some),
                    );
                }
                Some(draft) if draft.kind == NodeKind::Missing => {
                    tree.node(NodeKind::Error, "<error>", draft.span)
                }
                Some(draft) => tree.node(draft.kind, &draft.label, draft.span),
            }
        }
        tree.finish()
    }
}
