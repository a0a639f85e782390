//! Random programs of three or four processes that are mostly safe, for the proof's reductions to work on: some are
//! identical, and some share only a little. Many have one flaw, which shows only in a few orders of steps.

use fastrand::Rng;

struct Generator {
    rng: Rng,
    /// No primitive stores a process's number, so that identical processes are twins.
    anonymous: bool,
}

impl Generator {
    fn pick(&mut self, options: &[&str]) -> String {
        options[self.rng.usize(..options.len())].to_owned()
    }

    /// A process mostly keeps to its own variables and its neighbour's.
    fn variable(&mut self) -> String {
        self.pick(&["v[i]", "v[i]", "v[i]", "v[(i + 1) % 4]", "v[(i + 1) % 4]", "w[i]", "w[i / 2]", "own", "x"])
    }

    fn bit(&mut self) -> String {
        self.pick(&["0", "1"])
    }

    fn plain(&mut self) -> String {
        let (a, b, bit) = (self.variable(), self.variable(), self.bit());
        match self.rng.u32(..12) {
            0..2 => format!("{a} = {bit};"),
            2..4 => format!("atomic {{ {a} = 1 - {a}; }}"),
            4..7 => format!("{a} = 1 - {b};"),
            7 => format!("{a} = random(2);"),
            8 => format!("if ({a} == {bit}) {b} = {};", self.bit()),
            9 => format!("{a} = 1; {a} = 0;"),
            10 => format!("own = test_and_set({});", self.pick(&["x", "v[i]", "w[i / 2]"])),
            _ => self.pick(&["work();", "yield();", "n = n + 1;"]),
        }
    }

    fn guarded(&mut self, inner: &str) -> String {
        let which = self.pick(&["0", "i / 2", "i % 2"]);
        match self.rng.u32(..if self.anonymous { 3 } else { 5 }) {
            0 | 1 => format!("wait(s[{which}]); {inner} signal(s[{which}]);"),
            2 => format!("while (test_and_set(t[{which}]) == 1) ; {inner} t[{which}] = 0;"),
            3 => format!("acquire(l); {inner} release(l);"),
            _ => format!("send(box, own); {inner} receive(box, own);"),
        }
    }

    fn risky(&mut self) -> String {
        let (a, b, bit) = (self.variable(), self.variable(), self.bit());
        match self.rng.u32(..9) {
            7 => format!("own = {a}; assert(own == {a} || {b} == {bit});"),
            8 => format!("assert({a} == 0 || {a} == 1 - {bit});"),
            0 => format!("if ({a} == 1) assert({b} == {bit});"),
            1 => format!("while ({a} == 1) ;"),
            2 => format!("if ({a} == 1 && {b} == {bit}) wait(s[1]);"),
            3 => format!("if ({a} == 1 && {b} == {bit}) critical_section();"),
            4 => "if (test_and_set(first) == 0) while (never == 0) ;".to_owned(),
            5 => format!("if ({a} == 1) {{ {b} = 1; while (w[3] == {bit}) ; }}"),
            _ => "wait(s[i % 2]); wait(s[1 - i % 2]); signal(s[0]); signal(s[1]);".to_owned(),
        }
    }

    fn statement(&mut self) -> String {
        match self.rng.u32(..10) {
            0..5 => self.plain(),
            5 => self.guarded("critical_section();"),
            6 | 7 => {
                let inner = self.plain();
                self.guarded(&inner)
            }
            _ => self.risky(),
        }
    }

    fn routine(&mut self, name: &str, endless: bool) -> String {
        let body: Vec<String> = (0..self.rng.u32(1..=2)).map(|_| self.statement()).collect();
        // Where the body runs only once, an order of steps that was left out does not come round again.
        let (head, tail) = match endless {
            true if self.rng.bool() => ("", "while (true) work();"),
            true => ("while (true) ", ""),
            false => ("", ""),
        };
        format!("void {name}(int i) {{ int own; {head}{{\n{}\n}} {tail} }}\n", body.join("\n"))
    }
}

/// The source, and the value of the setting `semaphores`.
pub fn crowd(seed: u64) -> (String, &'static str) {
    let mut generator = Generator { rng: Rng::with_seed(seed), anonymous: seed.is_multiple_of(2) };
    let semaphores = if generator.anonymous { "busy" } else { ["fifo", "any", "busy"][seed as usize % 3] };
    let endless = generator.rng.u32(..8);
    let routines = generator.routine("P", endless < 5) + &generator.routine("Q", (1..6).contains(&endless));
    let calls = generator.pick(&[
        "P(0); P(0); P(0);",
        "P(0); P(0); Q(1);",
        "Q(2); P(0); P(0);",
        "P(0); Q(1); P(0); Q(1);",
        "P(0); P(1); P(2);",
        "P(0); Q(1); P(2);",
        "P(0); Q(2); Q(3);",
        "P(0); P(1); Q(2); Q(3);",
    ]);
    let rule = match generator.rng.u32(..12) {
        0 => "invariant v[0] + v[2] < 2;",
        1 => "invariant v[1] <= v[0] + v[2];",
        2 => "exclusion w[0] + v[2] < 2;",
        _ => "",
    };
    let after = generator.pick(&["", "", "", "", "assert(v[0] <= v[1] + x);", "cobegin { P(0); }", "x = v[0] + v[1];"]);
    let start = generator.pick(&["0", "0", "0", "..."]);
    let source = format!(
        "int v[4], w[4], t[2], n, first, never; bool y = {start}; int x; semaphore s[2] = {{1, 1}}; lock l; mailbox(1) box;\n\
         {rule}\n{routines}void main() {{ if (y) x = 1; cobegin {{ {calls} }} {after} }}"
    );
    (source, semaphores)
}
