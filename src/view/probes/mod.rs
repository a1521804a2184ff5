//! The instruments. Each runs a copy of the board over just the stretch of time that it shows.

mod activity;
mod capture;

pub(super) use activity::{Activity, Reading, probe_point};
pub(super) use capture::{Capture, Column, Window};
