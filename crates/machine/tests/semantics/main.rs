//! What a run means, one topic to a file. They share a binary because linking takes longer than running.

mod alarms;
mod atomics;
mod choices;
mod compile_errors;
mod crashes;
mod faults;
mod history;
mod language;
mod limits;
mod narration;
mod programs;
mod rules;
mod schedulers;
mod schedules;
mod sections;
mod semaphores;
mod steps;
mod support;
mod timeline;
