//! Errors and panics become a status and a message.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use spindrift::Error;

/// How a call ended. Later releases may add failures.
#[repr(u32)]
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpindriftStatus {
    /// It worked.
    Ok = 0,
    /// An argument is null or out of range, or calls came in the wrong order.
    BadArgument = 1,
    /// An effect, a setting or an asset is wrong.
    BadEffect = 2,
    /// A handle belongs to another system, or to something that is gone.
    StaleHandle = 3,
    /// The device lacks a feature, a size is beyond its limits, or the library is older than the header.
    Unsupported = 4,
    /// A Vulkan call or an allocation failed.
    VulkanFailed = 5,
    /// A bug in the library. Destroy the system that it happened in.
    InternalError = 6,
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Why this thread's last failed call failed, in UTF-8. Never null, and valid until its next call fails.
#[unsafe(no_mangle)]
pub extern "C" fn spindrift_last_error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs the body of an exported function.
pub(crate) fn guard(body: impl FnOnce() -> spindrift::Result<()>) -> SpindriftStatus {
    let (status, text) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return SpindriftStatus::Ok,
        Ok(Err(error)) => (status_of(&error), error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            (SpindriftStatus::InternalError, format!("a bug in Spindrift: {text}"))
        }
    };
    let text = CString::new(text.replace('\0', "\\0")).unwrap_or_default();
    // While a thread ends, its message may be gone already.
    let _ = MESSAGE.try_with(|message| message.replace(text));
    status
}

fn status_of(error: &Error) -> SpindriftStatus {
    match error {
        Error::Argument(_) => SpindriftStatus::BadArgument,
        Error::Effect(_) => SpindriftStatus::BadEffect,
        Error::StaleHandle(_) => SpindriftStatus::StaleHandle,
        Error::Unsupported(_) => SpindriftStatus::Unsupported,
        Error::Vulkan { .. } => SpindriftStatus::VulkanFailed,
        _ => SpindriftStatus::InternalError,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("a\0b")), SpindriftStatus::InternalError);
        let message = unsafe { std::ffi::CStr::from_ptr(spindrift_last_error()) };
        assert_eq!(message, c"a bug in Spindrift: a\\0b");
    }
}
