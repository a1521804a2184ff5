//! How far one case's survey is still believed.
//!
//! A survey that has misjudged where a crashed program ends up is wrong about every wire of the
//! running board. That is one mistake, so a case pays for it once, and is then no guide to the rest.

use super::{Query, Setup, readout::NO_IDEA};

/// However many readings bear a survey out, it keeps this share of its odds of being wrong.
const LEAST_SUSPICION: f32 = 0.25;
/// However many go against it, they grow by no more than this.
const CERTAIN: f32 = 1e4;

/// Forecasts that stand or fall together.
#[derive(Clone, Copy, Debug)]
pub(super) enum Subject {
    Symptoms,
    Running,
    FirstPage,
    FreeRun,
}

const SUBJECTS: usize = 4;

impl Subject {
    pub fn of(query: Query) -> Option<Self> {
        query.setup().map_or(query.is_symptom().then_some(Self::Symptoms), Self::in_setup)
    }

    pub fn in_setup(setup: Setup) -> Option<Self> {
        match setup {
            Setup::Running => Some(Self::Running),
            Setup::FirstPage => Some(Self::FirstPage),
            Setup::Nop => Some(Self::FreeRun),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Credit {
    /// By subject: whether a closer look has taken the survey's place.
    is_close: [bool; SUBJECTS],
    /// By subject: what the odds that the survey is wrong have been multiplied by.
    suspicion: [f32; SUBJECTS],
}

impl Default for Credit {
    fn default() -> Self {
        Self { is_close: [false; SUBJECTS], suspicion: [1.0; SUBJECTS] }
    }
}

impl Credit {
    /// As it was before any reading.
    pub fn afresh(self) -> Self {
        Self { is_close: self.is_close, ..Self::default() }
    }

    #[inline]
    pub fn is_close(&self, subject: Subject) -> bool {
        self.is_close[subject as usize]
    }

    pub fn use_closer_look(&mut self, subject: Subject) {
        self.is_close[subject as usize] = true;
    }

    /// The survey's own `doubt`, in the light of the readings. What is certain stays so.
    #[inline]
    pub fn doubt(&self, subject: Subject, doubt: u8) -> u8 {
        let suspicion = self.suspicion[subject as usize];
        if doubt == 0 || suspicion == 1.0 {
            return doubt;
        }
        let (wrong, right) = (f32::from(doubt) * suspicion, f32::from(NO_IDEA - doubt));
        ((f32::from(NO_IDEA) * wrong / (wrong + right)).round() as u8).max(1)
    }

    /// Takes in a reading with these chances, if the survey is right and if it is not.
    pub fn hear(&mut self, subject: Subject, if_right: f64, if_wrong: f64) {
        let suspicion = &mut self.suspicion[subject as usize];
        *suspicion = (*suspicion * (if_wrong / if_right) as f32).clamp(LEAST_SUSPICION, CERTAIN);
    }
}
