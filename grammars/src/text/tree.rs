//! The one form in which trees of every language are compared and printed.
//!
//! A tree is a flat array in pre-order, so that comparing, printing and dropping never recurse,
//! however deep a chain of operators makes it.

use std::{
    fmt::{self, Write},
    hash::{Hash, Hasher},
    iter,
};

use crate::Span;

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule or an operator, with any number of children.
    Branch,
    /// A token, labelled with its text.
    Leaf,
    /// The only child of a rule that matched nothing, labelled `ε`.
    Empty,
    /// What recovery put in place of a rule or a name, labelled `<error>`.
    Error,
    /// A token that recovery assumed, labelled with the token's name. Only in concrete trees.
    Missing,
    /// Text that recovery passed over, labelled `<skipped>`. Only in concrete trees.
    Skipped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    span: Span,
    label: Label,
    /// The index after this node's last descendant. More nodes than this holds would take 64 GiB.
    subtree_end: u32,
}

/// A kind and a text, which many nodes may share. It is an index into `Tree::labels`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(u32);

/// A label's kind, and where its text ends in `Tree::texts`. It starts where the one before it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
struct LabelEnd {
    kind: NodeKind,
    /// The offset in two parts, so that all this takes eight bytes.
    high: u16,
    low: u32,
}

impl LabelEnd {
    #[inline]
    fn offset(self) -> usize {
        (u64::from(self.high) << 32 | u64::from(self.low)) as usize
    }
}

/// A tree of labels and spans. It displays as an S-expression; `Debug` adds the spans.
#[derive(Clone)]
pub struct Tree {
    entries: Vec<Entry>,
    labels: Vec<LabelEnd>,
    texts: String,
}

/// Two trees may share their labels in different ways, and still be the same.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries && self.texts == other.texts && self.labels == other.labels
            || self.nodes().map(TreeNode::content).eq(other.nodes().map(TreeNode::content))
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes().for_each(|node| node.content().hash(state));
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct TreeNode<'t> {
    tree: &'t Tree,
    index: usize,
}

/// A step of a depth-first walk. Every node is entered and left, leaves too.
#[derive(Clone, Copy, Debug)]
pub enum Event<'t> {
    /// Before the node's children.
    Enter(TreeNode<'t>),
    /// After the node's children.
    Leave(TreeNode<'t>),
}

impl Tree {
    /// The node that holds all the others.
    pub fn root(&self) -> TreeNode<'_> {
        TreeNode { tree: self, index: 0 }
    }

    /// Every node, parents before their children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = TreeNode<'_>> + ExactSizeIterator {
        (0..self.entries.len()).map(|index| TreeNode { tree: self, index })
    }

    /// Walks the tree depth first, without recursion.
    pub fn walk(&self) -> impl Iterator<Item = Event<'_>> {
        let mut open: Vec<TreeNode<'_>> = Vec::with_capacity(16);
        let mut next = 0;
        iter::from_fn(move || {
            if let Some(done) = open.pop_if(|node| node.end() == next) {
                return Some(Event::Leave(done));
            }
            let node =
                (next < self.entries.len()).then_some(TreeNode { tree: self, index: next })?;
            next += 1;
            open.push(node);
            Some(Event::Enter(node))
        })
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, with_spans: bool) -> fmt::Result {
        for event in self.walk() {
            match event {
                Event::Enter(node) => {
                    if node.index > 0 {
                        f.write_char(' ')?;
                    }
                    match node.kind() {
                        NodeKind::Branch => write!(f, "({}", node.label())?,
                        NodeKind::Missing => write!(f, "<missing {}>", node.label())?,
                        _ => f.write_str(node.label())?,
                    }
                    if with_spans {
                        write!(f, "@{:?}", node.span())?;
                    }
                }
                Event::Leave(node) if node.kind() == NodeKind::Branch => f.write_char(')')?,
                Event::Leave(_) => {}
            }
        }
        Ok(())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}

