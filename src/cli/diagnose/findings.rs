//! Suspects and questions, as text and as JSON.

use crate::{
    cli::faults::job::wrapped,
    fault::diagnosis::{Diagnosis, Location, NearFit, Question, Suspect, Workshop},
    netlist::{ComponentId, NetId, Netlist},
    sim::Fault,
};
use serde_json::{Value, json};

const MOST_SHOWN: usize = 8;

pub(super) struct Style<'a> {
    pub workshop: &'a Workshop,
    /// List every suspect.
    pub all: bool,
}

impl Style<'_> {
    pub fn netlist(&self) -> &Netlist {
        self.workshop.netlist()
    }

    /// One line on how far the search has got.
    pub fn headline(&self, diagnosis: &Diagnosis) -> String {
        let suspects = diagnosis.suspects();
        let likely = suspects.iter().filter(|suspect| suspect.likely).count();
        match (diagnosis.location(), suspects.as_slice()) {
            (_, []) => "These readings fit no single fault.".to_owned(),
            (_, [Suspect { fault: None, .. }]) => {
                "These readings fit only a sound board.".to_owned()
            }
            (Some(Location::Net(net)), _) => {
                format!("The fault is on the net {}.", self.netlist().net_name(net))
            }
            (Some(Location::Parts(parts)), _) => {
                let names: Vec<_> = parts.iter().map(|&id| self.part(id)).collect();
                format!("The fault is at {}.", names.join(" or "))
            }
            (None, all) if likely == all.len() => format!("{likely} suspects."),
            (None, all) => format!("{} suspects, {likely} of them likely.", all.len()),
        }
    }

    /// The headline, and the suspects or else the nearest fits.
    pub fn summary(&self, diagnosis: &Diagnosis) -> String {
        let suspects = diagnosis.suspects();
        let mut lines = vec![self.headline(diagnosis)];
        let mut rows: Vec<_> = suspects.iter().map(|suspect| self.suspect(suspect)).collect();
        if suspects.is_empty() {
            lines.push("There may be two faults, or a wrong reading. The nearest fits:".to_owned());
            rows = diagnosis.nearest_fits().iter().map(|fit| self.near_fit(fit)).collect();
        }
        let shown = if self.all { rows.len() } else { rows.len().min(MOST_SHOWN) };
        let hidden = rows.split_off(shown).len();
        lines.extend(rows);
        lines.extend((hidden > 0).then(|| format!("  and {hidden} more, which --all lists")));
        lines.join("\n")
    }

    /// The question, with its preparation unless that was done for `previous`.
    pub fn ask(&self, question: Question, previous: Option<Question>) -> String {
        let preparation = self.workshop.preparation(question).unwrap_or_default();
        let done = previous.and_then(|it| self.workshop.preparation(it)) == Some(preparation);
        let keys = self.workshop.keys(question).unwrap_or_default();
        let mut before = String::new();
        if !done || !keys.is_empty() {
            before = wrapped("  ", preparation.split(' ')) + "\n";
        }
        before.extend(keys.lines().map(|line| format!("    {line}\n")));
        format!("{before}{} ({})", self.request(question), question.choices())
    }

    /// The option that would give the answer.
    pub fn flag(&self, question: Question) -> String {
        let name = question.name(self.netlist());
        if question.place().is_some() {
            format!("--probe {name}=...")
        } else {
            format!("--{name} ...")
        }
    }

    pub fn json(&self, diagnosis: &Diagnosis, next: Option<Question>) -> Value {
        let (netlist, suspects) = (self.netlist(), diagnosis.suspects());
        let suspect = |it: &Suspect| {
            json!({
                "fault": self.spec(it.fault),
                "parts": it.site.part_names(netlist),
                "nets": it.site.nets.iter().map(|&net| netlist.net_name(net)).collect::<Vec<_>>(),
                "weight": it.weight,
                "likely": it.likely,
            })
        };
        let near_fit = |fit: &NearFit| {
            let against = fit.against.iter().map(|(reading, expected)| {
                json!({ "reading": reading.spec(netlist), "expected": expected.to_string() })
            });
            json!({ "fault": self.spec(fit.fault), "against": against.collect::<Value>() })
        };
        let near_fits = if suspects.is_empty() { diagnosis.nearest_fits() } else { Vec::new() };
        json!({
            "readings": diagnosis.readings().iter().map(|it| it.spec(netlist)).collect::<Value>(),
            "fits": !suspects.is_empty(),
            "location": diagnosis.location().map(|location| match location {
                Location::Net(net) => json!({ "net": netlist.net_name(net) }),
                Location::Parts(parts) => {
                    let names = parts.iter().map(|&id| netlist.component(id).name.as_str());
                    json!({ "parts": names.collect::<Value>() })
                }
            }),
            "suspects": suspects.iter().map(suspect).collect::<Value>(),
            "nearest_fits": near_fits.iter().map(near_fit).collect::<Value>(),
            "next": next.map(|question| json!({
                "name": question.name(netlist),
                "instrument": match question {
                    Question::Probe(..) => Some("probe"),
                    Question::Count(..) => Some("counter"),
                    _ => None,
                },
                "preparation": self.workshop.preparation(question),
                "keys": self.workshop.keys(question),
                "question": self.request(question),
            })),
        })
    }

    fn request(&self, question: Question) -> String {
        match question {
            Question::Led => "What does the LED do?".to_owned(),
            Question::Terminal => "What does the terminal show?".to_owned(),
            Question::Basic => "Does it print 1400 and 191?".to_owned(),
            Question::Ram | Question::CrossedRam => "What does the RAM test print?".to_owned(),
            Question::Probe(_, point) => format!("Logic probe on {}?", self.place(point)),
            Question::Count(_, point) => format!("Counter, 1 s gate, on {}?", self.place(point)),
        }
    }

    fn place(&self, point: NetId) -> String {
        let netlist = self.netlist();
        let Some(pin) = point.as_leg() else { return netlist.net_name(point).to_owned() };
        let net = netlist.net_on(pin).map_or("unconnected", |net| netlist.net_name(net));
        format!("the leg of {}, {net}", netlist.pin_name(pin))
    }

    fn part(&self, id: ComponentId) -> String {
        let component = self.netlist().component(id);
        let kind = component.part().map(|part| format!(" ({})", part.name));
        format!("{}{}", component.name, kind.unwrap_or_default())
    }

    fn spec(&self, fault: Option<Fault>) -> String {
        fault.map_or("none".to_owned(), |fault| fault.spec(self.netlist()))
    }

    fn suspect(&self, suspect: &Suspect) -> String {
        let parts = suspect.site.part_names(self.netlist());
        let place = match parts.len() {
            0 => "a sound board".to_owned(),
            1..=6 => format!("at {}", parts.join(", ")),
            count => format!("at any of {count} parts"),
        };
        let weight = match suspect.weight * 100.0 {
            ..0.5 => "<1".to_owned(),
            percent => format!("{percent:.0}"),
        };
        format!("  {weight:>3}%  {:<28} {place}", self.spec(suspect.fault))
    }

    fn near_fit(&self, fit: &NearFit) -> String {
        let against = fit.against.iter().map(|(reading, expected)| {
            format!("{} would be {expected}", reading.question.name(self.netlist()))
        });
        format!("  {:<28} but {}", self.spec(fit.fault), against.collect::<Vec<_>>().join(", "))
    }
}
