//! A timeline to reproduce: some of its columns, and all of its rows.

use interleave_machine::Machine;
use interleave_machine::run::Columns;

use super::Position;
use crate::Judgement;

pub struct Table {
    pub headings: Vec<String>,
    /// The first is M1.
    pub rows: Vec<Vec<String>>,
    /// A row may have several steps.
    pub(super) same_moment: bool,
    /// Where each heading is in the whole timeline.
    columns: Vec<usize>,
}

impl Table {
    /// From a Markdown table.
    pub(crate) fn read(machine: &Machine, text: &str, same_moment: bool) -> Result<Self, String> {
        let cells = |line: &str| line.trim_matches('|').split('|').map(|cell| cell.trim().to_owned()).collect();
        let headings: Vec<String> = cells(text.lines().next().unwrap_or_default());
        let rows: Vec<Vec<String>> = text.lines().skip(2).map(cells).collect();
        let all = Columns::all(machine).headings(machine);
        let column = |name| all.iter().position(|it| it == name).ok_or(format!("the timeline has no column `{name}`"));
        let columns = headings.iter().map(column).collect::<Result<_, _>>()?;
        if rows.is_empty() || rows.iter().any(|row| row.len() != headings.len()) {
            return Err("the table needs rows, each with a cell for every heading".into());
        }
        Ok(Self { headings, rows, same_moment, columns })
    }

    pub(super) fn rule(&self) -> &'static str {
        if self.same_moment {
            "Each row of your timeline must match, from M1 on. A row may take several steps: hold Shift, or tick Same moment, to add a step to the present row."
        } else {
            "Each row of your timeline must match in these columns, from M1 on. Each row is one step."
        }
    }

    pub(super) fn whole_row(&self, machine: &Machine, at: &Position) -> Vec<String> {
        Columns::all(machine).row(machine, &at.now, &at.steps).texts()
    }

    /// The first cell in which the present moment is not its row.
    pub(super) fn difference(&self, machine: &Machine, at: &Position) -> Option<String> {
        let Some(wanted) = self.rows.get(at.now.moment - 1) else { return Some("the table has ended".into()) };
        let actual = self.whole_row(machine, at);
        let mut cells = self.headings.iter().zip(wanted).zip(self.columns.iter().map(|column| &actual[*column]));
        let ((heading, wanted), actual) = cells.find(|((_, wanted), actual)| wanted != actual)?;
        Some(format!("under “{heading}” the table has `{wanted}`, and your run has `{actual}`"))
    }

    pub(super) fn is_complete(&self, machine: &Machine, at: &Position) -> bool {
        at.now.moment == self.rows.len() && self.difference(machine, at).is_none()
    }

    pub(super) fn status(&self, machine: &Machine, end: &Position) -> Judgement {
        let moment = end.now.moment;
        match self.difference(machine, end) {
            _ if end.steps.len() > 1 && !self.same_moment => {
                Judgement::astray(format!("M{moment} has several steps, but here each row is one step."))
            }
            None => {
                let cells = self.headings.iter().zip(self.rows.get(moment).into_iter().flatten());
                let next: Vec<String> = cells.map(|(heading, cell)| format!("{heading} `{cell}`")).collect();
                Judgement::underway(format!("M{moment} matches. Next: {}.", next.join(", ")))
            }
            Some(cell) if self.same_moment && !end.closes_moment => {
                Judgement::underway(format!("M{moment} does not match yet: {cell}."))
            }
            Some(cell) => Judgement::astray(format!("M{moment} differs: {cell}. Go back to M{}.", moment - 1)),
        }
    }
}
