//! The reader for typed grammars accounts for all of its input.

use quartet_grammars::{Grammar, PieceKind, ReadOptions, Reading};

use crate::rules;

/// Files that are read without a word, each in another manner.
const SOUND: &[&str] = &[
    "List = \"[\" Item \"]\" ;\nItem = \"a\" | List | num ;",
    "Exp -> Term Rest\nRest -> + Term Rest\n  | ε\nTerm -> ( Exp ) | id",
    "<s> ::= if <c> then <s> |\n   go <c>\n<c> ::= id < id",
    "S → aSb | T\nT → cT | λ",
    "list : item\n  | list ',' item\n  ;\nitem : ID ;",
    "sum = term {\"+\" term}.\nterm = ident | \"(\" sum \")\".",
    "pair = \"(\", a b, [\",\", pair], \")\";\na b = \"x\";",
    "Two rules\n\n1. prog := stmt prog\n2. prog := end\n3. stmt := print id",
    "# Lists\n\n```\nlist -> item list | item\n```\n\n```\nitem -> go far\n```",
    "$$S \\to a T \\mid b$$\n$$T \\to c S$$",
    "- `cmd → word | word cmd`\n- `word → up`",
];

fn read(text: &str) -> Option<Reading> {
    Grammar::read_with(text, &ReadOptions::default()).ok()
}

/// For each byte, the kind of the piece that it is in.
fn kinds(text: &str, reading: &Reading) -> Vec<Option<PieceKind>> {
    let (mut kinds, mut end) = (vec![None; text.len()], 0);
    for piece in &reading.pieces {
        assert!(end <= piece.span.start() && text.get(piece.span.range()).is_some(), "{text:?}");
        kinds[piece.span.range()].fill(Some(piece.kind));
        end = piece.span.end();
    }
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    let lost = text.char_indices().find(|&(at, c)| kinds[at].is_none() && !is_blank(c));
    assert!(reading.pieces.is_empty() || lost.is_none(), "{lost:?} is in no piece of {text:?}");
    kinds
}

/// How many rules and token classes there are.
fn definitions(reading: &Reading) -> usize {
    reading
        .grammar
        .to_string()
        .lines()
        .filter(|line| line.contains(" = ") && !line.starts_with('%'))
        .count()
}

/// What is wrong with the reading of `sound` once `stray` stands at byte `at`.
fn fault(sound: &str, before: &Reading, at: usize, stray: char) -> Option<String> {
    let text = format!("{}{stray}{}", &sound[..at], &sound[at..]);
    let after = read(&text).filter(|after| after.warnings.is_empty())?;
    let (old, mut new) = (kinds(sound, before), kinds(&text, &after));
    if rules(&after.grammar) == rules(&before.grammar) {
        return None;
    }
    new.drain(at..at + stray.len_utf8());
    // A comment is taken at its word, so long as no rule goes with it. Our own notation drops nothing.
    let is_kept = |(old, new): (&Option<PieceKind>, &Option<PieceKind>)| {
        !old.is_some_and(PieceKind::is_read)
            || new.is_none_or(|new| new.is_read() || new == PieceKind::Comment)
    };
    let has_all = definitions(&after) >= definitions(before);
    // A line end in the first name leaves a title, and a rule with a shorter name.
    let is_title = stray == '\n'
        && old[..at].iter().flatten().all(|kind| *kind == PieceKind::Head || !kind.is_read());
    let is_shown = has_all && (is_title || old.iter().zip(&new).all(is_kept));
    (!is_shown).then(|| format!("{text:?}\n  is {}", rules(&after.grammar)))
}

