//! Every row of tests/programs/expected.json holds, and every run that `check` prints does what it claims.

use serde_json::{Value, json};

use crate::support::{Answer, interleave, program};

const LAPS: usize = 4;

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

#[test]
fn every_verdict_is_the_expected_one_and_every_run_replays() {
    let rows: Vec<Value> = serde_json::from_str(&program("expected.json")).unwrap();
    assert!(rows.len() >= 21);
    for row in &rows {
        let (file, flags) = (row["file"].as_str().unwrap(), texts(&row["flags"]));
        let answer = interleave(&[&["check", "--json", file][..], &flags].concat());
        let (report, expected) = (answer.json(), row["expect"].as_object().unwrap());
        for (key, expected) in expected {
            let found = match key.as_str() {
                "bound" => &report["properties"]["bounded_waiting"]["bound"],
                "outcomes" => &report["outcomes"],
                _ => &report["properties"][key]["verdict"],
            };
            assert_eq!(found, expected, "{file} {flags:?}: {key}");
        }
        assert_eq!(answer.code, i32::from(expected.values().any(|verdict| verdict == "violated")), "{file}");

        let settings = if flags.contains(&"--semaphores") { &flags[..] } else { &[] };
        for (property, finding) in report["properties"].as_object().unwrap() {
            assert!(expected.contains_key(property), "{file}: {property} should not apply");
            if finding["verdict"] == "violated" || finding["bound"].as_u64() > Some(0) {
                let replay = Replay::of(&[&[file][..], settings].concat(), finding);
                assert!(replay.shows(property, finding), "{file} {flags:?}: {finding}\n{:?}", replay.answer);
            }
        }
    }
}

/// A finding's schedule and several laps of its loop, as `run` tabulates them.
struct Replay {
    answer: Answer,
    rows: Vec<Row>,
    /// The row at which the loop begins.
    start: usize,
    lap: Vec<String>,
}

struct Row {
    variables: Vec<Value>,
    inside: Vec<String>,
    attempting: Vec<String>,
}

impl Replay {
    fn of(subject: &[&str], finding: &Value) -> Self {
        let (schedule, lap) = (finding["schedule"].as_str().unwrap(), finding["loop"].as_str().unwrap_or_default());
        let whole = schedule.to_owned() + &format!(" {lap}").repeat(LAPS);
        let answer = interleave(&[&["run", "--format", "json", "--schedule", &whole][..], subject].concat());
        let table = answer.json();
        let is_process = |column: &usize| table["rows"][0][column] == json!("-");
        let first_variable = 1 + (1..).take_while(is_process).count();
        let names =
            |cell: &Value| cell.as_str().unwrap().split(", ").filter(|it| *it != "-").map(String::from).collect();
        let row = |cells: &Value| {
            let [variables @ .., inside, attempting] = &cells.as_array().unwrap()[first_variable..] else { panic!() };
            Row { variables: variables.to_vec(), inside: names(inside), attempting: names(attempting) }
        };
        let rows: Vec<Row> = table["rows"].as_array().unwrap().iter().map(row).collect();
        let lap: Vec<String> = lap.split_whitespace().map(|word| word.split(':').next().unwrap().to_owned()).collect();
        Self { answer, start: rows.len() - 1 - LAPS * lap.len(), rows, lap }
    }

    fn shows(&self, property: &str, finding: &Value) -> bool {
        let victim = finding["processes"][0].as_str().unwrap_or_default();
        let waits = |row: &Row| row.attempting.iter().any(|name| name == victim);
        let looping = &self.rows[self.start..];
        let starves = finding["loop"].is_string() && self.comes_round() && looping.iter().all(waits);
        match property {
            "mutual_exclusion" => self.answer.code == 1 && self.rows[self.start].inside.len() > 1,
            "deadlock_freedom" => self.answer.code == 1 && self.answer.err.contains("Deadlock"),
            "progress" => starves && self.is_fair() && entries(looping) == 0,
            "starvation_freedom" => starves && self.is_fair(),
            "bounded_waiting" if finding["verdict"] == "violated" => starves && entries(looping) >= LAPS,
            "bounded_waiting" => {
                let longest_wait = self.rows.split(|row| !waits(row)).map(entries).max();
                longest_wait.map(|count| count as u64) >= finding["bound"].as_u64()
            }
            _ => false,
        }
    }

    fn comes_round(&self) -> bool {
        (1..=LAPS).all(|lap| self.rows[self.start + lap * self.lap.len()].variables == self.rows[self.start].variables)
    }

    /// Whoever stands still is not inside, and is in entry only if the table has it waiting.
    fn is_fair(&self) -> bool {
        let (table, last) = (self.answer.json(), &self.rows[self.rows.len() - 1]);
        let is_waiting = |name: &String| {
            let column = texts(&table["columns"]).iter().position(|heading| heading == name).unwrap();
            table["rows"][self.rows.len() - 1][column] == "waiting"
        };
        let moves = |name: &String| self.lap.contains(name);
        last.inside.iter().all(moves) && last.attempting.iter().all(|name| moves(name) || is_waiting(name))
    }
}

fn entries(rows: &[Row]) -> usize {
    rows.windows(2).map(|pair| pair[1].inside.iter().filter(|name| !pair[0].inside.contains(name)).count()).sum()
}
