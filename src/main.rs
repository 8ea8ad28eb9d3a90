//! The `minclue` command line.

fn main() {}
