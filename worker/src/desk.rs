//! What the page can ask. Each request gets any number of `progress` messages and then one `answer` or `failure`.

use interleave_checker::{Analysis, Options, analyse, try_other_settings};
use interleave_machine::{Machine, Settings};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::walk::{Change, Walk};
use crate::{challenge, compare, export, graph, outlook, verdicts};

/// In milliseconds.
const BETWEEN_COUNTS: f64 = 100.0;
/// Meanwhile the worker cannot follow the user's steps.
const SECONDS_FOR_OTHER_SETTINGS: f64 = 1.5;

pub trait Host {
    fn post(&mut self, message: Value);
    fn milliseconds(&mut self) -> f64;
    fn seconds_allowed(&self) -> f64 {
        60.0
    }
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Request {
    /// The settings are words such as `semaphores=busy`.
    Check {
        source: String,
        settings: String,
        max_value: Option<i32>,
    },
    /// The card of the last check again, with what fails under other settings.
    OtherSettings,
    /// What lies ahead of the run's end; with `graph`, also the picture, unless it is the one called `drawn`.
    Look {
        #[serde(flatten)]
        change: Change,
        graph: bool,
        drawn: String,
    },
    /// The way from the run's end, or else from the start, to a state of the picture.
    Travel {
        state: String,
    },
    Compare,
    Challenge {
        order: challenge::Order,
    },
    /// A run's table, as the text of a file.
    Export {
        source: String,
        settings: String,
        order: export::Order,
    },
}

/// A finished check, and the user's run of the same program.
pub struct Checked {
    pub machine: Machine,
    pub analysis: Analysis,
    pub walk: Option<Walk>,
    max_value: Option<i32>,
    /// The seconds that the check was allowed, if it ran out of them.
    late: Option<f64>,
}

#[derive(Default)]
pub struct Desk {
    checked: Option<Checked>,
}

impl Desk {
    pub fn handle(&mut self, text: &str, host: &mut dyn Host) {
        let request = serde_json::from_str(text).map_err(|error| error.to_string());
        let reply = match request.and_then(|request| self.answer(request, host)) {
            Ok(body) => json!({ "kind": "answer", "body": body }),
            Err(reason) => json!({ "kind": "failure", "reason": reason }),
        };
        host.post(reply);
    }

    fn answer(&mut self, request: Request, host: &mut dyn Host) -> Result<Value, String> {
        match (request, &mut self.checked) {
            (Request::Check { source, settings, max_value }, checked) => {
                *checked = None;
                let machine = compile(&source, read_settings(&settings)?)?;
                let (analysis, late) = check(&machine, max_value, host);
                let card = verdicts::card(&machine, &analysis.report, late);
                *checked = Some(Checked { machine, analysis, walk: None, max_value, late });
                Ok(card)
            }
            (Request::Compare, _) => Ok(compare::table(host)),
            (Request::Challenge { order }, _) => challenge::answer(order),
            (Request::Export { source, settings, order }, _) => {
                export::table(&compile(&source, read_settings(&settings)?)?, order).map(Value::from)
            }
            (_, None) => Err("nothing has been checked".to_owned()),
            (Request::OtherSettings, Some(Checked { machine, analysis, max_value, late, .. })) => {
                let deadline = host.milliseconds() + 1000.0 * host.seconds_allowed().min(SECONDS_FOR_OTHER_SETTINGS);
                let mut report = analysis.report.clone();
                try_other_settings(machine, &options(*max_value), &mut report, &mut || host.milliseconds() < deadline);
                Ok(verdicts::card(machine, &report, *late))
            }
            (Request::Look { change, graph, drawn }, Some(checked)) => {
                checked.walk = Walk::after(checked.walk.take(), &checked.machine, &change);
                if graph {
                    let deadline = host.milliseconds() + 1000.0 * host.seconds_allowed();
                    checked.analysis.build_graph(&mut || host.milliseconds() < deadline);
                }
                let graph = graph.then(|| graph::view(checked, &drawn));
                Ok(json!({ "outlook": outlook::describe(checked), "graph": graph }))
            }
            (Request::Travel { state }, Some(checked)) => {
                state.parse().map(|state| graph::travel(checked, state)).map_err(|error| error.to_string())
            }
        }
    }
}

fn read_settings(words: &str) -> Result<Settings, String> {
    let mut settings = Settings::default();
    for word in words.split_whitespace() {
        let (name, value) = word.split_once('=').unwrap_or((word, ""));
        settings.set(name, value)?;
    }
    Ok(settings)
}

fn compile(source: &str, settings: Settings) -> Result<Machine, String> {
    Machine::compile(source, settings).map_err(|_| "the program does not compile".to_owned())
}

pub fn options(max_value: Option<i32>) -> Options {
    let mut options = Options::default();
    options.max_value = max_value;
    options
}

/// A busy worker hears nothing, so Stop ends it. Each count therefore carries the card to show if that happens.
fn check(machine: &Machine, max_value: Option<i32>, host: &mut dyn Host) -> (Analysis, Option<f64>) {
    let began = host.milliseconds();
    let (mut told, mut late) = (began, false);
    let applicable = verdicts::applicable(machine);
    host.post(json!({ "kind": "progress", "body": verdicts::so_far(machine, &applicable, &[], 0, None) }));
    let (mut options, mut known) = (options(max_value), 0);
    options.safety_first = true;
    let analysis = analyse(machine, &options, &mut |progress| {
        let (now, found) = (host.milliseconds(), [progress.found, progress.proved].concat());
        if now - told >= BETWEEN_COUNTS || found.len() > known {
            (told, known) = (now, found.len());
            let body = verdicts::so_far(machine, &applicable, &found, progress.states, progress.max_value);
            host.post(json!({ "kind": "progress", "body": body }));
        }
        late = now - began > 1000.0 * host.seconds_allowed();
        !late
    });
    (analysis, late.then(|| host.seconds_allowed()))
}
