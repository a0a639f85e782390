//! Asks SPIN the same questions about Promela twins of the classic algorithms and of monitors. It needs `spin` and `cc`.

mod support;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

use interleave_checker::{Options, Property, Report, Verdict, check};

/// `harness.pml` has a property for each bound below this.
const BOUNDS: u32 = 3;

/// Names and values, for the machine's settings and for a twin's environment.
type Pairs<'a> = &'a [(&'a str, &'a str)];

/// A verifier that SPIN has generated for one twin.
struct Pan(PathBuf);

impl Pan {
    fn build(twin: &str, defines: &[&str]) -> Self {
        let pan = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("spin-{twin}{}", defines.concat())));
        std::fs::create_dir_all(&pan.0).unwrap();
        let source = format!("{}/../../tests/promela/{twin}.pml", env!("CARGO_MANIFEST_DIR"));
        pan.run("spin", &[defines, &["-a", &source]].concat(), &[]);
        pan.run("cc", &["-w", "-DNFAIR=3", "-DNOREDUCE", "-o", "pan", "pan.c"], &[]);
        pan
    }

    fn run(&self, program: &str, arguments: &[&str], environment: Pairs) -> String {
        let output =
            Command::new(program).args(arguments).envs(environment.iter().copied()).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}, which `make test` installs: {error}"));
        assert!(output.status.success(), "{output:?}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    fn search(&self, arguments: &[&str], environment: Pairs) -> String {
        let arguments = [&["-n", "-w18", "-m200000"], arguments].concat();
        let output = self.run(self.0.join("pan").to_str().unwrap(), &arguments, environment);
        assert!(output.contains("errors: ") && !output.contains("too small"), "{output}");
        output
    }

    fn holds(&self, arguments: &[&str], environment: Pairs) -> bool {
        self.search(arguments, environment).contains("errors: 0")
    }

    /// For a twin that includes `harness.pml`.
    fn compare(&self, environment: Pairs, report: &Report) {
        let twin = format!("{} {environment:?}", self.0.display());
        for property in [Property::MutualExclusion, Property::Progress, Property::StarvationFreedom] {
            let ours = report.finding(property).unwrap().verdict == Verdict::Holds;
            assert_eq!(
                ours,
                self.holds(&["-a", "-f", "-N", property.key()], environment),
                "{twin}: {}",
                property.key()
            );
        }
        let bound = (0..BOUNDS).find(|bound| self.holds(&["-a", "-N", &format!("bound_{bound}")], environment));
        assert_eq!(report.finding(Property::BoundedWaiting).unwrap().bound, bound, "{twin}: the bound");
    }
}

fn report(program: &str, semaphores: &str) -> Report {
    check(
        &support::machine(&support::program(program), support::with(&[("semaphores", semaphores)])),
        &Options::default(),
    )
}

fn compare(twin: &str, report: &Report) {
    Pan::build(twin, &[]).compare(&[], report);
}

#[test]
fn spin_agrees_on_the_software_solutions() {
    for twin in
        ["take-turns", "look-then-flag", "flag-then-look", "back-off", "dekker", "peterson", "peterson-grabs-turn"]
    {
        compare(twin, &report(&format!("{twin}.c"), "fifo"));
    }
}

#[test]
fn spin_agrees_on_spin_locks_and_semaphores() {
    for twin in ["test-and-set", "test-and-set-handover"] {
        compare(twin, &report(&format!("{twin}.c"), "fifo"));
    }
    for flavour in ["busy", "any", "fifo"] {
        compare(&format!("semaphore-{flavour}"), &report("semaphore-three.c", flavour));
    }
}

#[test]
fn spin_agrees_on_the_philosophers() {
    for (program, seats) in [("philosophers-naive.c", "-DSEATS=5"), ("philosophers-four-seats.c", "-DSEATS=4")] {
        let ours = report(program, "busy").finding(Property::DeadlockFreedom).unwrap().verdict == Verdict::Holds;
        assert_eq!(ours, Pan::build("philosophers", &[seats]).holds(&[], &[]), "{program}");
    }
}

/// Every combination of the settings that a monitor depends on.
fn monitor_settings() -> impl Iterator<Item = [(&'static str, &'static str); 3]> {
    (0..8).map(|bits: usize| {
        [
            ("signal", ["hoare", "mesa"][bits & 1]),
            ("locks", ["fifo", "any"][bits >> 1 & 1]),
            ("wakeups", ["exact", "spurious"][bits >> 2]),
        ]
    })
}

/// The program that `monitor-gate.pml` is the twin of.
fn gate_program(gate: &str) -> String {
    let (routines, round) = match gate {
        "none" => ("void pass() { critical_section(); }".to_owned(), "pass();"),
        test => (
            format!(
                "bool busy; condition free;
                 void take() {{ {test} (busy) wait(free); busy = true; }}
                 void give() {{ busy = false; signal(free); }}"
            ),
            "take(); critical_section(); give();",
        ),
    };
    format!(
        "monitor m {{ {routines} }}
         void P(int i) {{ while (true) {{ {round} remainder_section(); }} }}
         void main() {{ cobegin {{ P(0); P(1); P(2); }} }}"
    )
}

#[test]
fn spin_agrees_on_a_lock_built_from_a_monitor_under_each_setting() {
    let pan = Pan::build("monitor-gate", &[]);
    for settings in monitor_settings() {
        for gate in ["while", "if", "none"] {
            let report = check(&support::machine(&gate_program(gate), support::with(&settings)), &Options::default());
            pan.compare(&[&settings[..], &[("gate", gate)]].concat(), &report);
        }
    }
}

