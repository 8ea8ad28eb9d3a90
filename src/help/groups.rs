//! Lists the subcommands under headings, which clap does only for flags.

use std::fmt::Write;

use clap::{Command, Subcommand};

pub struct Group {
    heading: &'static str,
    has: fn(&str) -> bool,
}

impl Group {
    pub fn of<T: Subcommand>(heading: &'static str) -> Self {
        Self {
            heading,
            has: T::has_subcommand,
        }
    }
}

pub fn add(command: Command, groups: &[Group]) -> Command {
    let (header, literal) = (
        command.get_styles().get_header(),
        command.get_styles().get_literal(),
    );
    let shown = Vec::from_iter(command.get_subcommands().filter(|it| !it.is_hide_set()));
    let width = shown
        .iter()
        .map(|it| it.get_name().len())
        .max()
        .unwrap_or(0);
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for group in groups {
        let _ = writeln!(template, "\n{header}{}:{header:#}", group.heading);
        for subcommand in shown.iter().filter(|it| (group.has)(it.get_name())) {
            let name = subcommand.get_name();
            let about = subcommand.get_about().cloned().unwrap_or_default();
            let _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    let _ = write!(
        template,
        "\n{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    command.help_template(template)
}
