//! `#define`, expanded on tokens as C does it, so that a macro without brackets misbehaves just as it would there.

use std::collections::HashMap;

use crate::lexer::{Kind, Token};
use crate::{Diagnostic, Span};

const MAX_EXPANDED_TOKENS: usize = 500_000;
const MAX_DEPTH: usize = 50;

struct Macro {
    parameters: Option<Vec<String>>,
    body: Vec<Token>,
}

#[derive(Default)]
struct Expander {
    macros: HashMap<String, Macro>,
    expanded: usize,
}

pub fn expand(tokens: Vec<Token>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let starts_directive = |token: &Token| token.starts_line && token.is_symbol("#");
    let mut expander = Expander::default();
    let mut output = Vec::new();
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first() {
        let directive = starts_directive(first);
        let ends = |token: &Token| if directive { token.starts_line } else { starts_directive(token) };
        let length = rest[1..].iter().position(ends).map_or(rest.len(), |position| position + 1);
        let (part, after) = rest.split_at(length);
        let result = if directive { expander.define(part, &mut output) } else { expander.expand(part, 0, &mut output) };
        if let Err(error) = result {
            diagnostics.push(error);
            if !directive {
                // Half a program would only bring errors that follow from this one.
                return tokens.last().cloned().into_iter().collect();
            }
        }
        rest = after;
    }
    output
}

impl Expander {
    fn define(&mut self, line: &[Token], output: &mut Vec<Token>) -> Result<(), Diagnostic> {
        let span = line[0].span.to(line[line.len() - 1].span);
        let directive = line.get(1).and_then(Token::word).unwrap_or_default();
        if directive != "define" {
            let error = Diagnostic::error(span, format!("`#{directive}` is not supported"));
            return Err(error.with_hint("remove the line: a program is one file, and the built-ins need no header"));
        }
        let name =
            line.get(2).and_then(Token::word).ok_or_else(|| Diagnostic::error(span, "`#define` needs a name"))?;
        let mut body = &line[3..];
        if let [number @ Token { kind: Kind::Integer(_), .. }] = body {
            // A plain number is a constant, which a lesson can let the user adjust.
            let made = |kind| Token { kind, span: line[0].span, starts_line: true };
            let keyword = made(Kind::Word("const".to_owned()));
            output.extend([keyword, line[2].clone(), made(Kind::Symbol("=")), number.clone(), made(Kind::Symbol(";"))]);
            return Ok(());
        }
        let mut parameters = None;
        if body.first().is_some_and(|open| open.is_symbol("(") && open.span.start == line[2].span.end) {
            let close = body.iter().position(|token| token.is_symbol(")"));
            let close = close.ok_or_else(|| Diagnostic::error(span, "this macro's parameters need a closing `)`"))?;
            parameters = Some(body[..close].iter().filter_map(Token::word).map(str::to_owned).collect());
            body = &body[close + 1..];
        }
        self.macros.insert(name.to_owned(), Macro { parameters, body: body.to_vec() });
        Ok(())
    }

    fn expand(&mut self, mut tokens: &[Token], depth: usize, output: &mut Vec<Token>) -> Result<(), Diagnostic> {
        while let Some((token, after)) = tokens.split_first() {
            tokens = after;
            let called = after.first().is_some_and(|next| next.is_symbol("("));
            let found = token.word().and_then(|word| self.macros.get(word));
            let Some(definition) = found.filter(|definition| called || definition.parameters.is_none()) else {
                output.push(token.clone());
                continue;
            };
            let mut span = token.span;
            let mut arguments = Vec::new();
            let parameters = definition.parameters.as_deref().unwrap_or_default();
            if definition.parameters.is_some() {
                (arguments, span) = take_arguments(&mut tokens, span)?;
                if arguments.len() != parameters.len() {
                    let message = format!("this macro takes {} argument(s), not {}", parameters.len(), arguments.len());
                    return Err(Diagnostic::error(span, message));
                }
            }
            let mut replaced = Vec::new();
            for part in &definition.body {
                let parameter = parameters.iter().position(|name| Some(name.as_str()) == part.word());
                let parts = parameter.map_or(std::slice::from_ref(part), |index| arguments[index]);
                self.expanded += parts.len();
                if depth >= MAX_DEPTH || self.expanded > MAX_EXPANDED_TOKENS {
                    let message = format!("macros expand past the limit of {MAX_DEPTH} levels or 500,000 tokens here");
                    return Err(Diagnostic::error(span, message).with_hint("a macro must not use itself"));
                }
                replaced.extend(parts.iter().map(|part| Token { kind: part.kind.clone(), span, starts_line: false }));
            }
            if let Some(first) = replaced.first_mut() {
                first.starts_line = token.starts_line;
            }
            self.expand(&replaced, depth + 1, output)?;
        }
        Ok(())
    }
}

/// Takes `(a, b)` off the front of `tokens`. Also returns the span of the whole use.
fn take_arguments<'a>(tokens: &mut &'a [Token], name: Span) -> Result<(Vec<&'a [Token]>, Span), Diagnostic> {
    let all = *tokens;
    let (mut arguments, mut start, mut depth) = (Vec::new(), 1, 0);
    for (index, token) in all.iter().enumerate() {
        depth += i32::from(token.is_symbol("(")) - i32::from(token.is_symbol(")"));
        if (depth == 0 && index > 1) || (depth == 1 && token.is_symbol(",")) {
            arguments.push(&all[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            *tokens = &all[index + 1..];
            return Ok((arguments, name.to(token.span)));
        }
    }
    Err(Diagnostic::error(name, "this macro's arguments need a closing `)`"))
}
