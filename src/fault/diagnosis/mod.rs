//! From what a person sees to the fault.
//!
//! A broken board's behaviour depends on what its RAM held at power-up, which nobody knows.
//! So evidence is of two strengths. A reading that is the same whatever the RAM holds can rule
//! a fault out. Any other only makes faults more or less likely, and so guides the next probe.

mod advice;
mod cache;
mod crossing;
mod dictionary;
mod expectation;
mod instruments;
mod location;
mod question;
mod ram_use;
mod samples;
mod setup;
mod survey;
mod suspects;
mod trial;
mod workshop;

pub(crate) use advice::Limits;
pub(crate) use cache::{Cache, Miss};
pub(crate) use dictionary::Dictionary;
pub(crate) use location::Location;
pub(crate) use question::{Answer, Question, Reading, parse_tolerance};
pub(crate) use setup::Setup;
pub(crate) use suspects::{Diagnosis, NearFit, Suspect};
pub(crate) use trial::{HiddenFault, MOST_PROBES, Trial, blind_trial};
pub(crate) use workshop::Workshop;
