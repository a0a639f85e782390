//! Small random programs, each written out in both styles.

use fastrand::Rng;

/// The same text in C style and in Pascal style.
#[derive(Clone, Default)]
pub struct Twin {
    pub c: String,
    pub pascal: String,
}

fn twin(c: impl Into<String>, pascal: impl Into<String>) -> Twin {
    Twin { c: c.into(), pascal: pascal.into() }
}

fn same(text: &str) -> Twin {
    twin(text, text)
}

fn block(statements: &[Twin]) -> Twin {
    let join = |part: fn(&Twin) -> &str| {
        statements.iter().map(|statement| format!("{};\n", part(statement))).collect::<String>()
    };
    twin(
        format!("{{\n{}}}", join(|statement| &statement.c)),
        format!("begin\n{}end", join(|statement| &statement.pascal)),
    )
}

const MECHANISMS: &[&str] = &[
    "fence()",
    "disable_interrupts()",
    "enable_interrupts()",
    "send(box, own)",
    "receive(box, own)",
    "m.take()",
    "m.give()",
    "m.give()",
    "critical y do yield()",
    "block()",
    "wakeup(1 - i)",
];

const MECHANISM_DECLARATIONS: [&str; 2] = [
    "mailbox(1) box;
     monitor m {
         bool full; condition ready;
         void take() { if (!full) wait(ready); full = false; }
         void give() { full = true; signal(ready); }
     }
     interrupt void tick() { x = 1 - x; }
    ",
    "var box: mailbox(1);
     monitor m;
         var full: boolean; ready: condition;
         procedure take; begin if not full then wait(ready); full := false end;
         procedure give; begin full := true; signal(ready) end;
     end;
     interrupt procedure tick; begin x := 1 - x end;
    ",
];

struct Generator {
    rng: Rng,
    mechanisms: bool,
}

impl Generator {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&["x", "y", "flag[i]", "flag[1 - i]", "own"])
    }

    /// Always 0 or 1, which keeps the state space small.
    fn value(&mut self) -> String {
        match self.rng.u32(..8) {
            0..4 => self.pick(&["0", "1", "i", "1 - i"]).to_owned(),
            4 | 5 => self.variable().to_owned(),
            6 => format!("1 - {}", self.variable()),
            _ => self.pick(&["random(2)", "test_and_set(x)", "compare_and_swap(y, 0, 1)"]).to_owned(),
        }
    }

    fn condition(&mut self) -> Twin {
        let (left, right) = (self.variable(), self.value());
        let first = if self.rng.bool() {
            twin(format!("{left} == {right}"), format!("{left} = {right}"))
        } else {
            twin(format!("{left} != {right}"), format!("{left} <> {right}"))
        };
        if self.rng.u32(..4) > 0 {
            return first;
        }
        let (second, (c, pascal)) = (self.condition(), if self.rng.bool() { ("&&", "and") } else { ("||", "or") });
        twin(format!("{} {c} {}", first.c, second.c), format!("{} {pascal} {}", first.pascal, second.pascal))
    }

    fn statements(&mut self, most: usize, depth: u32) -> Vec<Twin> {
        (0..self.rng.usize(..=most)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u32) -> Twin {
        let kind = self.rng.u32(..if depth == 0 { 9 } else { 16 });
        if kind < 9 {
            let (target, value, test) = (self.variable(), self.value(), self.condition());
            return match kind {
                0..5 => twin(format!("{target} = {value}"), format!("{target} := {value}")),
                5 | 6 if self.mechanisms => same(self.pick(MECHANISMS)),
                5 | 6 => same(self.pick(&["wait(s)", "signal(s)", "signal(s)", "swap(own, y)"])),
                7 => same(self.pick(&["work()", "yield()"])),
                _ if self.rng.u32(..4) == 0 => twin(format!("assert({})", test.c), format!("assert({})", test.pascal)),
                _ => twin(format!("while ({}) {{}}", test.c), format!("while {} do skip", test.pascal)),
            };
        }
        let (test, body) = (self.condition(), block(&self.statements(2, depth - 1)));
        match kind {
            9..12 => {
                twin(format!("while ({}) {}", test.c, body.c), format!("while {} do {}", test.pascal, body.pascal))
            }
            12 => {
                let other = block(&self.statements(1, 0));
                twin(
                    format!("if ({}) {} else {}", test.c, body.c, other.c),
                    format!("if {} then {} else {}", test.pascal, body.pascal, other.pascal),
                )
            }
            13 => twin(
                format!("do {} while (!({}))", body.c, test.c),
                format!("repeat {} until {}", body.pascal, test.pascal),
            ),
            14 => twin(
                format!("for (k{depth} = 0; k{depth} <= 1; k{depth}++) {}", body.c),
                format!("for k{depth} := 0 to 1 do {}", body.pascal),
            ),
            _ => {
                let body = block(&[twin("own = x", "own := x"), twin("x = y", "x := y"), twin("y = own", "y := own")]);
                twin(format!("atomic {}", body.c), format!("atomic {}", body.pascal))
            }
        }
    }

    /// Random statements alone would hardly ever be a correct protocol, so most programs start from a real one.
    fn round(&mut self) -> Twin {
        let (entry, exit) = match self.rng.u32(..5) {
            0 => (vec![same("wait(s)")], vec![same("signal(s)")]),
            1 => (
                vec![twin("while (test_and_set(x) == 1) {}", "while test_and_set(x) = 1 do skip")],
                vec![twin("x = 0", "x := 0")],
            ),
            2 => {
                let wait = twin("while (flag[1 - i] == 1 && y != i) {}", "while flag[1 - i] = 1 and y <> i do skip");
                (
                    vec![twin("flag[i] = 1", "flag[i] := 1"), twin("y = 1 - i", "y := 1 - i"), wait],
                    vec![twin("flag[i] = 0", "flag[i] := 0")],
                )
            }
            _ => (self.statements(2, 2), self.statements(2, 0)),
        };
        let critical = if self.rng.u32(..8) > 0 { vec![same("critical_section()")] } else { Vec::new() };
        let remainder = if self.rng.bool() { vec![same("remainder_section()")] } else { Vec::new() };
        let mut round = [entry, critical, exit, remainder].concat();
        for extra in self.statements(2, 1) {
            round.insert(self.rng.usize(..=round.len()), extra);
        }
        block(&round)
    }
}

