//! Users' text inside GitHub's Markdown, where it must stay text.

use crate::text::printable;

/// One line of text for running prose or a table cell.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            // Entities, since a backslash means nothing inside HTML.
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '$' | '"' | '!' => {
                escaped += &format!("&#{};", u32::from(c));
            }
            // GitHub finds mentions, references and addresses after decoding entities. A word joiner breaks them.
            '@' | '#' | ':' => escaped.extend([c, '\u{2060}']),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Code in a line or a table cell. GitHub links nothing inside it.
pub fn code(text: &str) -> String {
    let is_plain = !text.trim().is_empty() && !text.contains(['`', '|', '<', '\\']);
    if is_plain { format!("`{}`", printable(text)) } else { code_element(text) }
}

/// Code in a block of HTML, such as a `<summary>`, where Markdown has no effect.
pub fn code_in_html(text: &str) -> String {
    code_element(text).replace("&#95;", "_")
}

fn code_element(text: &str) -> String {
    format!("<code>{}</code>", escape(text).replace('\u{2060}', ""))
}

/// One of our sentences, which has code between backticks and may quote the user's.
pub fn prose(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let parts = line.split('`').enumerate();
    match line.matches('`').count() % 2 {
        0 => parts.map(|(index, part)| if index % 2 == 0 { escape(part) } else { code(part) }).collect(),
        _ => escape(&line),
    }
}

/// A block of code, behind a fence that is longer than any run of backticks in it.
pub fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let body: String = text.lines().map(|line| format!("{}\n", printable(line))).collect();
    format!("{fence}{language}\n{body}{fence}\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_close_its_container() {
        assert_eq!(code("</code>|`a`\n# @b"), "<code>&#60;/code&#62;&#124;&#96;a&#96;␊# @b</code>");
        assert_eq!(code("__tests__/[a](b)\n"), "`__tests__/[a](b)␊`");
        assert_eq!(fenced("js", "````\r```\r\n"), "`````js\n````␍```\n`````\n");
        assert_eq!(prose("use `a<b>`,\n<i>not</i>"), "use <code>a&#60;b&#62;</code>, &#60;i&#62;not&#60;/i&#62;");
    }
}
