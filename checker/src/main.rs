//! The checker as a program of its own: `rustc -O main.rs -o minclue-checker`.

#![forbid(unsafe_code)]

/// A module and not a library, so that one call of `rustc` builds it all.
#[path = "lib.rs"]
pub mod checker;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, thread};

use self::checker::Certificate;

const DOES_NOT_HOLD: u8 = 1;
const BAD_INPUT: u8 = 2;
const LONGEST_LINE: usize = 1 << 16;

fn main() -> ExitCode {
    let files: Vec<_> = env::args_os().skip(1).collect();
    if files.is_empty() || files[0] == "--help" || files[0] == "-h" {
        eprintln!(
            "Usage: minclue-checker FILE...\nExit code 0: all hold; 1: one does not; 2: bad input"
        );
        return ExitCode::from(BAD_INPUT);
    }
    ExitCode::from(files.iter().map(|file| check(Path::new(file))).fold(0, u8::max))
}

fn check(file: &Path) -> u8 {
    let certificate = match read(file) {
        Ok(certificate) => certificate,
        Err(cause) => {
            eprintln!("error: {}: {cause}", file.display());
            return BAD_INPUT;
        }
    };
    let threads = thread::available_parallelism().map_or(1, usize::from);
    match certificate.check(threads, &|_| {}) {
        Ok(()) => {
            println!("{}: holds: {certificate}", file.display());
            0
        }
        Err(rejection) => {
            println!("{}: FAILS: {rejection}", file.display());
            DOES_NOT_HOLD
        }
    }
}

fn read(file: &Path) -> Result<Certificate, Box<dyn std::error::Error>> {
    let text = decode(fs::read(file)?)?.replace("\r\n", "\n").replace('\r', "\n");
    match text.lines().position(|line| line.len() > LONGEST_LINE) {
        Some(place) => Err(format!("line {} is too long", place + 1).into()),
        None => Ok(text.parse()?),
    }
}

/// UTF-8 or UTF-16, as `minclue check` tells them apart.
fn decode(bytes: Vec<u8>) -> Result<String, Box<dyn std::error::Error>> {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0x1f, 0x8b, ..] => return Err("it is packed; unpack it with gunzip".into()),
        [0xfe, 0xff, ..] | [0, _, ..] if bytes.len() & 1 == 0 => u16::from_be_bytes,
        [0xff, 0xfe, ..] | [_, 0, ..] if bytes.len() & 1 == 0 => u16::from_le_bytes,
        _ => return Ok(String::from_utf8(bytes)?),
    };
    let units: Vec<u16> = bytes.chunks(2).map(|pair| unit([pair[0], pair[1]])).collect();
    Ok(String::from_utf16(&units)?)
}
