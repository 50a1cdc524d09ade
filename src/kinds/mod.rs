//! The few kinds of motion and of look that emitters are sorted into, and the pipelines for each.
//!
//! A particle pays for the code of its own kind. The kinds are few, so their pipelines can be compiled while an
//! effect loads, and are never thrown away.

mod bucket;
mod family;
mod kit;
mod look;
mod motion;
mod reading;

pub(crate) use bucket::{Bucket, BucketSet, List, ListSet};
pub(crate) use family::{Catalog, Family, Kinds};
pub(crate) use kit::{BoundKit, Kit};
pub(crate) use look::{Form, LookKind};
pub(crate) use motion::{MotionKind, MotionSet, Needs};
pub(crate) use reading::Reading;
