//! Asks SPIN the same questions about Promela twins of the classic algorithms. It needs `spin` and `cc`.

mod support;

use std::path::PathBuf;
use std::process::Command;

use interleave_checker::{Options, Property, Report, Verdict, check};

/// A verifier that SPIN has generated for one twin.
struct Pan(PathBuf);

impl Pan {
    fn build(twin: &str, defines: &[&str]) -> Self {
        let pan = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("spin-{twin}{}", defines.concat())));
        std::fs::create_dir_all(&pan.0).unwrap();
        let source = format!("{}/../../tests/promela/{twin}.pml", env!("CARGO_MANIFEST_DIR"));
        pan.run("spin", &[defines, &["-a", &source]].concat());
        pan.run("cc", &["-w", "-DNFAIR=3", "-DNOREDUCE", "-o", "pan", "pan.c"]);
        pan
    }

    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}, which `make test` installs: {error}"));
        assert!(output.status.success(), "{output:?}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    fn holds(&self, arguments: &[&str]) -> bool {
        let output = self.run(self.0.join("pan").to_str().unwrap(), &[&["-n", "-w18", "-m200000"], arguments].concat());
        assert!(output.contains("errors: ") && !output.contains("too small"), "{output}");
        output.contains("errors: 0")
    }
}

fn report(program: &str, semaphores: &str) -> Report {
    check(
        &support::machine(&support::program(program), support::with(&[("semaphores", semaphores)])),
        &Options::default(),
    )
}

fn compare(twin: &str, report: &Report) {
    let pan = Pan::build(twin, &[]);
    for property in [Property::MutualExclusion, Property::Progress, Property::StarvationFreedom] {
        let ours = report.finding(property).unwrap().verdict == Verdict::Holds;
        assert_eq!(ours, pan.holds(&["-a", "-f", "-N", property.key()]), "{twin}: {}", property.key());
    }
    let bound = (0..3).find(|bound| pan.holds(&["-a", "-N", &format!("bound_{bound}")]));
    assert_eq!(report.finding(Property::BoundedWaiting).unwrap().bound, bound, "{twin}: the bound");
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
        assert_eq!(ours, Pan::build("philosophers", &[seats]).holds(&[]), "{program}");
    }
}
