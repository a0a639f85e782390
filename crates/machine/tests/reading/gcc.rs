//! Generated C must print here just what it prints when gcc compiles it. `INTERLEAVE_PROGRAMS=5000` tries more.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use interleave_machine::run::Snapshot;
use interleave_machine::{Machine, Settings};

const TYPES: [&str; 11] = [
    "int",
    "int",
    "unsigned",
    "unsigned int",
    "bool",
    "char",
    "signed char",
    "unsigned char",
    "short",
    "unsigned short",
    "uint8_t",
];
const LITERALS: [&str; 22] = [
    "0", "1", "1", "2", "3", "7", "10", "127", "128", "255", "256", "40000", "010", "077", "0x1F", "'a'", r"'\n'",
    r"'\r'", r"'\x41'", r"'\101'", "true", "false",
];
const OPERATORS: [&str; 16] = ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "&", "|", "^"];
/// Expressions only read these.
const READ: [&str; 12] = ["a", "b", "c", "d", "x", "y", "K", "L", "row[0]", "row[1]", "grid[1][0]", "pair.first"];

struct Generator {
    random: Rng,
    /// A statement changes each of these at most once and reads it nowhere else, as C requires.
    unchanged: Vec<&'static str>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    /// Mostly without brackets, so that the two parsers have to agree on precedence.
    fn expression(&mut self, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else {
            let leaves: &[_] = if self.random.bool() { &READ } else { &LITERALS };
            return self.pick(leaves).to_owned();
        };
        match self.random.u32(..12) {
            0 => format!("{} {}", self.pick(&["-", "!", "+"]), self.expression(below)),
            1 | 2 => format!("({})", self.expression(below)),
            3 => format!("{} ? {} : {}", self.expression(below), self.expression(below), self.expression(below)),
            4 => format!("same({})", self.expression(below)),
            5 | 6 if let Some(target) = self.unchanged.pop() => self.change(target, below),
            _ => format!("{} {} {}", self.expression(below), self.pick(&OPERATORS), self.expression(below)),
        }
    }

    fn change(&mut self, target: &str, depth: u32) -> String {
        match self.random.u32(..4) {
            0 => format!("{target}{}", self.pick(&["++", "--"])),
            1 => format!("{}{target}", self.pick(&["++", "--"])),
            _ => format!("({target} {} {})", self.pick(&["=", "+=", "-=", "*=", "/=", "%="]), self.expression(depth)),
        }
    }

    fn statement(&mut self) -> String {
        self.unchanged = vec!["p", "q", "pair.second"];
        self.random.shuffle(&mut self.unchanged);
        let (target, value) = (self.pick(&["a", "b", "c", "d", "x", "y", "row[1]", "pair.first"]), self.expression(2));
        match self.random.u32(..10) {
            0 => format!("if ({value}) {target}++; else --{target};"),
            1 => format!("switch (({value}) % 3) {{ case 0: p++; case 1: q--; break; default: {target} = 9; }}"),
            2 => format!("for (int k = 0; k < 3; k++) {{ if (k == ({value})) continue; {target} -= k; }}"),
            3 => format!("fill(row, {value}); spoil(pair); add(&a, &{});", self.pick(&["a", "twin"])),
            4 => format!("{target} {} {value};", self.pick(&["+=", "-=", "*="])),
            5 => format!("{target} = {value};"),
            6 => format!("printf(\"%u \", tally({value}));"),
            _ => format!("printf(\"%d \", {});", self.expression(3)),
        }
    }

