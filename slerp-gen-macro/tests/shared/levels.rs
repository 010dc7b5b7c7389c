//! Runs a test on each SIMD level of this CPU.

use slerp_gen_macro::SimdLevel;
use std::sync::{Condvar, Mutex};

/// The limit on the level is global, so it changes only while no test counts on it.
static TESTS_ON_LEVEL: Mutex<usize> = Mutex::new(0);
static CHANGE: Condvar = Condvar::new();

/// Keeps the level until it is dropped, as it is when a test fails too.
struct Hold;

impl Hold {
    fn on(level: SimdLevel) -> Self {
        let is_taken = |tests: &mut usize| *tests > 0 && SimdLevel::current() != level;
        let mut tests = CHANGE.wait_while(TESTS_ON_LEVEL.lock().unwrap(), is_taken).unwrap();
        if *tests == 0 {
            SimdLevel::limit_to(level);
        }
        *tests += 1;
        CHANGE.notify_all();
        Self
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        *TESTS_ON_LEVEL.lock().unwrap() -= 1;
        CHANGE.notify_all();
    }
}

pub(crate) fn on_each_level(mut test: impl FnMut(SimdLevel)) {
    for level in SimdLevel::available() {
        let _hold = Hold::on(level);
        assert_eq!(SimdLevel::current(), level);
        test(level);
    }
}
