//! The teletype's keyboard.

use super::history::Input;
use crate::bench::Bench;

pub(crate) struct Desk;

impl Desk {
    pub(super) fn is_loading(&self) -> bool {
        false
    }
    pub(super) fn print(&mut self, _: &[u8]) -> anyhow::Result<()> {
        Ok(())
    }
    pub(super) fn serve(&mut self, _: &Bench) -> Vec<Input> {
        Vec::new()
    }
    pub(super) fn take_notes(&mut self) -> Vec<String> {
        Vec::new()
    }
    pub(super) fn status(&self, _: &Bench) -> String {
        String::new()
    }
}
