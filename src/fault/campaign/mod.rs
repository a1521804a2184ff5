//! Every fault against every test.

mod coverage;
mod merge;

pub(crate) use coverage::{Coverage, Tally};
pub(crate) use merge::merge;

use super::{Exam, Rig, Shard, Site, Test, for_all};
use crate::{InputError, bench::LedTest, sim::Fault};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "nibbler-faults";
const VERSION: u32 = 1;

/// The results of a campaign, or of one shard of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Campaign {
    format: String,
    version: u32,
    /// The [fingerprint](Rig::fingerprint) of the whole job.
    job: String,
    pub shard: Shard,
    /// How many faults the whole job has.
    pub total: usize,
    pub tests: Vec<Test>,
    pub faults: Vec<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    /// As `--fault` takes it.
    pub fault: String,
    pub parts: Vec<String>,
    pub detected_by: Vec<Test>,
}

impl Campaign {
    /// Tries this shard's share of `faults`, calling `tick` after each.
    pub fn run(
        rig: &Rig,
        exam: &Exam,
        faults: &[Fault],
        shard: Shard,
        tick: &(dyn Fn() + Sync),
    ) -> Result<Self, InputError> {
        let share: Vec<_> = shard.select(faults.iter().copied()).collect();
        let outcomes = for_all(&share, tick, |&fault| {
            let led_passed = LedTest::passes(&mut rig.power_up(&[fault])?)?;
            let results = exam.sit(&mut rig.bench(&[fault])?);
            Ok(Outcome {
                fault: fault.spec(&rig.netlist),
                parts: Site::of(&fault, &rig.netlist).part_names(&rig.netlist),
                detected_by: exam.failures(led_passed, results),
            })
        })?;
        Ok(Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            job: rig.fingerprint(faults),
            shard,
            total: faults.len(),
            tests: exam.tests(),
            faults: outcomes,
        })
    }
}
