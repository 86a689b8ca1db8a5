//! Calls off work that another thread has made pointless.

use std::sync::atomic::{AtomicBool, Ordering};

/// Set when the work that holds it, or any work around that, is no longer wanted.
#[derive(Default)]
pub struct Cancel<'a> {
    flag: AtomicBool,
    outer: Option<&'a Cancel<'a>>,
}

impl Cancel<'_> {
    pub fn set(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.outer.is_some_and(Cancel::is_set)
    }

    /// The flag for a part of this work, which can also be called off by itself.
    pub fn inner(&self) -> Cancel<'_> {
        Cancel { flag: AtomicBool::new(false), outer: Some(self) }
    }
}
