//! Enums whose variants an effect file names with a word.

/// One way to set a [`Keyword`].
#[cfg(feature = "toml")]
pub(crate) struct Word<T> {
    pub value: T,
    pub word: &'static str,
    /// Other words that are read as this one.
    pub synonyms: &'static [&'static str],
    /// The lines of its doc comment.
    pub doc: &'static [&'static str],
}

/// What [`keyword_enum!`] declares.
pub(crate) trait Keyword: Copy + std::fmt::Display + 'static {
    #[cfg(feature = "toml")]
    const WORDS: &[Word<Self>];
}

/// Declares such an enum. A variant is `Name = "word" | "synonym",`. Those in `in_code` are not for files.
macro_rules! keyword_enum {
    (
        $(#[$meta:meta])*
        $type:ident {
            $($(#[$($attribute:tt)*])* $variant:ident = $word:literal $(| $synonym:literal)*,)*
        }
        $(in_code { $($(#[$unwritten_meta:meta])* $unwritten:ident = $unwritten_word:literal,)* })?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$($attribute)*])* $variant,)*
            $($($(#[$unwritten_meta])* $unwritten,)*)?
        }

        impl $type {
            /// Every choice. Later releases may add more.
            pub const ALL: &[Self] = &[$(Self::$variant,)* $($(Self::$unwritten,)*)?];
        }

        /// The word that an effect file uses.
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word,)*
                    $($(Self::$unwritten => $unwritten_word,)*)?
                })
            }
        }

        impl $crate::effect::keys::Keyword for $type {
            #[cfg(feature = "toml")]
            const WORDS: &[$crate::effect::keys::Word<Self>] = &[$($crate::effect::keys::Word {
                value: Self::$variant,
                word: $word,
                synonyms: &[$($synonym),*],
                doc: &[$($crate::effect::keys::keyword_enum!(@line $($attribute)*)),*],
            },)*];
        }
    };
    (@line doc = $line:literal) => { $line };
    (@line default) => { "" };
}
pub(crate) use keyword_enum;
