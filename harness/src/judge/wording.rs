//! What a parser's message says, apart from the input that it is about.

const QUOTES: [char; 7] = ['"', '\'', '`', '‘', '’', '“', '”'];

/// The words of the message's first line, without positions and without what it quotes.
pub(crate) fn wording(message: &str, input: &str) -> String {
    let line = message.trim_start().lines().next().unwrap_or_default();
    // An aside in brackets gives a position, in words that change at the end of the input.
    let line =
        line.rsplit_once(" (").filter(|_| line.ends_with(')')).map_or(line, |(rest, _)| rest);
    // The input may have quotes of its own, so all from the first to the last is left out. The
    // apostrophe of "can't" opens and closes nothing.
    let opens = |&(at, _): &(usize, &str)| !line[..at].ends_with(char::is_alphabetic);
    let first = line.match_indices(QUOTES).find(opens).map_or(line.len(), |(at, _)| at);
    let closes = |&(at, quote): &(usize, &str)| {
        at > first && !line[at + quote.len()..].starts_with(char::is_alphabetic)
    };
    let last = line.rmatch_indices(QUOTES).find(closes).map_or(line.len(), |(at, _)| at);
    let pieces = [&line[..first], &line[last..]].into_iter().flat_map(str::split_whitespace);
    let words = pieces.map(|piece| piece.trim_matches(|c: char| !c.is_alphanumeric()));
    let is_own = |word: &&str| {
        let is_word = word.chars().all(|c| c.is_alphabetic() || "'-_".contains(c));
        is_word && word.chars().nth(2).is_some() && !input.contains(word)
    };
    words.filter(is_own).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::wording;

    #[test]
    fn positions_and_quoted_input_are_left_out() {
        for (message, input, words) in [
            ("Cannot declare ('ab',) twice (at line 2)", "[ab]", "Cannot declare twice"),
            ("Token 'x', \"[\"a\" x\" isn't JSON", "[\"a\" x", "Token isn't JSON"),
            ("can't read version: one.2", "one.2", "can't read version"),
            ("bad key abc\n\n1: abc = \n   ^", "abc = ", "bad key"),
        ] {
            assert_eq!(wording(message, input), words);
        }
    }
}
