//! Keeps names and paths text where a shell reads them.

mod quoting;

use std::{
    collections::BTreeMap,
    ffi::{OsStr, OsString},
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::{self, Path},
};

use minclue_study::{Program, Study, Task, internal::RunFiles};

use self::quoting::{Place, Quoting, places, script_among};
use super::{
    folders,
    placeholders::{Folders, Placeholders, splice},
};

/// A study's `shell` with its values. One that is not plain is assigned to a variable first, so
/// that it is no code even where we misjudge the quotes around it.
pub fn script(line: &str, placeholders: &Placeholders) -> OsString {
    let (places, mut variables) = (places(line), BTreeMap::new());
    let ours = placeholders
        .within(line)
        .filter(|it| !is_the_shells(line, &places, it.0.start));
    let body = splice(
        line,
        ours.map(|(place, it)| {
            let quoting = places[place.start].quoting;
            if is_plain(&it.value) || quoting == Quoting::Verbatim {
                return (place, it.value.clone());
            }
            let name = format!("_minclue{}", variables.len());
            let (name, _) = variables.entry(&it.name).or_insert((name, &it.value));
            let reference = match quoting {
                Quoting::Single => format!("'\"${name}\"'"),
                Quoting::Double | Quoting::Document => format!("${{{name}}}"),
                _ => format!("\"${name}\""),
            };
            (place, reference.into())
        }),
    );
    let mut script = OsString::new();
    for (name, value) in variables.values() {
        script.extend([name.as_ref(), "=".as_ref(), &*word(value), "; ".as_ref()]);
    }
    script.push(body);
    script
}

/// One word that a shell reads as these bytes.
pub fn word(text: &OsStr) -> OsString {
    if is_plain(text) {
        return text.into();
    }
    let parts = Vec::from_iter(text.as_bytes().split(|&it| it == b'\''));
    OsString::from_vec([b"'", &parts.join(&br"'\''"[..])[..], b"'"].concat())
}

fn is_plain(text: &OsStr) -> bool {
    let is_plain = |it: &u8| it.is_ascii_alphanumeric() || b"_-./:,+@%".contains(it);
    !text.is_empty() && text.as_bytes().iter().all(is_plain)
}

/// In a `shell`, `${seed}` is a variable, and `\{seed}` is that text.
fn is_the_shells(line: &str, places: &[Place], at: usize) -> bool {
    line[..at].ends_with('$') || places[at].quoting == Quoting::Escaped
}

/// Refuses a study in which a shell would split an instance's name or a path, or read it as code.
pub fn check_scripts(study: &Study, run_dir: &Path) -> Result<(), String> {
    let run_dir = path::absolute(run_dir).unwrap_or(run_dir.into());
    let (out, scratch) = (
        &RunFiles::new(0, "", "", 0).folder(&run_dir),
        &folders::parent(),
    );
    let mut last = None;
    for config in &study.configs {
        // A solver's configs follow each other, and share their script.
        let Some(program) = config
            .program
            .as_ref()
            .filter(|&it| last.replace(it) != Some(it))
        else {
            continue;
        };
        let Some(script) = script_among(&program.command).map(|it| &program.command[it]) else {
            continue;
        };
        let places = places(script);
        let mut task = Task {
            config: config.clone(),
            ..Task::default()
        };
        for instance in &study.instances {
            task.instance.clone_from(instance);
            let placeholders = Placeholders::new(&task, Folders { out, scratch });
            check_script(program, script, &places, &placeholders)
                .map_err(|cause| format!("{}: {cause}", config.label))?;
        }
    }
    Ok(())
}

fn check_script(
    program: &Program,
    script: &str,
    places: &[Place],
    placeholders: &Placeholders,
) -> Result<(), String> {
    for (place, it) in placeholders.within(script).filter(|it| it.1.is_name) {
        let Place { quoting, is_reread } = places[place.start];
        let (name, value) = (&it.name, it.value.to_string_lossy());
        let advice = match program.shell() {
            None if !quoting.keeps(&value) => {
                "In place of `command`, give the script as `shell`, which quotes each value: shell = \"solver {file} | tail\""
            }
            Some(_) if is_the_shells(script, places, place.start) => continue,
            Some(_) if is_reread && !Quoting::Bare.keeps(&value) => {
                "`shell` hands it to a further shell inside a script; pass it as an argument, as in sh -c 'solver \"$1\"' sh {file}"
            }
            Some(_) if quoting == Quoting::Verbatim && !quoting.keeps(&value) => {
                "`shell` cannot quote a line break in a comment or a quoted here-document"
            }
            _ => continue,
        };
        return Err(format!(
            "a shell would split {name} or read it as code, since it is {value:?}. {advice}"
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quoting_of_braces(script: &str) -> Quoting {
        places(script)[script.find("{}").unwrap()].quoting
    }

    #[test]
    fn the_quotes_around_a_place_are_known() {
        for (script, quoting) in [
            (r#"a "it's" 'b"' \" x#{}"#, Quoting::Bare),
            (r#"a "$(b "c" {})""#, Quoting::Bare),
            (r#"a "$(b) (\" {}""#, Quoting::Double),
            ("# it's\nawk '\\' '{}'", Quoting::Single),
            ("a <<END\nit's\nEND\nb {}", Quoting::Bare),
            ("a <<-END | b\n\tread {}\n\tEND", Quoting::Document),
            ("a << 'END'\nread {}\nEND\n", Quoting::Verbatim),
            ("a $((1<<n)) <<<b\nb {}", Quoting::Bare),
        ] {
            assert_eq!(quoting_of_braces(script), quoting, "{script}");
        }
    }

    #[test]
    fn only_text_that_a_shell_would_change_is_refused() {
        let kept =
            |text| [Quoting::Bare, Quoting::Double, Quoting::Single].map(|it| it.keeps(text));
        for text in ["/a/b-1.mps", "n=20,m=3", "é#1~", "a$.txt", "/nowhere/a[1]"] {
            assert_eq!(kept(text), [true; 3], "{text}");
        }
        assert_eq!(kept("a b"), [false, true, true]);
        assert_eq!(kept("/*"), [false, true, true]);
        assert_eq!(kept("a$(b)"), [false, false, true]);
        assert_eq!(kept("it's"), [false, true, false]);
    }

    #[test]
    fn a_script_is_found_behind_wrappers_and_flags() {
        let found = |line: &str| script_among(&Vec::from_iter(line.split(' ')));
        assert_eq!(found("env A=1 /bin/bash -euo pipefail -c s a"), Some(6));
        assert_eq!(found("sh -xc s"), Some(2));
        assert_eq!(found("sh run.sh -c s").or(found("python -c s")), None);
    }
}
