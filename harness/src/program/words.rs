//! A command, split into words.

/// Splits as a shell does, but keeps a backslash that has nothing to escape, as in `C:\bin\p.exe`.
pub(super) fn split(command: &str) -> Option<Vec<String>> {
    let needs_escape = |c: &char| match cfg!(windows) {
        true => *c == '"',
        false => !c.is_alphanumeric() && !matches!(c, '.' | '_' | '-'),
    };
    let (mut doubled, mut quote, mut rest) = (String::new(), None, command.chars().peekable());
    while let Some(c) = rest.next() {
        doubled.push(c);
        match (c, quote) {
            ('\\', None | Some('"')) => doubled.push(rest.next_if(needs_escape).unwrap_or('\\')),
            ('\'' | '"', None) => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            _ => {}
        }
    }
    shlex::split(&doubled)
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn a_backslash_in_a_path_stays() {
        let words = super::split(r#"C:\bin\p.exe ..\a\_b "D:\my files\x" 'a\b' a\ b \"q"#).unwrap();
        assert_eq!(words, [r"C:\bin\p.exe", r"..\a\_b", r"D:\my files\x", r"a\b", "a b", "\"q"]);
    }
}
