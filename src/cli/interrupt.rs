//! Turns Ctrl-C and its kin into a request to stop, so that files end whole.

use signal_hook::{consts::TERM_SIGNALS, flag};
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

#[derive(Clone, Debug)]
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub(crate) fn catch() -> std::io::Result<Self> {
        let requested = Arc::new(AtomicBool::new(false));
        for &signal in TERM_SIGNALS {
            flag::register(signal, requested.clone())?;
        }
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGHUP, requested.clone())?;
        Ok(Self(requested))
    }

    pub(crate) fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
