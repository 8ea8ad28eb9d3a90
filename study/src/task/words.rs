//! Text for a shell.

/// One word that a shell reads as this text. No argument can hold a NUL, so that is left out.
pub fn quoted(text: &str) -> String {
    (shlex::try_quote(&text.replace('\0', "")).map(Into::into)).unwrap_or_default()
}
