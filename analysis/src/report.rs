//! From inputs to the files of a report.

use std::path::Path;

use crate::{
    Error, Options,
    choices::Choices,
    costs::Costs,
    coverage::Coverage,
    disturbance::hopeful_costs,
    files::Files,
    input::{self, Input},
    logs::Logs,
    opening::Opening,
    page, perprof,
    sections::{self, Content, Item, Section},
    study::Study,
    text::printable,
    warning::merged,
    warnings,
};

const PAGE: &str = "report.html";
const NUMBERS: &str = "numbers.tex";
const SETUP: &str = "tables/setup";

/// Writes the report of a run directory into it, with the choices of its study's `[report]`. If
/// those do not fit its rows, it takes the default [`Options`] and says so.
pub fn write_report(run_dir: &Path) -> Result<String, Error> {
    let by_default = || report(&[run_dir], run_dir, &Options::default());
    let chosen = Choices::kept_in(run_dir).transpose().map(|choices| {
        let choices = choices?;
        report(&[run_dir], &choices.out(run_dir), &choices.options)
    });
    match chosen {
        Some(Ok(text)) => Ok(text),
        Some(Err(error)) => Ok(format!(
            "{}warning: the study's [report] is not used: {}\n",
            by_default()?,
            printable(&error.to_string())
        )),
        None => by_default(),
    }
}

/// Reads run directories and files of results, and writes `report.html` and a file for each of its
/// tables and figures into `out`. Nothing is written unless every input can be read.
///
/// Returns the answer, the set-up, the main tables and the warnings, as text that ends with a newline.
pub fn report(inputs: &[impl AsRef<Path>], out: &Path, options: &Options) -> Result<String, Error> {
    let inputs: Vec<&Path> = inputs.iter().map(AsRef::as_ref).collect();
    let (text, ()) = report_with(&inputs, out, options, |study, disputed| {
        Ok((Opening::new(study, disputed), None, ()))
    })?;
    Ok(text)
}

/// An opening, a section that takes the place of the printed tables, and a verdict.
pub(crate) type Front<'a, T> = (Opening, Option<Section<'a>>, T);

/// `front` gets the number of instances whose rows cannot all be right.
pub(crate) fn report_with<T>(
    inputs: &[&Path],
    out: &Path,
    options: &Options,
    front: impl for<'a> FnOnce(&Study<'a, '_>, usize) -> Result<Front<'a, T>, Error>,
) -> Result<(String, T), Error> {
    let mut input = input::read(inputs, options)?;
    let runs = &input.runs;
    let (costs, hopeful) = (
        Costs::new(runs, runs.metric.clone()),
        hopeful_costs(runs, &runs.metric),
    );
    let findings = warnings::find(runs, &costs);
    input.warnings.extend(findings.warnings);
    let study = Study {
        runs,
        costs: &costs,
        hopeful: hopeful.as_ref(),
        coverage: &Coverage::new(runs),
        options,
    };
    let (opening, first, verdict) = front(&study, findings.disputed)?;
    let mut sections = sections::all(&input, &study, &Logs::new(runs, out)).map_err(|cause| {
        let file = out.join(PAGE);
        Error::Write { file, cause }
    })?;
    if let Some(first) = first {
        for section in sections.iter_mut().filter(|it| it.title != "Failures") {
            section.is_folded = true;
            section
                .items
                .iter_mut()
                .for_each(|it| it.is_printed = false);
        }
        sections.insert(0, first);
    }
    let warnings = merged(&input.warnings);
    let items = || sections.iter().flat_map(|section| &section.items);
    let mut others = perprof::files(runs, &costs);
    others.push((NUMBERS.to_owned(), opening.numbers.to_latex()));

    let mut files = Files::new(out, &input.files);
    let names = items().flat_map(Item::file_names);
    files.check(names.chain(others.iter().map(|(name, _)| name.clone())))?;
    for (name, text) in others {
        files.write(&name, Ok(text))?;
    }
    items().try_for_each(|item| save(item, &mut files))?;
    files.write(PAGE, page::html(&input, &opening, &sections, &warnings))?;
    files.finish()?;
    Ok((printed(&opening, &sections, &input, &warnings), verdict))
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
    opening: &Opening,
    sections: &[Section<'_>],
    input: &Input,
    warnings: &[String],
) -> String {
    let sentences = opening
        .sentences
        .iter()
        .map(|(_, it)| format!("{}\n", printable(it)));
    let mut parts = vec![String::from_iter(sentences)];
    let items = sections.iter().flat_map(|section| &section.items);
    let mut tables = Vec::from_iter(items.filter(|it| it.is_printed && !it.content.is_empty()));
    tables.sort_by_key(|item| item.stem != SETUP);
    parts.extend(tables.into_iter().filter_map(|item| match &item.content {
        Content::Table(table) if item.stem == SETUP => Some(table.to_text() + "\n"),
        Content::Table(table) => {
            let caption = printable(&item.caption).replace(". ", ".\n");
            Some(format!("{}\n\n{caption}\n", table.to_text()))
        }
        Content::Figure(..) => None,
    }));
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        parts.push("There are no runs yet.\n".to_owned());
    }
    let remarks = [("note", &input.notes[..]), ("warning", warnings)].into_iter();
    let warnings: String = remarks
        .flat_map(|(kind, all)| {
            all.iter()
                .map(move |it| format!("{kind}: {}\n", printable(it)))
        })
        .collect();
    parts.extend(Some(warnings).filter(|text| !text.is_empty()));
    parts.join("\n")
}
