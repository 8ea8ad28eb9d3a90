//! MibS's auxiliary files, which say what belongs to the follower.

mod interdiction;
mod listing;
mod roles;

use super::{
    Fault,
    model::{Model, Roles},
};

/// Reads either format: keys such as `LC 3`, or blocks such as `@VARSBEGIN`. The short form for
/// interdiction replaces the model by the whole program.
pub fn parse(text: &str, model: &mut Model) -> Result<Roles, Fault> {
    let listing = listing::parse(text)?;
    match listing.is_interdiction() {
        true => interdiction::expand(&listing, model),
        false => roles::resolve(&listing, model),
    }
}
