//! What a file's name says of its content.

use std::path::Path;

/// A file's name without its directory and any `.gz`, so that packing changes neither its stem nor
/// its extension.
pub fn unpacked_name(path: &Path) -> &Path {
    let is_packed = (path.extension()).is_some_and(|it| it.eq_ignore_ascii_case("gz"));
    let name = if is_packed {
        path.file_stem()
    } else {
        path.file_name()
    };
    Path::new(name.unwrap_or_default())
}