impl<'t> TreeNode<'t> {
    #[inline]
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index]
    }

    #[inline]
    fn end(self) -> usize {
        self.entry().subtree_end as usize
    }

    fn content(self) -> (NodeKind, Span, usize, &'t str) {
        (self.kind(), self.span(), self.end(), self.label())
    }

    /// The node's position in [`Tree::nodes`].
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    /// What the node stands for.
    #[inline]
    pub fn kind(self) -> NodeKind {
        self.tree.labels[self.entry().label.0 as usize].kind
    }

    /// From the node's first token to its last.
    #[inline]
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// A branch's rule or operator, or a leaf's text.
    #[inline]
    pub fn label(self) -> &'t str {
        let (labels, index) = (&self.tree.labels, self.entry().label.0 as usize);
        &self.tree.texts[index.checked_sub(1).map_or(0, |before| labels[before].offset())
            ..labels[index].offset()]
    }

    /// The node's children, left to right.
    pub fn children(self) -> impl Iterator<Item = TreeNode<'t>> {
        let child_at = move |index| (index < self.end()).then_some(Self { index, ..self });
        iter::successors(child_at(self.index + 1), move |child| child_at(child.end()))
    }
}

impl fmt::Debug for TreeNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.label(), self.span())
    }
}

/// Builds a [`Tree`] from the top down, left to right.
#[derive(Debug)]
pub struct TreeBuilder {
    tree: Tree,
    open: Vec<usize>,
    epsilon: Option<Label>,
}

impl Default for TreeBuilder {
    fn default() -> Self {
        // Room for a typical fuzz case, so that most trees allocate once.
        let (entries, labels) = (Vec::with_capacity(32), Vec::with_capacity(32));
        let tree = Tree { entries, labels, texts: String::with_capacity(128) };
        Self { tree, open: Vec::with_capacity(16), epsilon: None }
    }
}

impl TreeBuilder {
    /// Makes room for just so many nodes, where doubling would waste much.
    pub(crate) fn reserve(&mut self, nodes: usize) {
        self.tree.entries.reserve_exact(nodes);
    }

    /// The bytes that a tree takes with so many nodes, labels, and bytes in those.
    pub(crate) fn bytes_for(nodes: usize, labels: usize, texts: usize) -> usize {
        nodes * size_of::<Entry>() + labels * size_of::<LabelEnd>() + texts
    }

    /// The bytes in use so far.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let Tree { entries, labels, texts } = &self.tree;
        Self::bytes_for(entries.len(), labels.len(), texts.len()) + size_of_val(&*self.open)
    }

    /// A label for any number of nodes.
    #[inline]
    pub(crate) fn label(&mut self, kind: NodeKind, text: &str) -> Label {
        let Tree { labels, texts, .. } = &mut self.tree;
        texts.push_str(text);
        labels.push(LabelEnd {
            kind,
            high: (texts.len() as u64 >> 32) as u16,
            low: texts.len() as u32,
        });
        Label(labels.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn add_labelled(&mut self, label: Label, span: Span) {
        let entries = &mut self.tree.entries;
        entries.push(Entry { span, label, subtree_end: entries.len() as u32 + 1 });
    }

    #[inline]
    pub(crate) fn open_labelled(&mut self, label: Label, span: Span) {
        self.open.push(self.tree.entries.len());
        self.add_labelled(label, span);
    }

    /// Adds a node without children.
    #[inline]
    pub fn node(&mut self, kind: NodeKind, label: &str, span: Span) {
        let label = self.label(kind, label);
        self.add_labelled(label, span);
    }

    /// Starts a branch. What is added before the matching [`close`](Self::close) goes inside it.
    #[inline]
    pub fn open(&mut self, label: &str, span: Span) {
        self.open.push(self.tree.entries.len());
        self.node(NodeKind::Branch, label, span);
    }

    /// Ends the innermost open branch.
    #[inline]
    pub fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.tree.entries[index].subtree_end = self.tree.entries.len() as u32;
        }
    }

    /// Ends a rule of a concrete tree. It spans its tokens; with no children it gets an ε leaf.
    /// `last_end` is the end of the last token read, where a rule without tokens is placed.
    pub(crate) fn close_rule(&mut self, last_end: usize) {
        let Some(&index) = self.open.last() else {
            return;
        };
        if index + 1 == self.tree.entries.len() {
            let epsilon = self.epsilon.unwrap_or_else(|| self.label(NodeKind::Empty, "ε"));
            self.epsilon = Some(epsilon);
            self.add_labelled(epsilon, Span::empty(last_end));
        }
        let span = &mut self.tree.entries[index].span;
        *span = Span::new(span.start().min(last_end), last_end);
        self.close();
    }

    /// Closes what is still open and returns the tree.
    ///
    /// # Panics
    /// Unless exactly one node was added at the top.
    pub fn finish(mut self) -> Tree {
        while !self.open.is_empty() {
            self.close();
        }
        let root_end = self.tree.entries.first().map(|root| root.subtree_end as usize);
        assert_eq!(root_end, Some(self.tree.entries.len()), "a tree has one root");
        self.tree
    }
}
