//! Checked access to what the caller points at.

use std::ffi::{CStr, c_char};
use std::ptr::NonNull;

use spindrift::{Error, Result};

use crate::{SpindriftStatus, guard};

pub(crate) fn refuse<T>(message: String) -> Result<T> {
    Err(Error::Argument(message))
}

pub(crate) fn pointer<T>(pointer: *const T, name: &str) -> Result<NonNull<T>> {
    match NonNull::new(pointer.cast_mut()) {
        None => refuse(format!("{name} is null")),
        Some(pointer) if !pointer.is_aligned() => refuse(format!("{name} is misaligned")),
        Some(pointer) => Ok(pointer),
    }
}

/// # Safety
/// `value` must be null, or valid and unchanged for `'a`.
pub(crate) unsafe fn borrow<'a, T>(value: *const T, name: &str) -> Result<&'a T> {
    Ok(pointer(value, name)?.as_ref())
}

/// # Safety
/// `first` must be null, or point at `count` values that stay valid and unchanged for `'a`.
pub(crate) unsafe fn array<'a, T>(first: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return refuse(format!("{name} cannot have a length of {count}"));
    }
    Ok(std::slice::from_raw_parts(pointer(first, name)?.as_ptr(), count))
}

/// # Safety
/// `text` must be null, or end in a zero and stay valid and unchanged for `'a`.
pub(crate) unsafe fn string<'a>(text: *const c_char, name: &str) -> Result<&'a str> {
    CStr::from_ptr(pointer(text, name)?.as_ptr()).to_str().or_else(|_| refuse(format!("{name} is not UTF-8")))
}

/// Hands out a new object, or null if there is none.
///
/// # Safety
/// `out` must be null or writable.
pub(crate) unsafe fn create<T>(
    out: *mut *mut T,
    name: &str,
    make: impl FnOnce() -> Result<T>,
) -> SpindriftStatus {
    guard(|| {
        let out = pointer(out, name)?;
        out.write(std::ptr::null_mut());
        out.write(Box::into_raw(Box::new(make()?)));
        Ok(())
    })
}

/// # Safety
/// `object` must be null, or come from [`create`] and not have been destroyed.
pub(crate) unsafe fn destroy<T>(object: *mut T) {
    let _ = guard(|| {
        if !object.is_null() {
            drop(Box::from_raw(object));
        }
        Ok(())
    });
}

/// A struct of which the caller may know only the first fields.
///
/// # Safety
/// It is `repr(C)`, starts with its size as a `u32`, and any bits are valid in each field.
pub(crate) unsafe trait Growable: Default {
    const NAME: &str;

    fn check_size(size: usize) -> Result<usize> {
        let name = Self::NAME;
        let known = size_of::<Self>();
        // Any other size could cut a pointer in two.
        if size == 0 || !size.is_multiple_of(align_of::<Self>()) {
            return refuse(format!("{size} is not a size of {name}; set it with sizeof"));
        }
        if size > known {
            return Err(Error::Unsupported(format!(
                "this library's {name} has {known} bytes, not {size}: the header is newer, or size is not set"
            )));
        }
        Ok(size)
    }

    /// # Safety
    /// `theirs` must be null, or its `size` must be readable.
    unsafe fn size_at(theirs: *const Self) -> Result<usize> {
        Self::check_size(pointer(theirs.cast::<u32>(), Self::NAME)?.read() as usize)
    }

    /// The caller's fields, and defaults for the rest.
    ///
    /// # Safety
    /// `theirs` must be null, or readable for as many bytes as its `size` says.
    unsafe fn read(theirs: *const Self) -> Result<Self> {
        let size = Self::size_at(theirs)?;
        let mut whole = Self::default();
        (&raw mut whole).cast::<u8>().copy_from(theirs.cast(), size);
        Ok(whole)
    }

    /// Fills in as many fields as the caller has.
    ///
    /// # Safety
    /// `theirs` must be null, or have its `size` set and be writable for that many bytes.
    unsafe fn write(&self, theirs: *mut Self) -> Result<()> {
        self.write_first(Self::size_at(theirs)?, theirs)
    }

    /// # Safety
    /// `size` must have passed `check_size`, and `theirs` must be null or writable for that many bytes.
    unsafe fn write_first(&self, size: usize, theirs: *mut Self) -> Result<()> {
        let start = pointer(theirs.cast::<u32>(), Self::NAME)?;
        start.as_ptr().cast::<u8>().copy_from(std::ptr::from_ref(self).cast(), size);
        start.write(size as u32);
        Ok(())
    }

    /// # Safety
    /// `theirs` must be null, or writable for `size` bytes.
    unsafe fn init(theirs: *mut Self, size: usize) -> SpindriftStatus {
        guard(|| Self::default().write_first(Self::check_size(size)?, theirs))
    }
}

/// Takes a struct and its last field. Padding after that would hide the next field from `size`.
macro_rules! growable {
    ($type:ident, $last:ident: $last_type:ty) => {
        unsafe impl $crate::arguments::Growable for $type {
            const NAME: &str = stringify!($type);
        }
        const _: () = assert!(std::mem::offset_of!($type, size) == 0);
        const _: () =
            assert!(std::mem::offset_of!($type, $last) + size_of::<$last_type>() == size_of::<$type>());
    };
}
pub(crate) use growable;
