//! A value that is computed once, by work that can be cancelled.

use std::sync::{Mutex, OnceLock, TryLockError};
use std::thread;
use std::time::Duration;

use crate::cancel::{Cancel, Cancelled};

/// How often a thread that waits for another's work looks at its own flag.
const PATIENCE: Duration = Duration::from_millis(1);

/// Like `OnceLock`, but cancelled work leaves it empty, and waiting can be cancelled too.
pub struct Memo<T> {
    value: OnceLock<T>,
    turn: Mutex<()>,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self {
            value: OnceLock::new(),
            turn: Mutex::new(()),
        }
    }
}

impl<T> Memo<T> {
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub fn get_or_compute(
        &self,
        cancel: &Cancel,
        compute: impl FnOnce() -> Result<T, Cancelled>,
    ) -> Result<&T, Cancelled> {
        let _turn = loop {
            if let Some(value) = self.get() {
                return Ok(value);
            }
            cancel.check()?;
            match self.turn.try_lock() {
                Ok(turn) => break turn,
                Err(TryLockError::Poisoned(turn)) => break turn.into_inner(),
                Err(TryLockError::WouldBlock) => thread::sleep(PATIENCE),
            }
        };
        // Another thread may have finished between the last look and the lock.
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let value = compute()?;
        Ok(self.value.get_or_init(|| value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelled_work_is_done_again_and_finished_work_is_not() {
        let (memo, cancel) = (Memo::default(), Cancel::default());
        assert_eq!(
            memo.get_or_compute(&cancel, || Err(Cancelled)),
            Err(Cancelled)
        );
        assert_eq!(memo.get_or_compute(&cancel, || Ok(1)), Ok(&1));
        assert_eq!(memo.get_or_compute(&cancel, || Ok(2)), Ok(&1));
    }

    #[test]
    fn a_waiter_can_give_up_while_the_work_goes_on() {
        let memo = Memo::default();
        let outcome = memo.get_or_compute(&Cancel::default(), || {
            let cancel = Cancel::default();
            thread::scope(|scope| {
                let waiter = scope.spawn(|| memo.get_or_compute(&cancel, || Ok(2)));
                cancel.cancel();
                assert_eq!(waiter.join().unwrap(), Err(Cancelled));
            });
            Ok(1)
        });
        assert_eq!(outcome, Ok(&1));
    }
}
