//! How near each timing rule came to being broken.

use crate::{
    cli::{reports::nanoseconds, table::table},
    models::Time,
    netlist::Netlist,
    sim::{Engine, Sim, Slack},
};
use serde_json::{Value, json};
use std::collections::HashSet;

/// The worst case of each rule of each chip, the tightest first.
pub(super) struct Slacks<'a> {
    netlist: &'a Netlist,
    engine: Engine,
    slacks: Vec<Slack>,
}

impl<'a> Slacks<'a> {
    pub fn of(sim: &'a Sim) -> Self {
        let mut slacks: Vec<_> = sim.slacks().copied().collect();
        slacks.sort_by(|one, other| margin_ns(one).total_cmp(&margin_ns(other)));
        Self { netlist: sim.netlist(), engine: sim.settings().engine, slacks }
    }

    /// If not, all that is known is that the slack is beyond the range.
    fn is_exact(&self, slack: &Slack) -> bool {
        self.engine == Engine::Plain || slack.actual < slack.required + Slack::RANGE
    }

    fn part(&self, slack: &Slack) -> &'static str {
        self.netlist.component(slack.pin.component).part().map_or("", |part| part.name)
    }

    fn net(&self, slack: &Slack) -> &str {
        self.netlist.net_on(slack.pin).map_or("", |net| self.netlist.net_name(net))
    }

    /// The chips that have rules, none of which was ever applied.
    pub fn unexercised(&self) -> Vec<&str> {
        let idle = self.netlist.components().filter(|(id, component)| {
            component.part().is_some_and(|part| !part.rules.is_empty())
                && self.slacks.iter().all(|slack| slack.pin.component != *id)
        });
        idle.map(|(_, component)| component.name.as_str()).collect()
    }

    /// One row for each rule of each part, on the board and on each card, at its worst chip.
    pub fn to_table(&self) -> Option<String> {
        let mut seen = HashSet::new();
        let worst = self.slacks.iter().filter(|slack| {
            let card = &self.netlist.component(slack.pin.component).card;
            seen.insert((card, self.part(slack), slack.rule))
        });
        let short = |time: Time| {
            if time < Time::us(10) {
                format!("{:.0} ns", nanoseconds(time))
            } else {
                format!("{time:.1}")
            }
        };
        let rows = worst.map(|slack| {
            let (required, actual) = (slack.required, slack.actual);
            let (worst, margin) = if !self.is_exact(slack) {
                ("-".to_owned(), format!(">= {}", Slack::RANGE))
            } else if actual < required {
                (short(actual), format!("-{}", short(required - actual)))
            } else {
                (short(actual), short(actual - required))
            };
            let place = format!("{} ({})", self.netlist.pin_name(slack.pin), self.net(slack));
            let check = format!("{} {}", self.part(slack), slack.rule);
            [check, short(required), worst, margin, place]
        });
        let heads = ["Check", "Needs", "Worst", "Slack", "Where"];
        (!self.slacks.is_empty()).then(|| table(heads, 1..4, rows))
    }

    pub fn to_json(&self) -> Value {
        let entry = |slack: &Slack| {
            let exact = |figure| self.is_exact(slack).then_some(figure);
            json!({
                "part": self.part(slack),
                "rule": slack.rule,
                "pin": self.netlist.pin_name(slack.pin),
                "net": self.net(slack),
                "required_ns": nanoseconds(slack.required),
                "actual_ns": exact(nanoseconds(slack.actual)),
                "slack_ns": exact(margin_ns(slack)),
                "at_ns": exact(nanoseconds(slack.at)),
            })
        };
        self.slacks.iter().map(entry).collect()
    }
}

fn margin_ns(slack: &Slack) -> f64 {
    nanoseconds(slack.actual - slack.required) - nanoseconds(slack.required - slack.actual)
}
