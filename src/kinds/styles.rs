use crate::gpu::Constants;

/// For a kernel that works out births, with or without the code for styles.
pub(crate) fn styled(has_styles: bool) -> Constants {
    if has_styles {
        Constants::default().with("HAS_STYLES", true).tagged("styled")
    } else {
        Constants::default()
    }
}
