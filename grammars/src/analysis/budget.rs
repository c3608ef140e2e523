//! A bound on work that could otherwise take for ever. It counts steps and not seconds, so that an
//! answer is the same on every machine.

/// The steps that are left.
pub(crate) struct Budget(pub(crate) usize);

impl Budget {
    /// `None` once the steps have run out.
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps);
        (self.0 > 0).then_some(())
    }

    /// Runs `work` with at most `steps` of what is left.
    pub(crate) fn share<T>(&mut self, steps: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut share = Self(steps.min(self.0));
        self.0 -= share.0;
        let result = work(&mut share);
        self.0 += share.0;
        result
    }
}
