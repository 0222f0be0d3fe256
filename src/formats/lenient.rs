//! JSON as people edit it and as Python writes it.

/// The text without comments and trailing commas, and with `NaN` quoted. Lines stay in place.
pub fn strict(mut rest: &str) -> String {
    let mut json = String::with_capacity(rest.len());
    while let Some(next) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, next));
        match token {
            "NaN" => json += "\"NaN\"",
            "," if past_comments(after).starts_with([']', '}']) => {}
            _ if comment_length(rest).is_some() => json.extend(token.matches('\n')),
            // A record separator stands before each text of a sequence.
            _ if next == '\x1e' || (next.is_whitespace() && !next.is_ascii()) => {}
            _ => json += token,
        }
        rest = after;
    }
    json
}

/// The text from the first character that is neither white space nor in a comment.
pub fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match comment_length(text) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

fn token_length(text: &str, first: char) -> usize {
    match first {
        '"' => {
            let mut is_escaped = true;
            let closes = |c| {
                let is_end = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                is_end
            };
            text.find(closes).map_or(text.len(), |end| end + 1)
        }
        _ if text.starts_with("NaN") => "NaN".len(),
        _ => comment_length(text).unwrap_or(first.len_utf8()),
    }
}

fn comment_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix("/*") {
        return Some(inside.find("*/").map_or(text.len(), |end| end + "/**/".len()));
    }
    (text.starts_with("//") || text.starts_with('#')).then(|| text.find('\n').unwrap_or(text.len()))
}
