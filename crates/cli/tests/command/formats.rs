//! In every format, a user's text stays text.

use crate::support::{Answer, Folder, interleave};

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
    let formats = ["table", "csv", "markdown", "latex", "json", "html"].map(|format| exported(printing, format));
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

#[test]
fn html_is_a_whole_document_named_after_the_program() {
    let answer = exported(r#"say_it("</td><script>")"#, "html");
    assert!(answer.out.starts_with("<!doctype html>") && answer.out.ends_with("</html>\n"), "{answer:?}");
    answer.assert_prints(&["<title>p.c</title>", "say_it(&quot;&lt;/td&gt;&lt;script&gt;&quot;)</td>"]);
}

#[test]
fn an_exercise_blanks_the_chosen_columns_after_the_chosen_moment() {
    let folder = Folder::with("p.c", "int x; void P() { x = 1; x = 2; }");
    let rows = |flags: &[&str]| {
        let answer = folder.interleave(&[&["run", "p.c", "--format", "csv"], flags].concat());
        answer.out.lines().skip(1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(rows(&["--blank", "variables"]), "M1,-,0,-,- M2,x = 1,,-,- M3,x = 2,,-,-");
    assert_eq!(rows(&["--blank", "statements,sections"]), "M1,-,0,-,- M2,,1,, M3,,2,,");
    assert_eq!(rows(&["--blank-after", "M2"]), "M1,-,0,-,- M2,x = 1,1,-,- M3,,,,");
    assert_eq!(rows(&["--blank-after", "2", "--blank", "variables"]), "M1,-,0,-,- M2,x = 1,1,-,- M3,x = 2,,-,-");
    folder.interleave(&["run", "p.c", "--blank-after", "0"]).assert(2, &["from M1 on"]);
    folder.interleave(&["run", "p.c", "--blank", "x"]).assert(2, &["statements, variables, sections"]);
}

#[test]
fn a_readable_exercise_ends_without_the_comments_that_would_solve_it() {
    let last_line = |flags: &[&str]| {
        interleave(&[&["run", "semaphore-m1-m8"], flags].concat()).out.lines().last().unwrap().to_owned()
    };
    assert!(last_line(&[]).ends_with('.'));
    assert_eq!(last_line(&["--blank-after", "1"]).replace("_____", "").trim(), "M8");
}
