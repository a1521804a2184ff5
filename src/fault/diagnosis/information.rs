//! How much an answer would tell.

use super::prognosis::{Expected, Prognosis};
use rustc_hash::FxHashMap;

/// Even a perfect counter is not trusted to part frequencies that are closer than this share.
const RESOLUTION: f64 = 0.002;

pub(super) fn sureness(forecast: &Prognosis) -> f64 {
    1.0 - f64::from(forecast.doubt) / 100.0
}

/// About how many bits the answer tells, given the weight of the cases that make each forecast.
/// Half of a case's doubt goes to the answers that others foretell, and half to a surprise.
pub(super) fn information(groups: &FxHashMap<Prognosis, f64>, tolerance: f64) -> f64 {
    if groups.len() < 2 {
        return 0.0;
    }
    let counts = distinct_counts(groups, tolerance);
    let answers = |forecast: &Prognosis| -> Vec<u32> {
        match forecast.expected {
            Expected::Among(bits) => (0..8).filter(|at| bits >> at & 1 != 0).collect(),
            Expected::Hertz { hertz, .. } => {
                counts.iter().copied().min_by_key(|it| it.abs_diff(hertz)).into_iter().collect()
            }
            // The second of the RAM test's words is `fails`.
            Expected::Complaint { crash: true, .. } => vec![1],
            Expected::Complaint { complaint, .. } => {
                vec![u32::from(complaint.address) << 8 | u32::from(complaint.bits)]
            }
            Expected::Short(is) | Expected::Late(is) => vec![is.into()],
        }
    };
    let total: f64 = groups.values().sum();
    let groups: Vec<_> =
        groups.iter().map(|(it, weight)| (answers(it), sureness(it), weight / total)).collect();
    let mut foretold = FxHashMap::<u32, f64>::default();
    for (answers, sure, weight) in &groups {
        answers.iter().for_each(|&it| {
            *foretold.entry(it).or_default() += weight * sure / answers.len() as f64
        });
    }
    let all_sure: f64 = foretold.values().sum::<f64>().max(f64::MIN_POSITIVE);
    let surprise = (1.0 - all_sure).max(0.0) / 2.0;
    let term = |chance: f64, overall: f64| {
        if chance > 0.0 && overall > 0.0 { chance * (chance / overall).log2() } else { 0.0 }
    };
    let of_group = |(answers, sure, weight): &(Vec<u32>, f64, f64)| {
        let (stray, mut rest, mut bits) = ((1.0 - sure) / 2.0, 1.0, 0.0);
        for share in answers.iter().map(|it| foretold[it] / all_sure) {
            bits += term(sure / answers.len() as f64 + stray * share, (1.0 - surprise) * share);
            rest -= share;
        }
        weight * (bits + term(stray * rest, (1.0 - surprise) * rest) + term(stray, surprise))
    };
    groups.iter().map(of_group).sum()
}

/// The frequencies among the forecasts that a counter could tell apart. A loose forecast counts as
/// the same as any closer one that it covers.
fn distinct_counts(groups: &FxHashMap<Prognosis, f64>, tolerance: f64) -> Vec<u32> {
    let counts = groups.keys().filter_map(|it| match it.expected {
        // An estimate is worked out exactly if it comes to matter.
        Expected::Hertz { hertz, spread, rough } => Some((if rough { 0 } else { spread }, hertz)),
        _ => None,
    });
    let mut counts: Vec<_> = counts.collect();
    counts.sort_unstable();
    let mut distinct = Vec::<u32>::new();
    for (spread, hertz) in counts {
        let reach = 1.5 * f64::from(spread) + f64::from(hertz) * (RESOLUTION + 2.0 * tolerance);
        if distinct.iter().all(|it| f64::from(it.abs_diff(hertz)) > reach) {
            distinct.push(hertz);
        }
    }
    distinct
}
