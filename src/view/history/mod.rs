//! Travel in time. A run is deterministic, so snapshots and a log of inputs hold all of it.

mod player;
mod scout;
#[cfg(test)]
mod tests;
mod timeline;

pub(super) use player::Input;
pub(super) use scout::{Budget, Landmark, Scout, Sighting};
pub(super) use timeline::{Follower, Timeline};
