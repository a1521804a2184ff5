//! The blind trial's results.

use crate::{
    cli::{
        Verdict,
        faults::job::{percent, wrapped},
    },
    fault::diagnosis::{MOST_PROBES, Trial},
};
use anyhow::Result;
use serde_json::json;

/// The trial fails if a true fault was ever ruled out.
pub(super) fn report(trials: &[Trial], faults: usize, json: bool) -> Result<Verdict> {
    let those = |test: fn(&Trial) -> bool| -> Vec<&str> {
        trials.iter().filter(|trial| test(trial)).map(|trial| trial.fault.as_str()).collect()
    };
    let (ruled_out, hard) = (those(|it| it.ruled_out), those(|it| !it.located));
    let (detectable, located) = (trials.len(), trials.len() - hard.len());
    let probes: usize = trials.iter().filter(|it| it.located).map(|it| it.probes).sum();
    let mean_probes = probes as f64 / located.max(1) as f64;
    if json {
        let report = json!({
            "faults": faults,
            "detectable": detectable,
            "located": located,
            "ruled_out": ruled_out.len(),
            "mean_probes": mean_probes,
            "trials": trials,
        });
        say!("{report:#}")?;
    } else {
        say!("{detectable} of {faults} faults are detectable, and each was hidden in turn.")?;
        say!(
            "Down to one net or at most three parts within {MOST_PROBES} probes: {located} \
             ({:.1}%), in {mean_probes:.1} probes on average.",
            percent(located, detectable)
        )?;
        say!("True fault ruled out: {}", ruled_out.len())?;
        let groups = [
            ("Ruled out", ruled_out.clone()),
            ("Not located, but ranked first", those(|it| !it.located && it.ranked_first)),
            ("Not located", those(|it| !it.located && !it.ranked_first && !it.ruled_out)),
        ];
        for (title, faults) in groups.into_iter().filter(|group| !group.1.is_empty()) {
            say!("{title} ({}):\n{}", faults.len(), wrapped("  ", faults))?;
        }
    }
    Ok(Verdict::from_passed(ruled_out.is_empty()))
}
