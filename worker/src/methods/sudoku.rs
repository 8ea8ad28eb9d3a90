//! Between Sudoku grids and a study's opaque instances.

use std::{error::Error, iter, path::Path};

use minclue_instances::Grid;
use minclue_study::Instance;

pub fn load(spec: &str, base: &Path) -> Result<Vec<Instance>, String> {
    let loaded = minclue_instances::load(spec, base).map_err(|error| with_causes(&error))?;
    let opaque = loaded.into_iter().map(|instance| Instance {
        id: instance.id,
        text: instance.grid.to_string(),
    });
    Ok(opaque.collect())
}

pub fn grid(instance: &Instance) -> Result<Grid, String> {
    (instance.text.parse()).map_err(|error| format!("instance {}: {error}", instance.id))
}

fn with_causes(error: &dyn Error) -> String {
    let chain = iter::successors(Some(error), |&error| error.source());
    Vec::from_iter(chain.map(ToString::to_string)).join(": ")
}
