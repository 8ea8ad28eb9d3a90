//! File names for users' labels.

use std::collections::HashSet;

/// Makes names that are safe in any file system and in LaTeX, and that differ in any letter case.
#[derive(Debug, Default)]
pub struct FileNames(HashSet<String>);

impl FileNames {
    /// A name without an ending, which no earlier call gave.
    pub fn of(&mut self, label: &str) -> String {
        let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        let name: String = label.chars().take(100).map(safe).collect();
        let name = Some(name.trim_matches('-'))
            .filter(|it| !it.is_empty())
            .unwrap_or("x");
        let mut unique = name.to_owned();
        while !self.0.insert(unique.to_lowercase()) {
            unique = format!("{}-{}", unique, self.0.len());
        }
        unique
    }
}
