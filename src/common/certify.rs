//! Asks a study's methods for certificates, and says which cannot give one.

use std::collections::BTreeSet;

use anyhow::anyhow;
use minclue_study::{Study, brief};
use minclue_worker::internal::MethodTable;

use super::{exit::bad_input, note};

pub fn certify(study: &mut Study) -> anyhow::Result<()> {
    let (able, mut unable) = (MethodTable::certifying(), BTreeSet::new());
    for config in &mut study.configs {
        if able.contains(&config.method.as_str()) {
            config.certify();
        } else {
            unable.insert(config.method.clone());
        }
    }
    if unable.is_empty() {
        return Ok(());
    }
    let (unable, able) = (brief(unable.iter()), able.join(", "));
    let refusal = format!("method {unable} cannot certify its bounds (methods that can: {able})");
    if !study.configs.iter().any(|config| config.certifies()) {
        return Err(bad_input(anyhow!(refusal)));
    }
    note(format_args!("warning: {refusal}"));
    Ok(())
}
