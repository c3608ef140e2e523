//! Files that were written for version 1 of the notation. Each `.read` is what 0.1.0 made of one.

use crate::grammar;

#[test]
fn they_are_read_as_they_were() {
    for (text, read) in [
        (
            include_str!("../files/notation-1/every-form.ebnf"),
            include_str!("../files/notation-1/every-form.read"),
        ),
        (
            include_str!("../files/notation-1/transformed.ebnf"),
            include_str!("../files/notation-1/transformed.read"),
        ),
        (
            include_str!("../files/notation-1/course.txt"),
            include_str!("../files/notation-1/course.read"),
        ),
    ] {
        // A typed grammar now says that it is one.
        assert_eq!(grammar(text).to_string().replace("%course ;\n", ""), read);
    }
}