#[test]
fn a_stray_character_changes_nothing_or_shows_or_gets_a_message() {
    let strays: Vec<char> =
        ('!'..='@').chain("[\\]^_`{|}~xQ \n\t\u{ad}\u{1b}−→ε“•".chars()).collect();
    // Each place gets a few of the strays, unless all are asked for.
    let step = if std::env::var_os("QUARTET_EVERY_STRAY").is_some() { 1 } else { 24 };
    let mut faults = Vec::new();
    for sound in SOUND {
        let before = read(sound).unwrap();
        assert_eq!(before.warnings, [], "{sound}");
        for at in (0..=sound.len()).filter(|&at| sound.is_char_boundary(at)) {
            let starts_line = at == 0 || sound[..at].ends_with('\n');
            let step = if starts_line { 1 } else { step };
            let strays = strays.iter().skip(at % step).step_by(step);
            faults.extend(strays.filter_map(|&stray| fault(sound, &before, at, stray)));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn each_piece_is_told_with_its_reason() {
    let text = "Sums, from the third lecture.\nN = {E}\n\n```\n(1) E → E + n | ε { $$ = 0 } # none\n```\n\
                Here it is again:\n```\nE → ε\nE => E + n\n```\n```c\nmain() {\n}\n```";
    let reading = read(text).unwrap();
    let told =
        reading.pieces.iter().map(|it| format!("{} {}", it.kind.name(), &text[it.span.range()]));
    #[rustfmt::skip]
    let wanted = [
        "prose Sums, from the third lecture.", "header N = {E}", "markup ```", "label (1)", "head E",
        "notation →", "name E", "terminal +", "terminal n", "notation |", "notation ε",
        "action { $$ = 0 }", "comment # none", "markup ```", "prose Here it is again:", "markup ```",
        "repeat E → ε", "working E => E + n", "markup ```\n```c", "program main() {\n}", "markup ```",
    ];
    assert_eq!(Vec::from_iter(told), wanted);
}

#[test]
fn no_stage_drops_text_without_a_reason() {
    for example in crate::typed::examples("src/read/typed".as_ref()) {
        let kinds = read(&example.given).map(|reading| kinds(&example.given, &reading));
        let is_meant = example.values("warns").any(|words| words == "a part of no rule");
        let has_unread = kinds.unwrap_or_default().contains(&Some(PieceKind::Unread));
        assert_eq!(has_unread, is_meant, "{}", example.place);
    }
}

#[test]
fn a_sign_of_a_mistake_gets_a_warning_at_its_place() {
    for (text, place, words) in [
        ("E -> ( E | n", "(", "has no `)`"),
        ("E -> n ] | n", "]", "has no `[`"),
        ("<e> ::= <e> + term | <term>\n<term> ::= n", "term", "write `<term>`"),
        ("<e> ::= e + n | <e> - n | n", "e", "write `<e>`"),
        ("Exp -> exp_list | Explist\nExpList -> n\nExp -> ExpList", "exp_list", "write `ExpList`"),
        ("sum -> factor + facter\nfactor -> n", "facter", "write `factor`"),
        ("E -> E1 + n | E - n | n", "E1", "write `E`"),
        ("<s> ::= go <place>", "<place>", "no rule defines `place`"),
        ("s -> go\nt -> stop", "t", "never comes to `t`"),
        ("s ::= 'a' ''*", "''", "holds nothing"),
        ("s ::= id '=' f ( )\nf ::= '+'", "( )", "holds nothing"),
        ("s -> go\u{ad} s | stop", "\u{ad}", "invisible character U+00AD"),
    ] {
        let first = read(text).unwrap().warnings.into_iter().next().expect(text);
        assert!(first.message.contains(words), "{text}: {}", first.message);
        assert_eq!(&text[first.span.range()], place);
    }
}

#[test]
fn what_only_resembles_a_mistake_gets_none() {
    for text in [
        "S -> A a | ( | )\nA -> a",
        "Stmt -> While | go\nWhile -> while Stmt",
        "<s> ::= <else>\n<else> ::= else <s> | ε",
        "name -> id\nid -> ID | id DOT ID",
        "stmts -> stmt stmts | ε",
        "S -> a T  # or S -> a, as before\n# S -> b\nT -> c  // the last one",
        "s : 'if' e SEMI ;\ne : NUMBER ;",
    ] {
        assert_eq!(read(text).unwrap().warnings, [], "{text}");
    }
}
