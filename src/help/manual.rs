//! `minclue man` and `minclue completions`: what a shell needs to know of the command line.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Context;
use clap::Command;
use clap_complete::Shell;

#[derive(clap::Args)]
pub struct ManArgs {
    /// Write a page for each subcommand there, in place of printing the main page
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct CompletionArgs {
    /// The shell
    shell: Shell,
}

pub fn man(args: ManArgs, command: Command) -> anyhow::Result<()> {
    let command = command.disable_help_subcommand(true);
    let Some(dir) = args.out else {
        return Ok(clap_mangen::Man::new(command).render(&mut io::stdout())?);
    };
    fs::create_dir_all(&dir)
        .and_then(|()| clap_mangen::generate_to(command, &dir))
        .with_context(|| format!("cannot write to {}", dir.display()))
}

pub fn completions(args: CompletionArgs, command: Command) -> anyhow::Result<()> {
    // The generator would offer hidden subcommands too, and panics if it cannot write.
    let shown = command.get_subcommands().filter(|it| !it.is_hide_set());
    let mut command = Command::new("minclue")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommands(shown.cloned());
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "minclue", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
