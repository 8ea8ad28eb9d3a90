//! From inputs to the files of a report.

use std::path::Path;

use crate::{
    Error, Options,
    answer::{Answer, answer},
    costs::Costs,
    coverage::Coverage,
    files::Files,
    input, page, perprof,
    sections::{self, Content, Item, Section},
    text::printable,
    warning::merged,
    warnings,
};

const PAGE: &str = "report.html";
const SETUP: &str = "tables/setup";
/// The tables that also go to the terminal.
const PRINTED: [&str; 5] = [
    SETUP,
    "tables/success",
    "summary",
    "tables/means",
    "tables/set-times",
];

/// Writes the report of a run directory into it, with the default [`Options`].
pub fn write_report(run_dir: &Path) -> Result<String, Error> {
    report(&[run_dir], run_dir, &Options::default())
}

/// Reads run directories and files of results, and writes `report.html` and a file for each of its
/// tables and figures into `out`. Nothing is written unless every input can be read.
///
/// Returns the answer, the set-up, the main tables and the warnings, as text that ends with a newline.
pub fn report(inputs: &[impl AsRef<Path>], out: &Path, options: &Options) -> Result<String, Error> {
    let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
    report_paths(&inputs, out, options)
}

fn report_paths(inputs: &[&Path], out: &Path, options: &Options) -> Result<String, Error> {
    let mut input = input::read(inputs, options)?;
    let costs = Costs::new(&input.runs, input.runs.metric.clone());
    let findings = warnings::find(&input.runs, &costs);
    input.warnings.extend(findings.warnings);
    let warnings = merged(&input.warnings);
    let coverage = Coverage::new(&input.runs);
    let answer = answer(&input.runs, &costs, &coverage, options, findings.disputed);
    let sections = sections::all(&input, &costs, &coverage, options).map_err(|cause| {
        let file = out.join(PAGE);
        Error::Write { file, cause }
    })?;
    let items = || sections.iter().flat_map(|section| &section.items);
    let tables = perprof::files(&input.runs, &costs);

    let mut files = Files::new(out, &input.files);
    let names = items().flat_map(Item::file_names);
    files.check(names.chain(tables.iter().map(|(name, _)| name.clone())))?;
    for (name, text) in tables {
        files.write(&name, Ok(text))?;
    }
    items().try_for_each(|item| save(item, &mut files))?;
    files.write(PAGE, page::html(&input, &answer, &sections, &warnings))?;
    files.finish()?;
    Ok(printed(&answer, &sections, &input.notes, &warnings))
}

fn save(item: &Item<'_>, files: &mut Files<'_>) -> Result<(), Error> {
    let name = |ending| format!("{}.{ending}", item.stem);
    match &item.content {
        Content::Table(table) => {
            files.write(&name("csv"), table.to_csv())?;
            files.write(&name("md"), Ok(table.to_markdown(&item.caption)))?;
            files.write(&name("tex"), Ok(table.to_latex(&item.caption)))
        }
        Content::Figure(scene, data) => {
            files.write(&name("svg"), Ok(scene.to_svg(&item.title)))?;
            files.write(&name("pdf"), scene.to_pdf())?;
            (data.iter()).try_for_each(|table| files.write(&name("csv"), table.to_csv()))
        }
    }
}

fn printed(
    answer: &Answer,
    sections: &[Section<'_>],
    notes: &[String],
    warnings: &[String],
) -> String {
    let items = sections.iter().flat_map(|section| &section.items);
    let mut parts: Vec<String> = (items.filter(|item| !item.content.is_empty()))
        .filter_map(|item| match &item.content {
            Content::Table(table) if item.stem == SETUP => Some(table.to_text() + "\n"),
            Content::Table(table) if PRINTED.contains(&item.stem.as_str()) => {
                let caption = printable(&item.caption).replace(". ", ".\n");
                Some(format!("{}\n\n{caption}\n", table.to_text()))
            }
            _ => None,
        })
        .collect();
    if parts.is_empty() {
        parts.push("There are no runs yet.\n".to_owned());
    }
    for paragraph in [&answer.sentences[..], answer.caveat.as_slice()] {
        let lines = paragraph.iter().map(|it| format!("{}\n", printable(it)));
        parts.splice(
            ..0,
            Some(String::from_iter(lines)).filter(|it| !it.is_empty()),
        );
    }
    let remarks = [("note", notes), ("warning", warnings)].into_iter();
    let warnings: String = remarks
        .flat_map(|(kind, all)| {
            all.iter()
                .map(move |it| format!("{kind}: {}\n", printable(it)))
        })
        .collect();
    parts.extend(Some(warnings).filter(|text| !text.is_empty()));
    parts.join("\n")
}
