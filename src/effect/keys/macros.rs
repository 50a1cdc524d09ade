//! The macros that declare keys.

/// Declares a struct whose fields are the keys of a table.
macro_rules! table {
    ($(
        $(#[$meta:meta])*
        $visibility:vis struct $table:ident {$(
            $([$topic:literal])?
            $(#[doc = $help:literal])+
            $field:ident $(as $name:literal)?: $type:ty $(= $default:expr)? $(, $limits:expr)?;
        )*}
    )*) => {$(
        $(#[$meta])*
        #[non_exhaustive]
        $visibility struct $table {
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        impl $crate::effect::keys::Blank for $table {
            fn blank() -> Self {
                Self { $($field: $crate::effect::keys::blank_or!($($default)?),)* }
            }
        }

        $crate::effect::keys::table!(@walk $table {
            Self { $($field),* } => vec![$(
                (
                    $crate::effect::keys::key!([$($name)? $field] [$($help)+] [$($default)?] [$($limits)?] $($topic)?),
                    $field,
                ),
            )*],
        });
    )*};

    // The same arms serve a shared and a mutable borrow. `$inner` is a table that a variant wraps.
    (@walk $table:ident { $($pattern:pat => $keys:expr,)* } $({ $($wrapper:pat => $inner:ident,)* })?) => {
        impl $crate::effect::keys::Table for $table {
            fn keys(&self) -> Vec<($crate::effect::keys::Declaration, &dyn $crate::effect::keys::Value)> {
                match self {
                    $($pattern => $keys,)*
                    $($($wrapper => $inner.keys(),)*)?
                }
            }

            #[cfg(feature = "toml")]
            fn keys_mut(&mut self) -> Vec<($crate::effect::keys::Declaration, &mut dyn $crate::effect::keys::Value)> {
                match self {
                    $($pattern => $keys,)*
                    $($($wrapper => $inner.keys_mut(),)*)?
                }
            }
        }

        impl $crate::effect::check::at::Check for $table {
            fn check(
                &self,
                at: &$crate::effect::check::at::At,
                key: &str,
                _: &$crate::effect::keys::limits::Limits,
            ) -> $crate::effect::check::at::Checked {
                $crate::effect::keys::check_keys(&at.table(key), self)
            }
        }
    };
}

/// Declares an enum whose variants a table's `type` names. A variant has its keys in braces, or one in parentheses, or
/// none. Those after `wrapping` hold a [`table!`] each.
macro_rules! types {
    (
        $(#[$meta:meta])*
        pub enum $table:ident {$(
            $(#[doc = $about:literal])+
            $variant:ident = $word:literal
            $({$(
                $(#[doc = $help:literal])+
                $field:ident $(as $name:literal)?: $type:ty $(= $default:expr)? $(, $limits:expr)?;
            )*})?
            $((
                $(#[doc = $sole_help:literal])+
                $sole:ident: $sole_type:ty $(= $sole_default:expr)? $(, $sole_limits:expr)?;
            ))?,
        )*}
        $(wrapping {$(
            $(#[doc = $wrapper_about:literal])+
            $wrapper:ident($inner:ty) $(= $($wrapper_word:literal)|+)?,
        )*})?
    ) => {
        $(#[$meta])*
        #[non_exhaustive]
        pub enum $table {
            $(
                $(#[doc = $about])+
                $variant $({ $($(#[doc = $help])+ $field: $type,)* })? $(($(#[doc = $sole_help])+ $sole_type))?,
            )*
            $($($(#[doc = $wrapper_about])+ $wrapper($inner),)*)?
        }

        impl $crate::effect::keys::Typed for $table {
            #[cfg(feature = "toml")]
            const TYPES: &[(&[&str], &[&str])] = &[
                $((&[$word], &[$($about),+]),)*
                $($((&[$($($wrapper_word),+)?], &[$($wrapper_about),+]),)*)?
            ];

            fn of_type(word: &str) -> Option<Self> {
                use $crate::effect::keys::blank_or;
                $(if word == $word {
                    return Some(Self::$variant
                        $({ $($field: blank_or!($($default)?),)* })? $((blank_or!($($sole_default)?)))?);
                })*
                $($(if [$($($wrapper_word),+)?].contains(&word) {
                    return Some(Self::$wrapper(blank_or!()));
                })*)?
                None
            }

            fn type_name(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $word,)*
                    $($(Self::$wrapper(_) => [$($($wrapper_word,)+)? ""][0],)*)?
                }
            }
        }

        impl $crate::effect::keys::Blank for $table {
            fn blank() -> Self {
                $crate::effect::keys::Typed::of_type([$($word),*][0]).expect("the first type is one")
            }
        }

        $crate::effect::keys::table!(@walk $table {$(
            Self::$variant $({ $($field),* })? $(($sole))? => vec![
                $($(($crate::effect::keys::key!([$($name)? $field] [$($help)+] [$($default)?] [$($limits)?]), $field),)*)?
                $(($crate::effect::keys::key!([$sole] [$($sole_help)+] [$($sole_default)?] [$($sole_limits)?]), $sole),)?
            ],
        )*} $({ $(Self::$wrapper(inner) => inner,)* })?);
    };
}

/// The [`Declaration`](super::Declaration) of one key.
macro_rules! key {
    ([$field:ident] $($rest:tt)*) => {
        $crate::effect::keys::key!(@named stringify!($field), $($rest)*)
    };
    ([$name:literal $field:ident] $($rest:tt)*) => {
        $crate::effect::keys::key!(@named $name, $($rest)*)
    };
    (@named $name:expr, [$($help:literal)+] [$($default:expr)?] [$($limits:expr)?] $($topic:literal)?) => {
        $crate::effect::keys::Declaration {
            name: $name,
            #[cfg(feature = "toml")]
            doc: &[$($help),+],
            #[cfg(feature = "toml")]
            topic: None$(.or(Some($topic)))?,
            limits: None$(.or(Some($limits.into())))?.unwrap_or_default(),
            #[cfg(feature = "toml")]
            is_required: concat!($(stringify!($default))?).is_empty(),
        }
    };
}

macro_rules! blank_or {
    () => {
        $crate::effect::keys::Blank::blank()
    };
    ($default:expr) => {
        $default
    };
}

pub(crate) use {blank_or, key, table, types};
