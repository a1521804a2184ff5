//! Injecting faults, the campaign, and diagnosis.

#[path = "../common/mod.rs"]
mod common;

mod campaign;
mod diagnosis;
mod symptoms;

use serde_json::Value;

/// Runs the binary with the words of `line`, then `more`.
fn run(line: &str, more: &[&str], input: &str) -> common::Ran {
    let words: Vec<_> = line.split_whitespace().chain(more.iter().copied()).collect();
    common::nibbler(&words, input)
}

fn json(ran: &common::Ran) -> Value {
    serde_json::from_str(&ran.stdout).unwrap_or_else(|error| panic!("{error}: {ran:?}"))
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

#[track_caller]
fn assert_refused(ran: &common::Ran, cause: &str) {
    assert!(ran.status == 2 && ran.stderr.contains(cause), "wanted `{cause}` in {ran:?}");
}
