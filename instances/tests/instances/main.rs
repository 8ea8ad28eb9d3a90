//! Tests of the public interface.

mod generating;
mod reading;
mod solving;
mod text;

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
