//! Help texts, man pages and completions.

pub mod examples;
pub mod groups;
mod manual;
pub mod methods;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print or write the man pages
    Man(manual::ManArgs),
    /// Print a shell's completion script
    Completions(manual::CompletionArgs),
}

impl Command {
    pub fn run(self, program: clap::Command) -> anyhow::Result<()> {
        match self {
            Self::Man(args) => manual::man(args, program),
            Self::Completions(args) => manual::completions(args, program),
        }
    }
}
