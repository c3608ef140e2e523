//! The fixed text of a file, less the helpers that its grammar does not need.
//!
//! Lines between `#if FLAG` and `#end` are kept if the flag is given, or one of several. `#if !FLAG`
//! is the opposite. `$name` stands for a part that is filled in; a line that is only such a part
//! goes if the part is empty.

pub(crate) fn fill(template: &str, parts: &[(&str, &str)], flags: &[&str]) -> String {
    let (mut text, mut conditions) = (String::new(), Vec::new());
    for line in template.lines() {
        if let Some(words) = line.strip_prefix("#if ") {
            let holds =
                |word: &str| flags.contains(&word.trim_start_matches('!')) != word.starts_with('!');
            conditions.push(words.split(' ').any(holds));
        } else if line == "#end" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            let mut pieces = line.split('$');
            let mut filled = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let found =
                    parts.iter().find_map(|(name, part)| Some((part, piece.strip_prefix(name)?)));
                filled += &found
                    .map_or(format!("${piece}"), |(part, rest)| part.trim_end().to_owned() + rest);
            }
            let is_second_gap = filled.is_empty() && text.ends_with("\n\n");
            if !is_second_gap && (line.is_empty() || !filled.is_empty()) {
                text += &(filled + "\n");
            }
        }
    }
    text.trim_end().to_owned() + "\n"
}
