//! Reading a student's sheet, and telling the user which of its lines cannot be marked.

use std::path::Path;

use quartet_grammars::{Analysis, Mark, Marking};

use crate::{
    system::{
        input::Limit,
        report,
        status::{Result, Status},
    },
    text::{Message, Source},
};

/// The marks, and whether every answer is right.
pub(crate) fn mark(analysis: &Analysis, sheet: &Path) -> Result<(Marking, Status)> {
    let sheet = Source::read(sheet, Limit::default())?;
    let marking = analysis.mark(&sheet.text);
    if marking.marks.is_empty() && marking.unreadable.is_empty() {
        let help = "write lines such as `nullable = { A }`, `FIRST(E) = { (, id }` and `M[E, id] = E -> T`";
        return Err(Message::error(format!("{} has no answer in it", sheet.name))
            .help(help)
            .into());
    }
    let passed_over = marking.passed_over.iter();
    let no_answer = "this line is no answer, and is passed over";
    report::some(
        passed_over.map(|it| Message::note(no_answer).label(it.range(), "").in_one_line(&sheet)),
        &sheet,
    );
    let unreadable = marking.unreadable.iter();
    report::some(
        unreadable.map(|it| Message::error(&it.message).label(it.span.range(), "")),
        &sheet,
    );
    let is_right = marking.unreadable.is_empty() && marking.marks.iter().all(Mark::is_right);
    Ok((marking, if is_right { Status::Done } else { Status::Rejected }))
}
