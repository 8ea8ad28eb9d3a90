//! Tests of the public interface.

mod generating;
mod reading;
mod solving;

use std::path::{Path, PathBuf};

use minclue_instances::Shape;

const SHAPES: [Shape; 3] = [Shape::FOUR, Shape::SIX, Shape::NINE];

fn shared_data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data")
}
