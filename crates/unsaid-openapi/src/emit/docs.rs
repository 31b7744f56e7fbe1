//! Turns a description's Markdown into doc comments that hold no code to run and draw no warning.
//!
//! Paragraphs, flat lists, links and inline code stay. Fenced code is marked as text. Whatever else
//! could start a block is escaped.

pub(super) fn lines(text: &str) -> Vec<String> {
    let text = text
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}', '\u{2029}', '\u{85}'], "\n")
        .replace('\t', "    ");
    let is_invisible = |c: char| {
        (c.is_control() && c != '\n')
            || matches!(c, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let text = text.replace(is_invisible, "");
    let (mut lines, mut is_fenced, mut indent) = (Vec::<String>::new(), false, 0);
    for line in text.lines() {
        let trimmed = line.trim();
        if trimmed.starts_with("~~~")
            || (trimmed.starts_with("```")
                && (is_fenced || !trimmed.trim_start_matches('`').contains('`')))
        {
            (is_fenced, indent) = (!is_fenced, 0);
            lines.push(if is_fenced { "```text" } else { "```" }.into());
        } else if is_fenced {
            lines.push(line.trim_end().into());
        } else if trimmed.is_empty() {
            indent = 0;
            lines.extend(lines.last().is_some_and(|last| !last.is_empty()).then(String::new));
        } else if let Some(item) = list_item(trimmed) {
            // A bullet can follow anything, where a number may or may not start a list.
            let number = trimmed
                .split(['.', ')'])
                .next()
                .filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
            lines.push(format!(
                "- {}{}",
                number.map_or(String::new(), |it| format!(r"{it}\. ")),
                inline(item)
            ));
            indent = 2;
        } else {
            lines.push(format!("{:indent$}{}", "", inline(trimmed)));
        }
    }
    lines.extend(is_fenced.then(|| "```".into()));
    lines.pop_if(|last| last.is_empty());
    lines
}

fn list_item(line: &str) -> Option<&str> {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_number.len() < line.len() {
        after_number.strip_prefix(['.', ')'])
    } else {
        line.strip_prefix(['-', '*', '+'])
    };
    Some(rest?.strip_prefix(' ')?.trim_start())
}

/// One line of a paragraph.
fn inline(line: &str) -> String {
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let is_rule = line.chars().all(|c| "-*_=+ |:".contains(c));
    let starts_block = is_rule
        || line.starts_with(['>', '~', '#'])
        || line.starts_with("```")
        || list_item(line).is_some()
        || (digits > 0 && matches!(&line[digits..], "." | ")"));
    // Code that spans lines, or is set off by several marks, is shown with its marks.
    let has_code = line.matches('`').count().is_multiple_of(2)
        && !line.contains("``")
        && !line.contains(r"\`");
    let (mut out, mut rest) = (String::new(), line);
    if starts_block {
        out.extend([&line[..digits], r"\", &line[digits..=digits]]);
        rest = &line[digits + 1..];
    }
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(end) =
            rest.strip_prefix('`').filter(|_| has_code).and_then(|code| code.find('`'))
        {
            length = end + 2;
            out += &rest[..length];
        } else if let Some(link) = link(rest) {
            length = link.len();
            out += link;
        } else if let Some(url) = url(rest.strip_prefix('<').unwrap_or(rest)) {
            length = url.len() + usize::from(c == '<');
            length += usize::from(c == '<' && rest[length..].starts_with('>'));
            out.extend(["<", url, ">"]);
        } else {
            out.extend(
                matches!(c, '[' | ']' | '<' | '`' | '\\').then_some('\\').into_iter().chain([c]),
            );
        }
        rest = &rest[length..];
    }
    out
}

/// The web address that `text` starts with.
fn url(text: &str) -> Option<&str> {
    let scheme = ["http://", "https://"].into_iter().find(|scheme| text.starts_with(scheme))?;
    let end =
        text.find(|c: char| c.is_whitespace() || "<>()[]`\"'\\".contains(c)).unwrap_or(text.len());
    Some(text[..end].trim_end_matches(['.', ',', ';', ':', '*']))
        .filter(|url| url.len() > scheme.len())
}

/// The link to a web address that `text` starts with.
fn link(text: &str) -> Option<&str> {
    let label = text.strip_prefix('[')?.split(['[', ']', '<', '`', '\\']).next()?;
    let address = url(text[1 + label.len()..].strip_prefix("](")?)?;
    let length = label.len() + address.len() + "[]()".len();
    text.get(..length).filter(|link| link.ends_with(')') && !label.starts_with('^'))
}
