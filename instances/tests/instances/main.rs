//! Tests of the public interface.

mod benchmark;
mod dialects;
mod generating;
mod minlex;
mod reading;
mod refusing;
mod solving;
mod text;
mod walking;
mod writing;

use std::path::{Path, PathBuf};

use minclue_instances::Shape;

const SHAPES: [Shape; 5] = [
    Shape::FOUR,
    Shape::SIX,
    Shape::SIX_TALL,
    Shape::NINE,
    Shape::SIXTEEN,
];

fn shared_data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data")
}
