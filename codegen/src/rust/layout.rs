//! Expressions, laid out in lines as rustfmt would with `use_small_heuristics = "Max"`.

use std::collections::HashMap;

pub(crate) const WIDTH: usize = 100;
pub(crate) const TAB: usize = 4;

/// rustfmt fills lines with the items of a list if all are plain words no longer than this.
const SHORT_ITEM: usize = 10;

/// rustfmt leaves a chain on one line if its last call has this many lines of its own.
const TALL_CALL: usize = 5;

#[derive(Clone, Debug)]
pub(crate) enum Code {
    /// What is never broken.
    Atom(String),
    /// A call, a tuple or an array. `open` is such as `alt(`.
    List {
        open: String,
        items: Vec<Code>,
        close: char,
    },
    /// A value and the methods that are called on it, each a list that opens with `.name(`.
    Chain(Vec<Code>),
    Closure {
        parameters: &'static str,
        body: Box<Code>,
    },
}

impl Code {
    pub(crate) fn atom(text: impl ToString) -> Self {
        Self::Atom(text.to_string())
    }

    pub(crate) fn call(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::List { open: format!("{function}("), items: Vec::from_iter(arguments), close: ')' }
    }

    pub(crate) fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        Self::call("", items)
    }

    pub(crate) fn slice(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List { open: "&[".into(), items: Vec::from_iter(items), close: ']' }
    }

    pub(crate) fn closure(parameters: &'static str, body: Self) -> Self {
        Self::Closure { parameters, body: Box::new(body) }
    }

    pub(crate) fn method(self, name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut links = if let Self::Chain(links) = self { links } else { vec![self] };
        links.push(Self::call(&format!(".{name}"), arguments));
        Self::Chain(links)
    }

    /// Joins items, at most `most` at a time, as the libraries' tuples have a longest size.
    pub(crate) fn grouped(
        items: Vec<Self>,
        most: usize,
        join: &impl Fn(Vec<Self>) -> Self,
    ) -> Self {
        if items.len() <= most {
            return join(items);
        }
        let group = |items: &[Self]| match items {
            [only] => only.clone(),
            _ => join(items.to_vec()),
        };
        Self::grouped(items.chunks(most).map(group).collect(), most, join)
    }

    /// All on one line.
    pub(crate) fn flat(&self) -> String {
        match self {
            Self::Atom(text) => text.clone(),
            Self::List { open, items, close } => {
                let items: Vec<String> = items.iter().map(Self::flat).collect();
                format!("{open}{}{close}", items.join(", "))
            }
            Self::Chain(links) => links.iter().map(Self::flat).collect(),
            Self::Closure { parameters, body } => format!("{parameters} {}", body.flat()),
        }
    }

    /// As the last expression of a function, with its indentation.
    pub(crate) fn as_body(&self) -> String {
        // What cannot be made to fit, rustfmt leaves as it finds it.
        let text = Layout::default().lay(self, Place::line(TAB, 0));
        format!("{}{}", spaces(TAB), text.unwrap_or_else(|| self.flat()))
    }

    /// As a statement of a function, on lines of its own.
    pub(crate) fn as_statement(&self) -> String {
        let text = Layout::default().lay(self, Place::line(TAB, 1));
        format!("{}{};\n", spaces(TAB), text.unwrap_or_else(|| self.flat()))
    }

    /// As an arm of a `match` that is the body of a function.
    pub(crate) fn as_arm(&self, pattern: &str) -> String {
        let (margin, flat) = (spaces(2 * TAB), self.flat());
        let place = Place::line(2 * TAB, 1).after(width(pattern) + " => ".len());
        if width(&flat) > place.room && width(&flat) <= WIDTH - 3 * TAB {
            return format!("{margin}{pattern} => {{\n{margin}    {flat}\n{margin}}}\n");
        }
        format!("{margin}{pattern} => {},\n", Layout::default().lay(self, place).unwrap_or(flat))
    }

    /// After `left`, which ends in `=`, and before a semicolon.
    pub(crate) fn assigned_to(&self, left: &str) -> String {
        let flat = self.flat();
        let place = Place::line(0, 1).after(width(left) + 1);
        if width(&flat) > place.room && width(&flat) < WIDTH - TAB {
            return format!("{left}\n{}{flat};", spaces(TAB));
        }
        format!("{left} {};", Layout::default().lay(self, place).unwrap_or(flat))
    }
}

/// Where an expression starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    indent: usize,
    /// The columns between the indentation and the expression.
    offset: usize,
    /// The columns that its first line may take.
    room: usize,
    /// Within a sole argument that stays on the line of its call, no chain may be broken.
    keeps_chains_whole: bool,
}

impl Place {
    /// At the start of a line, with `reserved` columns kept for what follows.
    fn line(indent: usize, reserved: usize) -> Self {
        let room = WIDTH.saturating_sub(indent + reserved);
        Self { indent, offset: 0, room, keeps_chains_whole: false }
    }

