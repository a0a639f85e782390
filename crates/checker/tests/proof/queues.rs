//! Random programs whose twins sleep on semaphores, hold locks and wait on conditions. Their argument may or may not
//! be only a name. Many have a flaw that depends on who is woken, or that leaves one twin stuck while the rest go on.

use fastrand::Rng;

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.0.usize(..options.len())]
    }

    fn naming(&mut self) -> &'static str {
        self.pick(&[
            "",
            "eat(i);",
            "printf(\"%d has %d\", i + 1, x);",
            "say(1, i);",
            "shop.note(1, i + 1);",
            "int id = i * 2; say(x, id);",
            "printf(\"%d %d\", i, one());",
        ])
    }

    /// These look much like naming, but tell the twins apart.
    fn telling(&mut self) -> &'static str {
        self.pick(&[
            "x = i % 2;",
            "if (i == 1) y = 1;",
            "eat(v[i]); v[i] = 1;",
            "eat(1 / (2 - i));",
            "keep(i, 0);",
            "shop.note(i, i);",
            "int id = i; assert(id < 2 || x == 0);",
            "eat(i + 2147483646);",
        ])
    }

    fn plain(&mut self) -> &'static str {
        self.pick(&[
            "",
            "x = 1 - x;",
            "x = 1; x = 0;",
            "y = x;",
            "y = random(2);",
            "work();",
            "if (x) work(); else rest();",
            "critical_section();",
        ])
    }

    fn guarded(&mut self, inner: &str) -> String {
        match self.0.u32(..6) {
            0 | 1 => format!("wait(s); {inner} signal(s);"),
            2 | 3 => format!("acquire(l); {inner} release(l);"),
            4 => format!("shop.enter(); {inner} shop.leave();"),
            _ => {
                let (test, wake) = (self.pick(&["while", "while", "if"]), self.pick(&["signal", "broadcast"]));
                format!(
                    "acquire(k); {test} (taken) wait(c, k); taken = true; release(k); {inner}
                     acquire(k); taken = false; {wake}(c); release(k);"
                )
            }
        }
    }

    fn risky(&mut self) -> &'static str {
        self.pick(&[
            // These hold only if the first to come is the first to be served.
            "int ticket; atomic { ticket = next; next = (next + 1) % 3; wait(s); }
             assert(ticket == turn); turn = (ticket + 1) % 3; signal(s);",
            "shop.in_turn();",
            "if (test_and_set(first) == 0) wait(gate);",
            "if (test_and_set(first) == 0) wait(gate); else if (x == 0) signal(gate);",
            "if (test_and_set(first) == 0) acquire(spare);",
            "if (x == 0) { wait(s); acquire(l); } else { acquire(l); wait(s); } signal(s); release(l);",
            "acquire(l); if (y == 0) wait(d, l); release(l);",
            "acquire(l); y = 1; signal(d); release(l);",
            "acquire(l); if (y == 1) { signal(d); y = 0; } else { y = 1; wait(d, l); } release(l);",
            "signal(orders); wait(gate);",
            "wait(pair); x = 1; assert(x + y < 2); x = 0; signal(pair);",
        ])
    }

    fn statement(&mut self) -> String {
        let inner = match self.0.u32(..10) {
            0 => return self.plain().to_owned(),
            1..4 => return format!("{{ {} }}", self.risky()),
            4 => {
                let inner = self.plain();
                self.guarded(inner)
            }
            _ => self.plain().to_owned(),
        };
        self.guarded(&inner)
    }

    fn routine(&mut self, name: &str, most_statements: u32) -> String {
        let mut body: Vec<String> = (0..self.0.u32(1..=most_statements)).map(|_| self.statement()).collect();
        let argument = if self.0.u32(..6) == 0 { self.telling() } else { self.naming() };
        body.insert(self.0.usize(..=body.len()), argument.to_owned());
        format!("void {name}(int i) {{ {}{{\n{}\n}} }}\n", self.pick(&["", "", "while (true) "]), body.join("\n"))
    }

    fn monitor(&mut self) -> String {
        let (test, wake) = (self.pick(&["while", "while", "if"]), self.pick(&["signal", "signal", "broadcast"]));
        let priority = self.pick(&["", "", "", ", y"]);
        format!(
            "monitor shop {{ bool busy; int came, went; condition free, line;
               void enter() {{ {test} (busy) waitc(free{priority}); busy = true; }}
               void leave() {{ busy = false; {wake}(free); }}
               void note(int kept, int shown) {{ y = kept % 2; sit(shown); }}
               void in_turn() {{
                 int own = came; came = (came + 1) % 3;
                 if (own < 2) wait(line);
                 if (own < 2) {{ assert(own == went); went = 1 - went; }}
                 if (own != 1) signal(line);
               }} }}\n"
        )
    }
}

/// The source, and its settings.
pub fn queueing(seed: u64) -> (String, [(&'static str, &'static str); 4]) {
    let mut generator = Generator(Rng::with_seed(seed));
    let (calls, most_statements) = match generator.0.u32(..8) {
        0..3 => ("P(0); P(1); P(2);", 2),
        3 => ("P(0); Q(0); P(1);", 2),
        4 => ("P(0); P(1); P(2); P(3);", 1),
        5 => ("P(0); Q(0); P(1); Q(1);", 1),
        6 => ("S(); P(0); P(1); P(2);", 1),
        _ => ("S(); P(1); S(); P(2);", 1),
    };
    let (monitor, main_routine) = (generator.monitor(), generator.routine("P", most_statements));
    let routines = monitor + &main_routine + &generator.routine("Q", most_statements);
    let server = generator.pick(&[
        "wait(orders); signal(gate);",
        "acquire(l); while (y == 0) wait(d, l); y = 0; release(l);",
        "while (y == 0) ; y = 0; x = 1 - x;",
    ]);
    let after = generator.pick(&["", "", "", "", "assert(x == 0);", "y = 1;", "cobegin { P(1); }"]);
    let rule = match generator.0.u32(..8) {
        0 => "invariant x + y < 2;",
        1..4 if main_routine.contains("work();") => generator.pick(&[
            "invariant inside(work) < 2;",
            "invariant inside(work) < 3;",
            "invariant inside(work) + x < 2;",
            "invariant inside(work, 1) + inside(work, 2) < 2;",
        ]),
        _ => "",
    };
    let source = format!(
        "int x, y, v[4], first, next, turn; bool taken; semaphore s = 1, pair = 2, gate, orders;
         lock l, k, spare; condition c, d; {rule}
         int one() {{ return 1; }}
         void say(int what, int who) {{ printf(\"%d %d\", who, what); }}
         void keep(int kept, int shown) {{ y = kept % 2; printf(\"%d\", shown); }}
         {routines}server void S() {{ while (true) {{ {server} }} }}
         void main() {{ cobegin {{ {calls} }} {after} }}"
    );
    let settings = [
        ("semaphores", generator.pick(&["fifo", "fifo", "any", "any", "busy"])),
        ("signal", generator.pick(&["hoare", "mesa"])),
        ("locks", generator.pick(&["fifo", "any"])),
        ("wakeups", generator.pick(&["exact", "exact", "exact", "spurious"])),
    ];
    (source, settings)
}
