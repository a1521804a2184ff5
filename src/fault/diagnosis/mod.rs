//! From what a person sees to the fault.
//!
//! Two things are kept apart. The search weighs each `hypothesis` by how well a brief `survey` of
//! it fits the readings, takes a `closer_look` at the likely ones, and gives as its `advice` the
//! query that tells the most; where none fits, it will `backtrack` from a wrong signal. It may be
//! misled. A verdict comes only from readings that show the fault itself (`proof`), or from a
//! capture that does (`exhibit`).

mod advice;
mod assortment;
mod backtrack;
mod blind_trial;
mod cache;
mod closer_look;
mod conclusion;
mod copper;
mod credit;
mod crossing;
mod dictionary;
mod exhibit;
mod free_run;
mod hypothesis;
mod information;
mod inquiry;
mod instruments;
mod long_run;
mod patient;
mod prognosis;
mod proof;
mod query;
mod readout;
mod routine;
mod running;
mod setup;
mod survey;
mod symptoms;
mod wording;
mod workout;
mod workshop;

pub(crate) use assortment::Hidden;
pub(crate) use blind_trial::{Hunt, HuntTotals, MOST_PROBES, QUICKLY, blind_trial};
pub(crate) use cache::{Cache, Miss};
pub use conclusion::Conclusion;
pub use dictionary::Dictionary;
pub(crate) use dictionary::{Surveys, stand_ins};
pub(crate) use hypothesis::Hypothesis;
pub(crate) use inquiry::NearFit;
pub use inquiry::{Diagnosis, Equipment, Suspect};
pub use patient::Patient;
pub(crate) use query::{Answer, Clue, Query, parse_tolerance};
use setup::Setup;
pub use wording::Advice;
pub(crate) use workshop::Workshop;
