//! From text to tree, one topic to a file.

mod constants;
mod marks;
mod mistakes;
mod styles;

/// Every diagnostic, as `line:column: message`.
fn diagnostics(source: &str) -> Vec<String> {
    let show = |diagnostic: &interleave_syntax::Diagnostic| {
        let (line, column) = diagnostic.span.line_and_column(source);
        format!("{line}:{column}: {}", diagnostic.message)
    };
    interleave_syntax::parse(source).1.iter().map(show).collect()
}