    /// Its declarations, and a routine `run`.
    fn program(&mut self) -> String {
        let mut text = String::new();
        let mut declare = |this: &mut Self, form: &str| {
            let value = format!("{}{}", this.pick(&["", "", "-"]), this.pick(&LITERALS));
            text += &form.replace('T', this.pick(&TYPES)).replace('V', &value);
            text.push('\n');
        };
        let forms = [
            "T a = V, twin;",
            "T b = V;",
            "static T c = V;",
            "volatile T d = V;",
            "T p = V;",
            "T q = V;",
            "const T K = V;",
            "typedef T Row[2]; Row row = {V};",
            "T grid[2][2] = {1, 2, V};",
            "struct Pair { T first; int second; } pair;",
        ];
        forms.into_iter().for_each(|form| declare(self, form));
        let first_type = text[..text.find(" a =").unwrap_or(0)].to_owned();
        let [from, to, kept, x, y, local] = [(); 6].map(|()| self.pick(&TYPES));
        let statements: Vec<String> = (0..8).map(|_| self.statement()).collect();
        format!(
            r#"{text}{to} same({from} v) {{ return v; }}
{to} tally({from} v) {{ static {kept} sum = 3; sum += v; return sum; }}
void fill(Row r, int v) {{ r[0] = v; }}
void spoil(struct Pair copy) {{ copy.first++; }}
void add({first_type} *one, {first_type} *other) {{ if (one != other) *other += *one; else (*one)--; }}
void run() {{
{x} x = b; {y} y = -c; const {local} L = a - d;
{}
printf("%d %d %d %d %d %d %d %d %d %d %d\n", a, b, c, d, p, q, x, y, twin, row[0], pair.second);
}}
"#,
            statements.join("\n")
        )
    }
}

/// What the program prints, unless it overflows or divides by zero, which C leaves undefined.
fn printed(source: &str) -> Option<String> {
    let source = format!("{source}void main() {{ run(); }}");
    let machine =
        Machine::compile(&source, Settings::default()).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"));
    let mut snapshot = Snapshot::start(&machine, &[]).unwrap();
    while let Some(chosen) = snapshot.possible_moves(&machine).first() {
        snapshot.advance(&machine, chosen, true).unwrap();
    }
    if let Some(fault) = &snapshot.fault {
        assert!(fault.message.starts_with("overflow") || fault.message == "division by zero", "{source}\n{fault:?}");
        return None;
    }
    Some(snapshot.output.to_string())
}

/// One run of gcc serves all the programs. Macros give each its own names.
fn printed_by_gcc(programs: &[&str]) -> String {
    const NAMES: &str = "a twin b c d p q K Row row grid Pair pair same tally fill spoil add run";
    let mut text = "#include <stdbool.h>\n#include <stdint.h>\n#include <stdio.h>\n".to_owned();
    for (number, program) in programs.iter().enumerate() {
        text.extend(NAMES.split(' ').map(|name| format!("#undef {name}\n#define {name} {name}_{number}\n")));
        text += program;
    }
    text += &format!("int main() {{ {} }}\n", (0..programs.len()).map(|it| format!("run_{it}();")).collect::<String>());
    let binary = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated-expressions");
    std::fs::write(binary.with_extension("c"), text).unwrap();
    let mut gcc = Command::new("gcc");
    gcc.args(["-std=c11", "-w", "-fsigned-char", "-o"]).arg(&binary).arg(binary.with_extension("c"));
    let compiled = gcc.output().expect("gcc is needed: `scripts/setup.sh test` installs it");
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap()
}

#[test]
fn generated_programs_print_what_they_print_with_gcc() {
    let count = std::env::var("INTERLEAVE_PROGRAMS").map_or(300, |count| count.parse().unwrap());
    let programs = (0..count).map(|seed| Generator { random: Rng::with_seed(seed), unchanged: Vec::new() }.program());
    let defined: Vec<(String, String)> = programs.filter_map(|text| Some((printed(&text)?, text))).collect();
    assert!(defined.len() as u64 > count / 3, "only {} programs are free of undefined behaviour", defined.len());
    let expected = printed_by_gcc(&defined.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>());
    let mut expected = expected.lines();
    for (found, text) in &defined {
        assert_eq!(Some(found.trim_end()), expected.next(), "{text}");
    }
}
