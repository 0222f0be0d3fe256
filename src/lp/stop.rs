//! Lets Clp ask a closure whether to stop.

use std::any::Any;
use std::cell::OnceCell;
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::ffi::Stop;

struct Context<'a> {
    stop: &'a dyn Fn() -> bool,
    panic: OnceCell<Box<dyn Any + Send>>,
}

/// Makes a `call` into Clp, with a function and the context that it is to be called with.
///
/// The closure may run a user's callback. A panic that unwound into C++ would abort the process, so
/// it stops Clp instead, and goes on once the call has returned.
pub fn with_stop<T>(stop: &dyn Fn() -> bool, call: impl FnOnce(Stop, *const c_void) -> T) -> T {
    let context = Context { stop, panic: OnceCell::new() };
    let result = call(ask, (&raw const context).cast());
    context.panic.into_inner().map_or(result, |payload| resume_unwind(payload))
}

unsafe extern "C" fn ask(context: *const c_void) -> bool {
    // SAFETY: the shim passes on the address from `with_stop`, and only during that call.
    let Context { stop, panic } = unsafe { &*context.cast() };
    panic.get().is_some()
        || catch_unwind(AssertUnwindSafe(stop)).unwrap_or_else(|payload| panic.set(payload).is_ok())
}
