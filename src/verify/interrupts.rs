//! Ctrl-C and its kin, put off while there is a process to stop or a tree to put back.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

#[cfg(unix)]
const SIGNALS: [i32; 4] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

struct Flags {
    may_end_at_once: Arc<AtomicBool>,
    received: Arc<AtomicBool>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { may_end_at_once: Arc::new(AtomicBool::new(true)), received: Arc::default() };
    for signal in SIGNALS {
        // A signal that can't be caught keeps its usual effect, which is all that could be done about it.
        let _ = flag::register_conditional_default(signal, Arc::clone(&flags.may_end_at_once))
            .and_then(|_| flag::register(signal, Arc::clone(&flags.received)));
    }
    flags
});

/// While one lives, a signal is noted and does not end the program.
pub struct Deferred {
    was_outermost: bool,
}

impl Deferred {
    pub fn begin() -> Self {
        Self { was_outermost: FLAGS.may_end_at_once.swap(false, Ordering::SeqCst) }
    }

    pub fn is_interrupted(&self) -> bool {
        FLAGS.received.load(Ordering::SeqCst)
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        FLAGS.may_end_at_once.store(self.was_outermost, Ordering::SeqCst);
    }
}
