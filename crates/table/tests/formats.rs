//! Each format is read back, by a parser where there is one, and must give the text that went in.

use interleave_machine::run::{Entry, EntryKind, Row};
use interleave_machine::step::Section;
use interleave_table::{Blanks, Export, Format, Part};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

const FORMATS: [Format; 5] = [Format::Csv, Format::Markdown, Format::Latex, Format::Html, Format::Json];
const HOSTILE: [&str; 12] = [
    "=HYPERLINK(\"http://example.org\",\"a,b\")",
    "+cmd|' /C calc'!A0",
    "-1+1",
    "@SUM(A1)",
    "</td></table><script>alert(1)</script>",
    "\"><img src=x onerror=alert(1)>",
    "&lt; &#60; &",
    "[a](javascript:alert(1)) ![b](c) <http://d>",
    "a | b \\| c \\",
    "*a* __b__ `c` ~~d~~ $e$ _f",
    "\\input{secret} % ^^5c # & \\\\ \\end{tabular}",
    "[1] 思考",
];

fn row(moment: usize, statement: &str, detail: &str, value: &str, inside: &str) -> Row {
    let (text, detail) = (statement.to_owned(), Some(detail.to_owned()));
    Row {
        moment,
        entries: vec![Entry { text, kind: EntryKind::Executed, section: Section::Critical, detail }],
        values: vec![(value.to_owned(), true)],
        sections: Some([inside.to_owned(), inside.to_owned()]),
    }
}

fn written(format: Format, blanks: &Blanks, name: &str, rows: &[Row]) -> String {
    let (mut out, headings) = (Vec::new(), ["Time", name, name, name, name].map(str::to_owned));
    let mut export = Export::begin(format, blanks.clone(), name, &headings, &mut out).unwrap();
    rows.iter().for_each(|row| export.row(row, &mut out).unwrap());
    export.end(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// A table with this text in every place that a user can reach.
fn full_of(text: &str, format: Format) -> String {
    written(format, &Blanks::default(), text, &[row(1, text, text, text, text)])
}

fn csv_rows(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_spreadsheet_finds_no_formula() {
    for text in HOSTILE {
        let rows = csv_rows(&full_of(text, Format::Csv));
        assert_eq!(rows.iter().map(Vec::len).collect::<Vec<_>>(), [5, 5]);
        for cell in rows.iter().flat_map(|row| &row[1..]) {
            assert!(!cell.starts_with(['=', '+', '-', '@']), "{cell}");
            assert_eq!(cell.strip_prefix('\'').unwrap_or(cell), text);
        }
    }
}

#[test]
fn nor_does_one_that_splits_at_semicolons() {
    let cell = |text| csv_rows(&full_of(text, Format::Csv))[1][1].clone();
    assert_eq!(cell("a;=1+1;\"@b;"), "a;'=1+1;'\"@b;");
    assert_eq!(cell("atomic { a = 1; ++b; }"), "atomic { a = 1; ++b; }");
}

#[test]
fn markdown_finds_no_markup() {
    for text in HOSTILE {
        let mut cells: Vec<String> = Vec::new();
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        for event in Parser::new_ext(&full_of(text, Format::Markdown), options) {
            match event {
                Event::Start(Tag::TableCell) => cells.push(String::new()),
                Event::Text(piece) => *cells.last_mut().unwrap() += &piece,
                Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableRow)
                | Event::End(TagEnd::Table | TagEnd::TableHead | TagEnd::TableRow | TagEnd::TableCell) => {}
                markup => panic!("{text} became {markup:?}"),
            }
        }
        assert_eq!(cells, ["Time", text, text, text, text, "M1", text, text, text, text]);
    }
}

#[test]
fn html_has_the_same_tags_and_attributes_whatever_the_text() {
    let skeleton = |text| full_of(text, Format::Html).replace(|c| !matches!(c, '<' | '>' | '"'), "");
    HOSTILE.iter().for_each(|text| assert_eq!(skeleton(text), skeleton("plain"), "{text}"));
    assert!(full_of("&lt;", Format::Html).contains(">&amp;lt;</td>"));
}

#[test]
fn latex_gets_no_command_comment_or_column_from_the_text() {
    let line = r"\textbackslash{}input\{secret\} \% \textasciicircum{}\textasciicircum{}5c \# \& \textbackslash{}\textbackslash{} \textbackslash{}end\{tabular\}";
    assert!(full_of(HOSTILE[10], Format::Latex).contains(&format!("\nM1 & {line} & {line} & ")));
}

#[test]
fn latex_gets_only_the_characters_that_it_can_set() {
    let cell = |text| full_of(text, Format::Latex).lines().nth(4).unwrap().split(" & ").nth(1).unwrap().to_owned();
    assert_eq!(cell("é ł… a ≤ b"), r"é ł… a $\leq$ b");
    assert_eq!(cell("αξπω"), r"$\alpha$$\xi$$\pi$$\omega$");
    assert_eq!(cell("ręka"), r"r{\fontencoding{T1}\selectfont\k{e}}ka");
    assert!(cell("思考()").ends_with(r">0 思考\else[U+601D][U+8003]\fi}()"));
    assert!(cell("\x1b").ends_with(r"\else[U+241B]\fi}"));
}

fn three_rows() -> Vec<Row> {
    let numbered = |n| row(n, &format!("step{n}"), &format!("saw{n}"), &format!("value{n}"), &format!("who{n}"));
    (1..=3).map(numbered).collect()
}

#[test]
fn an_exercise_keeps_the_times_and_the_first_row() {
    let blanks = Blanks { parts: vec![Part::Statements, Part::Sections], after: 0 };
    assert_eq!(
        written(Format::Csv, &blanks, "a", &three_rows()),
        "Time,a,a,a,a\nM1,step1,value1,who1,who1\nM2,,value2,,\nM3,,value3,,\n"
    );
}

#[test]
fn no_format_gives_away_what_is_blanked() {
    let rows = three_rows();
    for (part, hidden, kept) in [
        (Part::Statements, &["step3", "saw3"][..], ["value3", "who3"]),
        (Part::Variables, &["value3", "saw3"], ["step3", "who3"]),
        (Part::Sections, &["who3"], ["step3", "value3"]),
    ] {
        let blanks = Blanks { parts: vec![part], after: 2 };
        let readable = rows.iter().flat_map(|row| blanks.readable_cells(row)).collect();
        for text in FORMATS.map(|format| written(format, &blanks, "a", &rows)).into_iter().chain([readable]) {
            assert!(hidden.iter().all(|word| !text.contains(word)), "{part:?}: {text}");
            assert!(
                kept.iter().chain(&["step2", "value2", "who2"]).all(|word| text.contains(word)),
                "{part:?}: {text}"
            );
        }
    }
}

#[test]
fn the_colours_of_html_give_nothing_away_either() {
    let last_row = |parts| {
        let html = written(Format::Html, &Blanks { parts, after: 1 }, "a", &three_rows());
        html.lines().find(|line| line.contains(">M3<")).unwrap().to_owned()
    };
    assert!(last_row(vec![]).contains("critical") && last_row(vec![]).contains("changed"));
    assert!(!last_row(vec![Part::Sections]).contains("critical"));
    assert!(!last_row(vec![Part::Variables]).contains("changed"));
}
