//! A run's table as text, written by the same code as the command's.

use interleave_machine::Machine;
use interleave_machine::run::{Columns, Schedule};
use interleave_table::{Blanks, Export, Format};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Order {
    schedule: String,
    format: Format,
    title: String,
    blanks: Blanks,
}

pub fn table(machine: &Machine, order: Order) -> Result<String, String> {
    let schedule = Schedule::parse(machine, &order.schedule).map_err(|error| error.to_string())?;
    let (columns, mut out) = (Columns::compact(machine, usize::MAX), Vec::new());
    let mut export = Export::begin(order.format, order.blanks, &order.title, &columns.headings(machine), &mut out)
        .map_err(|error| error.to_string())?;
    let mut written = Ok(());
    let replayed = schedule.replay(machine, |snapshot, steps| {
        if written.is_ok() {
            written = export.row(&columns.row(machine, snapshot, steps), &mut out);
        }
    });
    replayed.map_err(|error| error.to_string())?;
    written.and_then(|()| export.end(&mut out)).map_err(|error| error.to_string())?;
    String::from_utf8(out).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use interleave_machine::Settings;
    use serde_json::json;

    use super::*;

    fn exported(schedule: &str, parts: &[&str]) -> Result<String, String> {
        let machine = Machine::compile("int x; void P() { ++x; }", Settings::default()).ok().unwrap();
        let blanks = json!({ "parts": parts, "after": 2 });
        let order = json!({ "schedule": schedule, "format": "csv", "title": "", "blanks": blanks });
        table(&machine, serde_json::from_value(order).unwrap())
    }

    #[test]
    fn a_run_becomes_a_table_or_an_exercise() {
        assert!(exported("P P", &[]).unwrap().ends_with("M1,-,0\nM2,'++x,0\nM3,'++x,1\n"));
        assert!(exported("P P", &["variables"]).unwrap().ends_with("M2,'++x,0\nM3,'++x,\n"));
    }

    #[test]
    fn an_impossible_run_gives_a_reason_and_no_half_of_a_table() {
        assert!(exported("P P P", &[]).unwrap_err().contains("step 3"));
    }
}
