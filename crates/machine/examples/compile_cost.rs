//! How the compiler's time and peak memory grow with the size of a program. docs/performance.md has the method.

use std::hint::black_box;
use std::time::Instant;

use interleave_machine::{Machine, Settings};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const USUAL: &str = include_str!("../../../tests/programs/bakery.c");

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn process(body: String) -> String {
    format!("int x; semaphore s = 1;\nvoid P() {{\n{body}}}\nvoid main() {{ cobegin {{ P(); }} }}\n")
}

/// A name, whether such a program compiles, and the program with so many parts.
type Shape = (&'static str, bool, fn(usize) -> String);

const SHAPES: [Shape; 9] = [
    ("statements", true, |n| process(each(n, |_| "wait(s); x = x + 1; signal(s);\n".into()))),
    ("waiting loops", true, |n| process(each(n, |k| format!("while (x == {k}) ;\n")))),
    ("routines", true, |n| {
        each(n, |k| format!("void job{k}() {{ act{k}(); }}\n")) + &process(each(n / 9, |k| format!("job{k}();")))
    }),
    ("chain of calls", true, |n| {
        each(n, |k| format!("void f{k}() {{ f{}(); x++; }}\n", k + 1)) + &process("f0();".into())
    }),
    ("variables", true, |n| each(n, |k| format!("int v{k}; void f{k}() {{ v{k}++; }}\n")) + &process("f0();".into())),
    ("locals", true, |n| process(each(n, |k| format!("int v{k} = x;\n")))),
    ("notes", true, |n| process(each(n, |_| "x = make(); /* remainder */ ...\n".into()))),
    ("Pascal", true, |n| {
        format!("var x: integer; process P; begin\n{}end;", each(n, |_| "if x < 9 then x := x + 1;\n".into()))
    }),
    ("misspellings", false, |n| {
        each(n, |k| format!("int value{k};\n")) + &process(each(n, |k| format!("valeu{k} = 1;\n")))
    }),
];

/// The least time of several tries, in milliseconds, and the most bytes held at once.
fn cost(source: &str, compiles: bool) -> (f64, f64) {
    let before = MEMORY.current_usage();
    MEMORY.reset_peak_usage();
    let time = |_| {
        let start = Instant::now();
        let result = black_box(Machine::compile(source, Settings::default()));
        assert_eq!(result.is_ok(), compiles, "{:?}", result.err());
        start.elapsed().as_secs_f64() * 1e3
    };
    (
        (0..if source.len() < 50_000 { 9 } else { 2 }).map(time).fold(f64::MAX, f64::min),
        (MEMORY.peak_usage() - before) as f64,
    )
}

fn main() {
    let (time, memory) = cost(USUAL, true);
    println!("A usual program (the bakery, {} bytes): {time:.2} ms, {:.0} KB\n", USUAL.len(), memory / 1024.0);
    println!(
        "| Shape | Time, 60 to 600 | Memory | Time, 600 to 6,000 | Memory | At 6,000 |\n|---|---|---|---|---|---|"
    );
    for (name, compiles, program) in SHAPES {
        let [usual, large, huge] = [60, 600, 6000].map(|parts| cost(&program(parts), compiles));
        let ratios = |from: (f64, f64), to: (f64, f64)| format!("{:.1} | {:.1}", to.0 / from.0, to.1 / from.1);
        println!("| {name} | {} | {} | {:.0} ms |", ratios(usual, large), ratios(large, huge), huge.0);
    }
}
