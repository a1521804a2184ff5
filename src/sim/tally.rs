//! What the drivers on one node come to.

use super::wiring::Node;
use crate::models::{Level, NetState};

/// How many drivers a node has at each [`Level`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    counts: [u16; 4],
    /// When the node was last resolved.
    pub was_fighting: bool,
}

impl Tally {
    #[inline]
    pub fn replace(&mut self, old: Level, new: Level) {
        // The count of floating drivers is never read.
        self.counts[old as usize] = self.counts[old as usize].wrapping_sub(1);
        self.counts[new as usize] = self.counts[new as usize].wrapping_add(1);
    }

    #[inline]
    fn any(&self, level: Level) -> bool {
        self.counts[level as usize] != 0
    }

    pub fn drivers(&self) -> u16 {
        self.counts[1..].iter().sum()
    }

    #[inline]
    pub fn is_fighting(&self) -> bool {
        self.any(Level::Low) & self.any(Level::High)
    }

    #[inline]
    pub fn signal(&self, node: &Node) -> NetState {
        let present = |level, bit: usize| usize::from(self.any(level)) << bit;
        node.signals[present(Level::Low, 0) | present(Level::High, 1) | present(Level::Unknown, 2)]
    }

    /// A node's state for each mix of drivers. It is a table, since the host cannot guess a branch
    /// on the board's data.
    pub fn signals(node: &Node) -> [NetState; 8] {
        use NetState::*;
        match node.forced {
            Some((Level::High, _)) => [High; 8],
            Some(_) => [Low; 8],
            None => [node.pull, Low, High, Contended, Invalid, Contended, Invalid, Contended],
        }
    }
}
