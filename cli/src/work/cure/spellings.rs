//! What the name of a token says about its spelling.

/// The names that lexers give to marks, in small letters and with nothing between the words.
#[rustfmt::skip]
const MARKS: &[(&str, &str)] = &[
    (";", "semi semicolon semicol scolon sc"), (",", "comma"), (":", "colon"), ("::", "coloncolon scope"),
    (".", "dot period point fullstop"), ("..", "dotdot range dots"), ("...", "ellipsis"),
    ("(", "lparen lpar lp leftparen openparen lparenthesis leftparenthesis lbracket open"),
    (")", "rparen rpar rp rightparen closeparen rparenthesis rightparenthesis rbracket close"),
    ("[", "lbracket lbrack lb lsb lsquare leftbracket openbracket"),
    ("]", "rbracket rbrack rb rsb rsquare rightbracket closebracket"),
    ("{", "lbrace lcurly lc lb lcb leftbrace openbrace leftcurly"),
    ("}", "rbrace rcurly rc rb rcb rightbrace closebrace rightcurly"),
    ("=", "assign assignment ass becomes gets eq eql equal equals"),
    (":=", "assign assignment ass becomes gets"), ("<-", "assign assignment gets larrow"),
    ("==", "eq eql equal equals eqeq equality equalequal"),
    ("!=", "ne neq noteq notequal notequals nequal"), ("<>", "ne neq noteq notequal notequals"),
    ("<", "lt less lss lessthan"), ("<=", "le leq lte lesseq lessequal"),
    (">", "gt greater gtr greaterthan"), (">=", "ge geq gte greatereq greaterequal"),
    ("+", "plus add"), ("-", "minus sub dash neg"), ("*", "times star mul mult multiply asterisk"),
    ("/", "slash div divide"), ("%", "mod percent rem"), ("^", "caret pow power exp xor"), ("**", "pow power exp"),
    ("++", "inc incr plusplus"), ("--", "dec decr minusminus"),
    ("&&", "and land"), ("&", "and amp ampersand"), ("||", "or lor"), ("|", "or bar pipe"),
    ("!", "not bang"), ("~", "not tilde"), ("?", "question qmark"), ("@", "at"),
    ("->", "arrow rarrow"), ("=>", "arrow darrow"), ("<<", "shl lshift"), (">>", "shr rshift"),
];

/// The names of tokens that are any of several marks.
#[rustfmt::skip]
const CHOICES: &[(&str, &str)] = &[
    ("+ -", "addop addingop sumop"),
    ("* / %", "mulop multop multiplyingop"),
    ("<= >= == != <> < > =", "relop compop comparisonop cmpop relationalop"),
];

/// What may be put before or after the part of a name that means something.
#[rustfmt::skip]
const AFFIXES: &[&str] = &[
    "t", "tk", "tok", "token", "kw", "k", "key", "keyword", "op", "operator", "sym", "symbol", "sign",
];

/// The parts of a name that make it a class, each with the pattern of that class.
#[rustfmt::skip]
const CLASSES: &[(&[&str], &str)] = &[
    (&["real", "float", "double", "rconst", "fconst", "decimal"], REAL),
    (&["int", "num", "const", "digit", "nat"], INTEGER),
    (&["str", "text", "sconst"], STRING),
    (&["char", "str"], CHARACTER),
    (&["id", "name", "var", "word", "type", "label", "atom"], NAME),
];

const REAL: &str = r"/[0-9]+\.[0-9]+/";
const INTEGER: &str = "/[0-9]+/";
const STRING: &str = r#"/"[^"\n]*"/"#;
const CHARACTER: &str = r"/'[^'\n]*'/";
const NAME: &str = "/[A-Za-z_][A-Za-z0-9_]*/";

/// Words that are spelled as they are named.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "begin", "end", "if", "then", "else", "elif", "fi", "while", "do", "od", "for", "to", "in", "of",
    "repeat", "until", "return", "print", "read", "write", "let", "program", "procedure", "function",
    "class", "call", "true", "false", "void", "select", "from", "where", "eof",
];

/// A token's name in small letters, without its underscores.
pub(super) struct Name {
    whole: String,
    /// The same without an affix such as `T_` or `_OP`.
    stem: String,
}

impl Name {
    pub(super) fn new(name: &str) -> Self {
        let small = name.to_lowercase();
        let mut words: Vec<&str> = small.split(['_', '-', ' ']).collect();
        let whole = words.concat();
        words.retain(|word| !AFFIXES.contains(word));
        let stem = words.concat();
        let glued =
            ["op", "sym", "tok", "token", "kw"].iter().find_map(|end| stem.strip_suffix(end));
        Self {
            stem: glued.filter(|it| it.len() > 1 && stem == whole).unwrap_or(&stem).to_owned(),
            whole,
        }
    }

    /// The marks that the name may stand for.
    fn marks(&self) -> impl Iterator<Item = &'static str> {
        let has = |names: &str, name: &str| names.split(' ').any(|it| it == name);
        let choice = CHOICES.iter().find(move |(_, names)| has(names, &self.whole));
        let marks =
            MARKS.iter().filter(move |(_, names)| choice.is_none() && has(names, &self.stem));
        choice.into_iter().chain(marks).map(|entry| entry.0)
    }

    fn classes(&self) -> impl Iterator<Item = &'static str> {
        let has = |part: &&str| self.stem.starts_with(part) || self.stem.ends_with(part);
        let is_class = move |parts: &[&str]| parts.iter().any(has) && !self.is_keyword();
        CLASSES.iter().filter(move |(parts, _)| is_class(parts)).map(|entry| entry.1)
    }

    pub(super) fn is_keyword(&self) -> bool {
        KEYWORDS.contains(&self.stem.as_str())
    }

    pub(super) fn says_anything(&self) -> bool {
        self.marks().chain(self.classes()).next().is_some()
            || self.is_keyword() && self.stem != self.whole
    }

    /// If `text` starts with what the name stands for, its length, and the right side of its rule.
    pub(super) fn spelling(&self, text: &str) -> Option<(usize, String)> {
        let by_marks = self.marks().filter_map(|marks| {
            let mark = marks.split(' ').find(|mark| text.starts_with(mark))?;
            Some((mark.len(), Vec::from_iter(marks.split(' ').map(literal)).join(" | ")))
        });
        let word = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        let is_named = self.stem != self.whole && word.eq_ignore_ascii_case(&self.stem);
        let by_class = || class_of(text).filter(|(_, class)| self.classes().any(|it| it == class));
        let by_word = is_named.then(|| (word.len(), literal(word)));
        by_marks.max_by_key(|&(length, _)| length).or(by_word).or_else(by_class)
    }
}

/// If `text` starts with a number, a string or a name, its length and its pattern.
pub(super) fn class_of(text: &str) -> Option<(usize, String)> {
    let run =
        |text: &str, is_part: fn(char) -> bool| text.len() - text.trim_start_matches(is_part).len();
    let digits = |text: &str| run(text, |c| c.is_ascii_digit());
    let (length, pattern) = match text.chars().next()? {
        '0'..='9' => match text[digits(text)..].strip_prefix('.').map(digits) {
            Some(fraction @ 1..) => (digits(text) + 1 + fraction, REAL),
            _ => (digits(text), INTEGER),
        },
        '"' => (text[1..].find('"')? + 2, STRING),
        '\'' => (text[1..].find('\'')? + 2, CHARACTER),
        'A'..='Z' | 'a'..='z' | '_' => (run(text, |c| c.is_ascii_alphanumeric() || c == '_'), NAME),
        _ => return None,
    };
    Some((length, pattern.into()))
}

pub(super) fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}