    fn below(self, indent: usize, reserved: usize) -> Self {
        Self { keeps_chains_whole: self.keeps_chains_whole, ..Self::line(indent, reserved) }
    }

    fn after(self, columns: usize) -> Self {
        Self { offset: self.offset + columns, room: self.room.saturating_sub(columns), ..self }
    }

    fn reserved(self) -> usize {
        WIDTH.saturating_sub(self.indent + self.offset + self.room)
    }
}

/// Each part is tried in several places, which without a memory would take exponential time.
#[derive(Default)]
struct Layout(HashMap<(*const Code, Place), Option<String>>);

impl Layout {
    fn lay(&mut self, code: &Code, place: Place) -> Option<String> {
        if let Some(known) = self.0.get(&(code, place)) {
            return known.clone();
        }
        let flat = code.flat();
        let text = match code {
            _ if width(&flat) <= place.room => Some(flat),
            Code::Atom(_) => None,
            Code::List { open, items, close } => self.list(open, items, *close, place),
            Code::Chain(links) => self.chain(links, place),
            Code::Closure { parameters, body } => {
                let inner = place.indent + TAB;
                let body = self.lay(body, place.below(inner, 0));
                let fits = width(parameters) + " {".len() <= place.room;
                body.filter(|_| fits).map(|body| {
                    format!("{parameters} {{\n{}{body}\n{}}}", spaces(inner), spaces(place.indent))
                })
            }
        };
        self.0.insert((code, place), text.clone());
        text
    }

    fn list(&mut self, open: &str, items: &[Code], close: char, place: Place) -> Option<String> {
        let (last, others) = items.split_last().filter(|_| width(open) <= place.room + 1)?;
        // A closure or a sole argument may start on the line of its call.
        if others.is_empty() || matches!(last, Code::Closure { .. }) {
            let before: String = others.iter().map(|item| item.flat() + ", ").collect();
            let mut inside = place.after(width(open) + width(&before));
            inside.room = inside.room.saturating_sub(1);
            inside.keeps_chains_whole |= matches!(last, Code::Chain(_)) && width(open) > TAB;
            let fits = |text: &String| first_line(text) <= inside.room;
            if let Some(last) = self.lay(last, inside).filter(fits) {
                return Some(format!("{open}{before}{last}{close}"));
            }
        }
        let inner = place.below(place.indent + TAB, 1);
        let laid = items.iter().map(|item| self.lay(item, inner).map(|text| text + ","));
        let mut lines: Vec<String> = laid.collect::<Option<_>>()?;
        if items.iter().all(is_short) {
            lines = filled(lines, inner.room);
        }
        let lines = lines.iter().map(|line| format!("{}{line}\n", spaces(inner.indent)));
        Some(format!("{open}\n{}{}{close}", String::from_iter(lines), spaces(place.indent)))
    }

    fn chain(&mut self, links: &[Code], place: Place) -> Option<String> {
        let (mut root, mut methods) = (self.lay(&links[0], place)?, &links[1..]);
        // A very short value keeps its first method beside it.
        if width(&root) + place.offset <= TAB {
            root += &self.lay(&methods[0], place.after(width(&root)))?;
            methods = &methods[1..];
        }
        let Some((last, middle)) = methods.split_last() else { return Some(root) };
        let indent = place.indent + if root.contains('\n') { 0 } else { TAB };
        let mut lines = vec![root];
        for method in middle {
            lines.push(self.lay(method, place.below(indent, 0))?);
        }

        let before = lines.concat();
        let own_line = self.lay(last, place.below(indent, place.reserved()));
        if !before.contains('\n') && width(&before) < place.room {
            let beside = place.after(width(&before));
            let height = |text: &String| text.lines().count();
            let is_better = |text: &String| {
                let is_lower = own_line.as_ref().is_some_and(|own| height(own) < height(text));
                first_line(text) <= beside.room && (height(text) >= TALL_CALL || !is_lower)
            };
            if let Some(last) = self.lay(last, beside).filter(is_better) {
                return Some(before + &last);
            }
        }
        lines.push(own_line.filter(|_| !place.keeps_chains_whole)?);
        Some(lines.join(&format!("\n{}", spaces(indent))))
    }
}

fn is_short(item: &Code) -> bool {
    matches!(item, Code::Atom(text) if text.len() <= SHORT_ITEM && !text.contains("::"))
}

/// The words in as few lines as hold them.
pub(crate) fn filled(words: impl IntoIterator<Item = String>, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(&word) <= room => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}

pub(crate) fn spaces(count: usize) -> String {
    " ".repeat(count)
}

pub(crate) fn width(text: &str) -> usize {
    text.chars().count()
}

fn first_line(text: &str) -> usize {
    text.lines().next().map_or(0, width)
}
