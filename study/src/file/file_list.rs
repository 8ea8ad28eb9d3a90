//! Lists of instance files, a path a line, as SCIP and MIPLIB keep them.

use std::path::{Path, PathBuf};

use minclue_files::{BadBytes, TextReader};

use crate::Study;

const READER: TextReader = TextReader::new(1 << 30, 1 << 16, BadBytes::Refuse);
/// Enough lines to tell a list by.
const START: u64 = 4096;

/// The files that a list names. `study` is the study file's directory.
pub(crate) fn read(list: &Path, study: &Path) -> Result<Vec<PathBuf>, String> {
    let text = READER.file(list).map_err(|error| error.to_string())?;
    let Some(base) = base(list, study, &text) else {
        return Err(format!("{} lists no files", list.display()));
    };
    let file = |(number, entry): (usize, &str)| {
        let path = base.join(entry);
        let cause = match path.metadata() {
            Ok(found) if found.is_file() => return Ok(path),
            Ok(_) => "it is not a regular file".into(),
            Err(error) => error.to_string(),
        };
        Err(format!(
            "{}: line {number}: cannot take {path:?}: {cause}",
            list.display()
        ))
    };
    entries(&text).map(file).collect()
}

/// The study's only instance, if that looks like a list of instances.
pub fn list_among(study: &Study) -> Option<&Path> {
    let [only] = &study.instances[..] else {
        return None;
    };
    let list = only.file()?;
    let text = TextReader::start_of(list, START);
    let whole_lines = text.rsplit_once('\n').map_or(text.as_str(), |it| it.0);
    let base = base(list, Path::new("."), whole_lines)?;
    let is_path = |entry: &str| {
        let has_extension = Path::new(entry).extension().and_then(|it| it.to_str());
        let is_word = |it: char| it.is_alphanumeric() || "/._-+".contains(it);
        base.join(entry).is_file()
            || entry.chars().all(is_word)
                && has_extension.is_some_and(|it| it.starts_with(char::is_alphabetic))
    };
    entries(whole_lines).all(|it| is_path(it.1)).then_some(list)
}

/// One folder for the whole list: its own, unless the first entry is only found from another.
/// SCIP's lists lie in `testset/`, and start from the folder above.
fn base(list: &Path, study: &Path, text: &str) -> Option<PathBuf> {
    let (first, own) = (entries(text).next()?.1, list.parent()?);
    let bases = [own.into(), own.join(".."), study.into()];
    let found = bases.into_iter().find(|base| base.join(first).exists());
    Some(found.unwrap_or(own.into()))
}

/// Each with its line's number. A `#` within a name starts no comment.
fn entries(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let starts_word = |at: &usize| !line[..*at].ends_with(|it: char| !it.is_whitespace());
        let comment = line.match_indices('#').map(|it| it.0).find(starts_word);
        let entry = line[..comment.unwrap_or(line.len())].trim();
        let bare = entry.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        (!entry.is_empty()).then(|| (number, bare.unwrap_or(entry)))
    })
}
