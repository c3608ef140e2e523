//! A grammar over characters, and a parser of it with flaws that can be switched on.

use std::sync::Mutex;

use quartet_grammars::Grammar;
use quartet_harness::{Example, Fault, Harness, Reply, ReportedError, Search};

use crate::{
    causes::{Flawed, examples},
    inputs,
};

const SETTINGS: &str = r#"
settings = entry *( ";" entry )
entry    = name "=" value
name     = letter *( letter / "_" )
letter   = %x61-7A
value    = date / number / text / list
date     = year "-" month "-" day
year     = 4digit
month    = 2digit
day      = 2digit
number   = [ "-" ] 1*3digit
digit    = %x30-39
text     = %x22 *( %x20-21 / %x23-7E ) %x22
list     = "[" [ value *( "," value ) ] "]"
"#;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    MonthMustExist,
    LetterInDay,
    NoEmptyText,
    DeleteInText,
    FourDigits,
    NoUnderscore,
    TrailingComma,
    NoTwinNames,
}

use Flaw::*;

fn harness() -> Harness<'static> {
    Harness::new(&Grammar::read(SETTINGS).unwrap()).unwrap()
}

const PARSER: Flawed<Flaw> = Flawed {
    grammar: harness,
    parse: |text, flaws| {
        Reply::verdict(Parser { rest: text.as_bytes(), flaws }.settings().is_some())
    },
};

struct Parser<'t> {
    rest: &'t [u8],
    flaws: &'t [Flaw],
}

impl<'t> Parser<'t> {
    fn settings(&mut self) -> Option<()> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(b';').is_some() {
            let underscore = !self.has(NoUnderscore);
            let name = self.run(|byte| byte.is_ascii_lowercase() || underscore && byte == b'_');
            let is_twin = names.contains(&name) && self.has(NoTwinNames);
            name.first().filter(|&&first| first != b'_' && !is_twin)?;
            names.push(name);
            self.eat(b'=').and_then(|()| self.value())?;
        }
        self.rest.is_empty().then_some(())
    }

    fn value(&mut self) -> Option<()> {
        if self.eat(b'"').is_some() {
            let last = if self.has(DeleteInText) { 0x7f } else { b'~' };
            let text = self.run(|byte| (b' '..=last).contains(&byte) && byte != b'"');
            return self.eat(b'"').filter(|()| !(text.is_empty() && self.has(NoEmptyText)));
        } else if self.eat(b'[').is_some() {
            return self.eat(b']').or_else(|| self.items());
        }
        let is_negative = self.eat(b'-').is_some();
        let digits = self.run(|byte| byte.is_ascii_digit()).len();
        if digits == 4 && !is_negative && self.eat(b'-').is_some() {
            return self.month_and_day();
        }
        (1..=3 + usize::from(self.has(FourDigits))).contains(&digits).then_some(())
    }

    fn items(&mut self) -> Option<()> {
        loop {
            self.value()?;
            if self.eat(b',').is_none() || self.has(TrailingComma) && self.rest.starts_with(b"]") {
                return self.eat(b']');
            }
        }
    }

    fn month_and_day(&mut self) -> Option<()> {
        let month = self.run(|byte| byte.is_ascii_digit());
        let exists = (&b"01"[..]..=b"12").contains(&month) || !self.has(MonthMustExist);
        self.eat(b'-').filter(|()| month.len() == 2 && exists)?;
        let letters = self.has(LetterInDay);
        let day = self.run(|byte| byte.is_ascii_digit() || letters && byte.is_ascii_lowercase());
        (day.len() == 2 && day[0].is_ascii_digit()).then_some(())
    }

    fn has(&self, flaw: Flaw) -> bool {
        self.flaws.contains(&flaw)
    }

    fn eat(&mut self, byte: u8) -> Option<()> {
        self.rest = self.rest.strip_prefix(&[byte])?;
        Some(())
    }

    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'t [u8] {
        let length = self.rest.iter().take_while(|&&byte| belongs(byte)).count();
        self.rest.split_off(..length).unwrap()
    }
}

/// The plainest date has month 00, so the first flaw covers the second.
#[test]
fn each_of_eight_faults_is_shown() {
    let all = [
        MonthMustExist,
        LetterInDay,
        NoEmptyText,
        DeleteInText,
        FourDigits,
        NoUnderscore,
        TrailingComma,
        NoTwinNames,
    ];
    PARSER.assert_shown(&PARSER.run(&all, &Search::cases(1500)), &all, &all);
}

#[test]
fn what_no_grammar_states_can_be_accepted() {
    let on_purpose = [MonthMustExist, NoTwinNames];
    let known = examples(&PARSER.run(&on_purpose, &Search::cases(1500)));
    let search = |seed| Search::cases(1500).seed(seed).accept(known.clone());
    PARSER.run(&on_purpose, &search(1)).assert_agreement();
    let all = [MonthMustExist, NoTwinNames, LetterInDay];
    PARSER.assert_shown(&PARSER.run(&all, &search(2)), &[LetterInDay], &all);
}

#[test]
fn accepted_ranges_account_for_two_wrong_numbers_at_once() {
    let parse = |text: &str| {
        let date = text.split_once('=').unwrap_or_default().1.split('-').collect::<Vec<_>>();
        let is_wrong =
            matches!(date[..], [year, _, day] if year < "1111" || !("01"..="31").contains(&day));
        if is_wrong { Reply::verdict(false) } else { (PARSER.parse)(text, &[MonthMustExist]) }
    };
    let harness = harness().outside("dates", parse);
    let replay = |inputs: &[&str]| Search::cases(0).replay(inputs.iter().copied());
    let alone = ["a=1011-01-01", "a=1111-00-01", "a=1111-01-00"];
    let known = alone.map(|input| Example::new(Fault::RejectsValid, input));
    let together = ["a=0000-21-10", "a=0000-99-99", "a=0000-00-00"];
    harness.run(&replay(&together).accept(known.clone())).assert_agreement();
    let report = harness.run(&replay(&alone).accept(known[..2].to_vec()));
    assert_eq!(inputs(&report), ["a=1111-01-00"]);
}

