//! What the worker needs from the page that asks.

use interleave_protocol::{Question, Reply};

pub trait Host {
    fn post(&mut self, reply: String);
    fn milliseconds(&mut self) -> f64;
    fn seconds_allowed(&self) -> f64 {
        60.0
    }
}

pub fn reply<Asked: Question>(host: &mut dyn Host, reply: &Reply<Asked::Answer>) {
    host.post(serde_json::to_string(reply).expect("the protocol's types all have a JSON form"));
}
