//! In every format, a user's text stays text.

use crate::support::{Answer, Folder};

fn exported(statement: &str, format: &str) -> Answer {
    let folder = Folder::with("p.c", format!("int x = -1; void P() {{ {statement}; }}"));
    folder.interleave(&["run", "p.c", "--schedule", "P", "--format", format])
}

#[test]
fn each_export_is_the_table_alone() {
    let (csv, json) = (exported("x = 2", "csv"), exported("x = 2", "json").json());
    assert_eq!(csv.out, "Time,P,x,In critical section,Attempting to enter\nM1,-,-1,-,-\nM2,x = 2,2,-,-\n");
    assert_eq!(json["columns"][2], "x");
    assert_eq!(json["rows"][1], serde_json::json!(["M2", "x = 2", "2", "-", "-"]));
    assert_eq!(
        exported("x = 2", "markdown").out,
        "| Time | P | x | In critical section | Attempting to enter |\n| --- | --- | --- | --- | --- |\n\
         | M1 | - | -1 | - | - |\n| M2 | x = 2 | 2 | - | - |\n"
    );
    assert_eq!(
        exported("x = 2", "latex").out,
        "\\begin{tabular}{lllll}\n\\hline\nTime & P & x & In critical section & Attempting to enter \\\\\n\\hline\n\
         M1 & - & -1 & - & - \\\\\nM2 & x = 2 & 2 & - & - \\\\\n\\hline\n\\end{tabular}\n"
    );
}

#[test]
fn markup_is_escaped() {
    exported(r#"say_it("<b>|*a* _b_ [c](http://d) `e` &f")"#, "markdown")
        .assert_prints(&[r#"| say_it("\<b\>\|\*a\* \_b\_ \[c\](http\://d) \`e\` \&f") |"#]);
    exported(r#"say_it('%', '&', '$', '#', '{', '\\', '~', '<', x--)"#, "latex").assert_prints(&[
        r"say\_it('\%', '\&', '\$', '\#', '\{', '\textbackslash{}\textbackslash{}', '\textasciitilde{}', '\textless{}', x-{}-)",
    ]);
}

#[test]
fn a_cell_is_never_a_spreadsheet_formula() {
    exported("++x", "csv").assert_prints(&["M2,'++x,-1,"]);
    exported("--x", "csv").assert_prints(&["M2,'--x,-1,"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let printing = "print(\"\x1b[2J\u{9b}\u{202e}\x07\")";
    let formats = ["table", "csv", "markdown", "latex", "json"].map(|format| exported(printing, format));
    assert_eq!(formats[4].json()["rows"][1][1], printing);
    let folder = Folder::with("p.c", format!("void P() {{ assert(0 /* \x1b\u{9b} */); {printing}; }}"));
    let others = [
        exported(&format!("{printing} \x1b"), "table"),
        folder.interleave(&["check", "p.c", "\x1b[2J.c"]),
        folder.interleave(&["check", "p.c", "--json"]),
        folder.interleave(&["run", "p.c", "--schedule", "\x1b[2J"]),
    ];
    for answer in formats.iter().chain(&others) {
        let shown = format!("{}{}", answer.out, answer.err);
        assert!(!shown.is_empty() && !shown.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']), "{answer:?}");
    }
}

#[test]
fn columns_line_up_under_wide_characters() {
    let folder = Folder::with("p.c", "int x; void P() { 思考思考(); }");
    folder.interleave(&["run", "p.c"]).assert_prints(&["M1    -           0\nM2    思考思考()  0\n"]);
}
