//! Advice that was worded for the command line, reworded for a page.

use quartet_grammars::Transformation;

/// Each flag for reading a grammar, and the label of its control in the workbench.
const OPTIONS: [(&str, &str); 8] = [
    ("notation", "Notation"),
    ("brackets", "Brackets outside quotes"),
    ("start", "Start rule"),
    ("empty", "Symbol for the empty string"),
    ("characters", "Over characters"),
    ("explicit", "Spell out every token"),
    ("rule", "Extra rules"),
    ("rules", "Extra rules"),
];

/// Each transformation that a page offers, and the words on its button.
pub(crate) const TRANSFORMATIONS: [(Transformation, &str); 4] = [
    (Transformation::RemoveLeftRecursion, "Remove left recursion"),
    (Transformation::LeftFactor, "Left-factor"),
    (Transformation::WriteLevels, "Write out precedence levels"),
    (Transformation::ToBnf, "Convert to BNF"),
];

/// Where a report is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Page {
    Workbench,
    /// Its reader cannot change how the grammar is read.
    Handout,
}

impl Page {
    /// `text` with the name of a control in place of each flag in backticks.
    pub(crate) fn reworded(self, text: &str) -> String {
        let text = text.replace("read as `--notation ", "read in the notation `");
        let text = text.replace("`--brackets notation` or `--brackets terminals`", "`--brackets`");
        let is_of_use = |clause: &&str| {
            self == Self::Workbench
                || !OPTIONS.iter().any(|(flag, _)| clause.contains(&format!("`--{flag}")))
        };
        let text = Vec::from_iter(text.split("; ").filter(is_of_use)).join("; ");
        let (mut reworded, mut rest) = (String::new(), text.as_str());
        while let Some((before, after)) = rest.split_once('`') {
            let known = after.split_once('`').and_then(|(code, rest)| Some((named(code)?, rest)));
            let (words, following) = known.unwrap_or(("`".to_owned(), after));
            reworded.extend([before, &words]);
            rest = following;
        }
        (reworded + rest).replace("pass “", "use “")
    }
}

pub(crate) fn title(transformation: Transformation) -> &'static str {
    let found = TRANSFORMATIONS.iter().find(|(known, _)| *known == transformation);
    found.map_or(transformation.name(), |(_, title)| title)
}

/// The controls that do what this command or these flags do, if there are any.
pub(crate) fn named(code: &str) -> Option<String> {
    if code == "quartet grammar" {
        return Some("the report in the other tabs".to_owned());
    }
    let flags = code.strip_prefix("quartet grammar ").unwrap_or(code).strip_prefix("--")?;
    let (flag, value) = flags.split_once(' ').unwrap_or((flags, ""));
    if let Some((_, label)) = OPTIONS.iter().find(|(name, _)| *name == flag) {
        let is_placeholder = matches!(value, "" | "RULE" | "TEXT" | "FILE" | "NAME" | "SYMBOL");
        let unquoted = value.strip_prefix('\'').and_then(|value| value.strip_suffix('\''));
        return Some(match is_placeholder {
            true => format!("“{label}”"),
            false => format!("“{label}: {}”", unquoted.unwrap_or(value)),
        });
    }
    let button = |flag: &str| {
        let (_, title) = TRANSFORMATIONS.iter().find(|(step, _)| step.name() == flag)?;
        Some(format!("“{title}”"))
    };
    Some(flags.split(" --").map(button).collect::<Option<Vec<_>>>()?.join(" followed by "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flag_becomes_its_control_and_other_code_stays() {
        for (advice, in_workbench, in_handout) in [
            (
                "`e` is a terminal; pass `--empty 'e'` if not",
                "`e` is a terminal; use “Symbol for the empty string: e” if not",
                "`e` is a terminal",
            ),
            ("`--start RULE` chooses another", "“Start rule” chooses another", ""),
            (
                "``` is `--to-bnf --left-factor`",
                "``` is “Convert to BNF” followed by “Left-factor”",
                "``` is “Convert to BNF” followed by “Left-factor”",
            ),
            ("`--` and `--x`", "`--` and `--x`", "`--` and `--x`"),
        ] {
            assert_eq!(Page::Workbench.reworded(advice), in_workbench);
            assert_eq!(Page::Handout.reworded(advice), in_handout);
        }
    }
}
