//! Enums whose values have names on the command line and in studies.

/// A name that is none of the choices.
#[derive(Debug, thiserror::Error)]
#[error("the choices are {0}")]
pub struct UnknownChoice(pub(crate) String);

impl UnknownChoice {
    #[doc(hidden)]
    pub fn among(names: &[&str]) -> Self {
        Self(names.join(", "))
    }
}

/// Gives an enum `ALL`, `name`, `Display` and `FromStr`. Parsing ignores case.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($kind:ident { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $kind {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name on the command line and in studies.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str(self.name())
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::UnknownChoice;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| $crate::UnknownChoice::among(&[$($name),+]))
            }
        }
    };
}

pub(crate) use named;
