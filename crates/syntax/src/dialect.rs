//! What the words of a course program tell before it is parsed: its dialect, and the features that are refused.

use crate::lexer::Token;
use crate::{Diagnostic, Span};

/// A name, how many arguments the call has if that matters, and the feature that it belongs to.
const REFUSED: [(&str, usize, &str); 12] = [
    ("postnote", 0, "Linda"),
    ("readnote", 0, "Linda"),
    ("removenote", 0, "Linda"),
    ("readnoteeq", 0, "Linda"),
    ("removenoteeq", 0, "Linda"),
    ("create", 7, "graphics"),
    ("moveto", 3, "graphics"),
    ("moveby", 3, "graphics"),
    ("changecolor", 2, "graphics"),
    ("makevisible", 2, "graphics"),
    ("nbread", 0, "non-blocking input"),
    ("nbcin", 0, "non-blocking input"),
];

const PASCAL_FC: [(&str, &str); 9] = [
    ("process", "type"),
    ("provides", "entry"),
    ("guarded", "procedure"),
    (";", "export"),
    ("channel", "of"),
    (";", "entry"),
    ("initial", "("),
    ("resume", "("),
    ("sleep", "("),
];

fn is(token: &Token, text: &str) -> bool {
    token.is_symbol(text) || token.word().is_some_and(|word| word.eq_ignore_ascii_case(text))
}

/// It has a `program` heading, a `process`, and something that BACI's Pascal lacks.
pub fn is_pascal_fc(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|first| is(first, "program"))
        && tokens.iter().any(|token| is(token, "process"))
        && tokens.windows(2).any(|pair| PASCAL_FC.iter().any(|(a, b)| is(&pair[0], a) && is(&pair[1], b)))
}

/// The first use of each of jBACI's extensions. Read as activities, they would silently do nothing.
pub fn refusals(tokens: &[Token]) -> Vec<Diagnostic> {
    let mut found: Vec<(&str, Diagnostic)> = Vec::new();
    for (name, arguments, feature) in REFUSED {
        let mut uses = (1..tokens.len()).filter(|at| is(&tokens[*at], name));
        let defines = |at: usize| ["procedure", "function", "void", "int"].iter().any(|word| is(&tokens[at - 1], word));
        if uses.clone().any(defines) {
            continue;
        }
        let Some(at) = uses.find(|at| arguments == 0 || count_arguments(&tokens[at + 1..]) == arguments) else {
            continue;
        };
        let error =
            Diagnostic::error(tokens[at].span, format!("`{name}` is jBACI's {feature}, which is not supported"));
        match found.iter_mut().find(|(earlier, _)| *earlier == feature) {
            Some((_, earlier)) if error.span.start < earlier.span.start => *earlier = error,
            Some(_) => {}
            None => found.push((feature, error)),
        }
    }
    found.into_iter().map(|(_, error)| error).collect()
}

/// The first word whose meaning would change in the other style.
pub fn bound_to_its_style(tokens: &[Token], pascal_fc: bool) -> Option<Span> {
    let defines_exit = |pair: &[Token]| (is(&pair[0], "procedure") || is(&pair[0], "void")) && is(&pair[1], "exit");
    let has_own_exit = tokens.windows(2).any(defines_exit);
    let bound = |next: &&[Token]| {
        ["readln", "cin", "guarded"].iter().any(|word| is(&next[0], word))
            || (is(&next[0], "read") && is(&next[1], "(") && !is(&next[2], ")"))
            || (is(&next[0], "process") && is(&next[1], "type"))
            || (pascal_fc && is(&next[0], "random"))
            || (!has_own_exit
                && is(&next[0], "exit")
                && (is(&next[1], "(") || is(&next[1], ";") || is(&next[1], "end")))
    };
    tokens.windows(3).find(bound).map(|next| next[0].span)
}

fn count_arguments(tokens: &[Token]) -> usize {
    let (mut depth, mut count) = (0, 0);
    for token in tokens.iter().take(200) {
        depth += i32::from(token.is_symbol("(")) - i32::from(token.is_symbol(")"));
        if depth <= 0 {
            break;
        }
        count = count.max(1) + usize::from(depth == 1 && token.is_symbol(","));
    }
    count
}
