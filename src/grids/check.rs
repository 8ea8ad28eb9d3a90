//! `minclue check`: confirms certificates, and writes their sets for other solvers.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow, ensure};
use minclue_checker::Certificate;
use minclue_files::save_as;
use minclue_verify::{CertificateError, certificates_in, check_certificates, read_certificate};

use crate::common::{
    checking::{Bar, CheckFlags},
    exit::bad_input,
    note,
};

#[derive(clap::Args)]
pub struct Args {
    /// Certificates, or folders that hold them at any depth
    #[arg(value_name = "FILE|DIR", required = true)]
    paths: Vec<PathBuf>,
    /// First write the sets of one certificate as a hitting-set problem, to a .lp or .hgr file; may be repeated
    #[arg(long, value_name = "FILE")]
    export: Vec<PathBuf>,
    #[command(flatten)]
    flags: CheckFlags,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let mut files = Vec::new();
    for path in &args.paths {
        files.extend(files_at(path).map_err(bad_input)?);
    }
    for target in &args.export {
        export(&files, target)?;
    }
    let (bar, mut held, mut failed) = (Bar::new(), 0, 0);
    let tell = |number: usize, outcome: Result<Certificate, CertificateError>| {
        let file = files[number].display();
        // A closed pipe must not turn a failed check into success.
        bar.above(|| match outcome {
            Ok(claim) => (held, _) = (held + 1, writeln!(io::stdout(), "{file}: holds: {claim}")),
            Err(CertificateError::Rejected(why)) => {
                (failed, _) = (failed + 1, writeln!(io::stdout(), "{file}: FAILS: {why}"));
            }
            Err(unreadable) => note(format_args!("error: {unreadable}")),
        });
    };
    check_certificates(&files, args.flags.threads(), &|share| bar.show(share), tell);
    drop(bar);
    let unreadable = files.len() - held - failed;
    if unreadable > 0 {
        let counts = format!("{held} hold, {failed} do not");
        return Err(bad_input(anyhow!(
            "files that are no certificates: {unreadable} (of the others, {counts})"
        )));
    }
    ensure!(
        failed == 0,
        "certificates that do not hold: {failed} of {}",
        files.len()
    );
    if held > 1 {
        writeln!(io::stdout(), "All {held} certificates hold.")?;
    }
    Ok(())
}

fn files_at(path: &Path) -> anyhow::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let files = certificates_in(path).with_context(|| format!("cannot list {}", path.display()))?;
    ensure!(!files.is_empty(), "{} holds no .cert file", path.display());
    Ok(files)
}

fn export(files: &[PathBuf], target: &Path) -> anyhow::Result<()> {
    let [file] = files else {
        return Err(bad_input(anyhow!(
            "--export takes one certificate, not {}",
            files.len()
        )));
    };
    let convert = match target.extension().map(|it| it.to_ascii_lowercase()) {
        Some(extension) if extension == "lp" => Certificate::to_lp,
        Some(extension) if extension == "hgr" => Certificate::to_hgr,
        _ => {
            return Err(bad_input(anyhow!(
                "--export {} ends in neither .lp nor .hgr",
                target.display()
            )));
        }
    };
    let certificate = read_certificate(file).map_err(bad_input)?;
    let text = convert(&certificate).with_context(|| file.display().to_string())?;
    save_as(target, text.as_bytes()).with_context(|| format!("cannot write {}", target.display()))
}