/// What one process does in the monitor of `monitor-scripts.pml`, whose variables have the same names.
struct Role {
    rounds: usize,
    /// It tests with `while`, not `if`.
    retests: usize,
    /// It waits if the count has this value, on the condition `awaited`.
    barred: usize,
    awaited: usize,
    /// The count's new value.
    result: usize,
    /// Nothing, a signal or a broadcast, on the condition `told`.
    tells: usize,
    told: usize,
}

impl Role {
    /// The first role always signals, since a monitor that only broadcasts is Mesa's whatever the setting. It alone
    /// may have two rounds, so that the order of a whole run fits one integer.
    fn draw(rng: &mut fastrand::Rng, is_first: bool) -> Self {
        let barred = if is_first { 1 } else { [0, 0, 0, 1, 2][rng.usize(..5)] };
        let (result, one_condition) = (if rng.usize(..5) > 0 { 1 - barred % 2 } else { rng.usize(..2) }, rng.bool());
        // Mostly producers and consumers: each leaves the count at the value that bars it.
        let result = if barred < 2 { 1 - result } else { result };
        Self {
            rounds: if is_first { rng.usize(1..=2) } else { 1 },
            retests: usize::from(rng.usize(..3) > 0),
            barred,
            awaited: if one_condition { 0 } else { barred % 2 },
            result,
            tells: if is_first { 1 } else { [0, 1, 1, 1, 2][rng.usize(..5)] },
            told: if one_condition { 0 } else { 1 - barred % 2 },
        }
    }

    fn row(&self) -> String {
        let digits = [self.rounds, self.retests, self.barred, self.awaited, self.result, self.tells, self.told];
        digits.map(|digit| digit.to_string()).concat()
    }

    /// `lock` is empty in a monitor, and otherwise the second argument of a wait.
    fn body(&self, id: usize, lock: &str) -> String {
        let Self { barred, awaited, result, told, .. } = self;
        let (test, note) = (["if", "while"][self.retests], format!("order = order * 4 + {};", id + 1));
        let tell = [String::new(), format!("signal(c{told});"), format!("broadcast(c{told});")];
        format!(
            "{note} {test} (count == {barred}) wait(c{awaited}{lock});
             assert(count != {barred}); count = {result}; {note} {} {note}",
            tell[self.tells]
        )
    }
}

/// The roles in a monitor, or else round a plain lock.
fn scripted_program(roles: &[Role], in_monitor: bool) -> String {
    let (mut routines, mut processes) = (String::new(), String::new());
    for (id, role) in roles.iter().enumerate() {
        routines += &if in_monitor {
            format!("void pass{id}() {{ {} }}\n", role.body(id, ""))
        } else {
            format!("void pass{id}() {{ acquire(l); {} release(l); }}\n", role.body(id, ", l"))
        };
        processes += &format!("process P{id}() {{ {} }}\n", format!("pass{id}(); ").repeat(role.rounds));
    }
    let shared = format!("int count; condition c0, c1;\n{routines}");
    format!(
        "int order; {}\n{processes}",
        if in_monitor { format!("monitor m {{ {shared} }}") } else { format!("lock l; {shared}") }
    )
}

/// The final orders, and `failed` and `stuck` if a run can end so.
fn endings(source: &str, settings: Pairs) -> BTreeSet<String> {
    let report = check(&support::machine(source, support::with(settings)), &Options::default());
    assert!(report.exhaustive, "{source}");
    let orders = report.outcomes.iter().filter(|outcome| outcome.name == "order").flat_map(|outcome| &outcome.values);
    let faults = [(Property::Assertions, "failed"), (Property::DeadlockFreedom, "stuck")];
    let faults = faults.iter().filter(|(property, _)| report.finding(*property).unwrap().verdict == Verdict::Violated);
    orders.map(|value| value.number.to_string()).chain(faults.map(|(_, word)| word.to_string())).collect()
}

/// `INTERLEAVE_MONITORS=300` tries more of them.
#[test]
fn spin_finds_the_same_endings_of_seeded_monitors_under_each_setting() {
    let pan = Pan::build("monitor-scripts", &[]);
    let mut decisive = BTreeSet::new();
    for seed in 0..std::env::var("INTERLEAVE_MONITORS").map_or(8, |count| count.parse().unwrap()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let roles: Vec<Role> = (0..3).map(|id| Role::draw(&mut rng, id == 0)).collect();
        let (script, mut all) = (roles.iter().map(Role::row).collect::<String>(), Vec::new());
        for settings in monitor_settings() {
            let output = pan.search(&["-E"], &[&settings[..], &[("script", &script)]].concat());
            assert!(output.contains("errors: 0"), "{output}");
            let theirs: BTreeSet<String> =
                output.lines().filter_map(|line| line.strip_prefix("ends: ")).map(str::to_owned).collect();
            // A condition with a plain lock always follows Mesa.
            for in_monitor in [true, false].into_iter().filter(|in_monitor| *in_monitor || settings[0].1 == "mesa") {
                let source = scripted_program(&roles, in_monitor);
                assert_eq!(endings(&source, &settings), theirs, "seed {seed}, {settings:?}\n{source}");
            }
            all.push(theirs);
        }
        decisive.extend([1, 2, 4].into_iter().filter(|bit| (0..all.len()).any(|at| all[at] != all[at ^ bit])));
    }
    assert_eq!(decisive.len(), 3, "each setting should change how some program can end");
}
