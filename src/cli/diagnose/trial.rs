//! The blind trial's results.

use crate::{
    cli::{
        Verdict,
        faults::job::{percent, wrapped},
    },
    fault::diagnosis::{Hunt, HuntTotals, MOST_PROBES, QUICKLY},
};
use anyhow::Result;
use serde_json::json;
use std::collections::BTreeMap;

/// The trial fails on any wrong verdict.
pub(super) fn report(hunts: &[Hunt], faults: usize, json: bool) -> Result<Verdict> {
    let of_kind = |kind| HuntTotals::of(hunts.iter().filter(|hunt| hunt.kind == kind));
    let by_kind: BTreeMap<_, _> = hunts.iter().map(|it| (it.kind, of_kind(it.kind))).collect();
    let all = HuntTotals::of(hunts.iter());
    if json {
        let mut report = json!(all);
        (report["faults"], report["by_kind"], report["trials"]) =
            (json!(faults), json!(by_kind), json!(hunts));
        say!("{report:#}")?;
        return Ok(Verdict::from_passed(all.wrong == 0));
    }
    say!("{} of {faults} broken boards fail a test, and each was searched.\n", all.detectable)?;
    say!("Kind    Detectable      Located  Wrong verdicts  Median readings")?;
    for (kind, it) in by_kind.iter().chain([(&"all", &all)]) {
        let HuntTotals { detectable, located, wrong, median_probes, .. } = *it;
        let share = percent(located, detectable);
        say!("{kind:<8}{detectable:>10}{located:>6} {share:>5.1}%{wrong:>16}{median_probes:>17}")?;
    }
    say!(
        "\nLocated is a right verdict within {MOST_PROBES} readings. Within {QUICKLY}: {}, or {} if \
         those that prove it are free.",
        all.located_quickly,
        all.narrowed_quickly
    )?;
    say!(
        "Within {QUICKLY}, the likely suspects were down to one net or three parts in {}.",
        all.cornered_quickly
    )?;
    say!("A chip was taken out to be tested for {}.", all.pulled)?;
    say!("A fault of the catalogue was wrongly ruled out in {}.", all.ruled_out)?;
    let those = |test: fn(&Hunt) -> bool| -> Vec<String> {
        hunts.iter().filter(|hunt| test(hunt)).map(|hunt| hunt.fault.replace(' ', "+")).collect()
    };
    let groups = [
        ("Wrong verdict", those(|it| it.wrong)),
        ("Ruled out", those(|it| it.ruled_out)),
        ("Not located", those(|it| !it.located && !it.wrong)),
    ];
    for (title, faults) in groups.iter().filter(|(_, faults)| !faults.is_empty()) {
        say!("{title} ({}):\n{}", faults.len(), wrapped("  ", faults.iter().map(String::as_str)))?;
    }
    Ok(Verdict::from_passed(all.wrong == 0))
}
