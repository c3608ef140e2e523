//! A bound on the work of a search. It counts steps and not seconds, so that a verdict is the same
//! on every machine.

/// The steps that are left.
pub(super) struct Budget(pub(super) usize);

impl Budget {
    /// `None` once the steps have run out.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps);
        (self.0 > 0).then_some(())
    }
}