#[test]
fn productions_and_the_ends_of_ranges_come_first() {
    let seen = Mutex::new(Vec::new());
    let record = |text: &str| {
        seen.lock().unwrap().push(text.to_owned());
        Reply::Skipped
    };
    let harness = harness();
    let cases = 3 * harness.generator().reference().bnf().productions().len();
    let report = harness.outside("recorder", record).run(&Search::cases(cases as u64));
    let productions = report.coverage.unwrap().productions;
    assert_eq!(productions.reached, productions.total);

    let _ = self::harness().outside("recorder", record).run(&Search::cases(500));
    let seen = seen.into_inner().unwrap();
    let counts = ["a=000", "a=0000", "a=000-00-00", "a=00000-00-00"];
    for input in
        counts.into_iter().chain(["`=0", "z=0", "{=0", "a=\"\u{1f}\"", "a=\"~\"", "a=\"\u{7f}\""])
    {
        assert!(seen.iter().any(|text| text == input), "{input:?}");
    }
}

#[test]
fn a_known_fault_after_a_comment_is_not_blamed_on_the_comment() {
    let grammar =
        SETTINGS.replace("= name \"=\" value", "= name \"=\" value / \"#\" *( %x20-3A / %x3C-7E )");
    let parse = |text: &str| {
        let entries = text.split(';').filter(|entry| !entry.starts_with('#'));
        let mut parsers =
            entries.map(|entry| Parser { rest: entry.as_bytes(), flaws: &[MonthMustExist] });
        Reply::verdict(parsers.all(|mut parser| parser.settings().is_some()))
    };
    let harness = Harness::new(&Grammar::read(&grammar).unwrap()).unwrap().outside("dates", parse);
    let known = examples(&harness.run(&Search::cases(0).replay(["a=0000-00-00"])));
    assert_eq!(known.len(), 1);
    harness.run(&Search::cases(0).accept(known).replay(["#;a=0000-00-00"])).assert_agreement();
}

#[test]
fn an_accepted_clash_accounts_for_others_with_its_message_only() {
    let grammar = "keys = key *( \";\" key )\nkey = name *( \".\" name )\nname = 1*%x61-7A\n";
    let grammar = Grammar::read(grammar).unwrap();
    let findings = |nested: &'static str| {
        let parse = move |text: &str| {
            let keys: Vec<_> = text.split(';').collect();
            let mut pairs =
                (0..keys.len()).flat_map(|late| (0..late).map(move |early| (early, late)));
            let message =
                pairs.find_map(|(early, late)| match keys[late].strip_prefix(keys[early])? {
                    "" => Some("defined twice"),
                    rest => rest.starts_with('.').then_some(nested),
                });
            let errors = message.map(|message| {
                let mut error = ReportedError::default();
                error.message = Some(message.to_owned());
                error
            });
            Reply::Parsed { tree: None, errors: errors.into_iter().collect() }
        };
        let search = Search::cases(0).accept([Example::new(Fault::RejectsValid, "a;a")]);
        let harness = Harness::new(&grammar).unwrap().outside("keys", parse);
        harness.run(&search.replay(["a;a.b"])).findings.len()
    };
    assert_eq!([findings("defined twice"), findings("not a table")], [0, 1]);
}

/// The inputs of the findings for these `inputs`, of a parser that goes by the grammar `own`.
fn findings(grammar: &str, own: &str, inputs: &[&str], known: &[Example]) -> Vec<String> {
    let own = crate::generator(own);
    let parse = |text: &str| Reply::verdict(own.reference().check(text).is_ok());
    let search = Search::cases(0).replay(inputs.iter().copied()).accept(known.to_vec());
    let report = crate::harness(grammar).outside("own", parse).run(&search);
    report.findings.into_iter().map(|finding| finding.input).collect()
}

#[test]
fn too_few_digits_and_too_many_are_one_fault() {
    let grammar =
        "line = ( date / 1*DIGIT ) [ %x23 *%x20-FF ]\ndate = year %x2D 2DIGIT\nyear = 4DIGIT\n";
    let own = grammar.replace("4DIGIT", "1*DIGIT");
    let found = findings(grammar, &own, &["1-00", "000-00", "00000-00"], &[]);
    assert_eq!(found.len(), 1, "{found:?}");
}

#[test]
fn what_stands_beside_a_fault_makes_no_new_one() {
    let grammar = "number = ( %x2B / %x2D ) 1*DIGIT\n";
    let own = grammar.replace("1*DIGIT", "[ %x2E ] 1*DIGIT");
    assert_eq!(findings(grammar, &own, &["+.0", "-.0"], &[]), ["+.0"]);
}

#[test]
fn the_case_of_a_letter_is_one_fault_and_is_accepted_for_each_word_of_a_rule() {
    let grammar = "value = special / %x2B truth\nspecial = inf / nan\ninf = %x69.6E.66\nnan = %x6E.61.6E\n\
                   truth = %x79.65.73 / %x6E.6F\n";
    let own = "value = \"inf\" / \"nan\" / %x2B ( \"yes\" / \"no\" )\n";
    assert_eq!(findings(grammar, own, &["Inf", "Nan", "+No"], &[]).len(), 1);
    let known = [Example::new(Fault::AcceptsInvalid, "Inf")];
    assert_eq!(findings(grammar, own, &["Nan", "+No"], &known), ["+No"]);
}