pub fn program(seed: u64) -> Twin {
    generate(seed, false)
}

/// With a monitor, a mailbox, a region, masking and fences, and for odd seeds an interrupt handler.
pub fn program_with_mechanisms(seed: u64) -> Twin {
    generate(seed, true)
}

/// Two or three processes that guard their critical section with a lock and a condition, rightly or not.
pub fn program_with_conditions(seed: u64) -> Twin {
    let mut generator = Generator { rng: Rng::with_seed(seed), mechanisms: false };
    let wait = match generator.rng.u32(..4) {
        0 => twin("if (busy == 1) wait(c, l)", "if busy = 1 then wait(c, l)"),
        _ => twin("while (busy == 1) wait(c, l)", "while busy = 1 do wait(c, l)"),
    };
    let entry = [same("acquire(l)"), wait, twin("busy = 1", "busy := 1"), same("release(l)")];
    let mut exit = vec![same("acquire(l)"), twin("busy = 0", "busy := 0"), same("release(l)")];
    exit.insert(generator.rng.usize(..=3), same(generator.pick(&["signal(c)", "signal(c)", "broadcast(c)", "work()"])));
    let round = block(&[&entry[..], &[same("critical_section()")], &exit, &[same("remainder_section()")]].concat());
    let third = if generator.rng.u32(..3) == 0 { " P(2);" } else { "" };
    twin(
        format!(
            "int busy; lock l; condition c;\nvoid P(int i) {{ while (true) {} }}\n\
             void main() {{ cobegin {{ P(0); P(1);{third} }} }}",
            round.c
        ),
        format!(
            "var busy: integer; l: lock; c: condition;\nprocedure P(i: integer);\nbegin while true do {} end;\n\
             begin cobegin P(0); P(1);{third} coend end.",
            round.pascal
        ),
    )
}

fn generate(seed: u64, mechanisms: bool) -> Twin {
    let mut generator = Generator { rng: Rng::with_seed(seed), mechanisms };
    let [c_extras, pascal_extras] = MECHANISM_DECLARATIONS.map(|all| match (mechanisms, seed % 2) {
        (false, _) => "",
        (true, 0) => all.split("interrupt").next().unwrap(),
        (true, _) => all,
    });
    let round = generator.round();
    let body = if generator.rng.u32(..4) > 0 {
        twin(format!("while (true) {}", round.c), format!("while true do {}", round.pascal))
    } else {
        round
    };
    let third = if generator.rng.u32(..6) == 0 && body.c.len() < 130 && !mechanisms { " P(0);" } else { "" };
    let start = generator.pick(&["0", "1", "..."]);
    twin(
        format!(
            "int x, y = {start}, flag[2];\nbinary semaphore s = 1;\n{c_extras}void P(int i) {{\nint own, k1, k2;\n{}\n}}\n\
             void main() {{ cobegin {{ P(0); P(1);{third} }} }}",
            body.c
        ),
        format!(
            "var x: integer; y: integer := {start}; flag: array [0..1] of integer; s: binary semaphore := 1;\n\
             {pascal_extras}procedure P(i: integer);\nvar own, k1, k2: integer;\nbegin\n{}\nend;\nbegin cobegin P(0); P(1);{third} coend end.",
            body.pascal
        ),
    )
}
