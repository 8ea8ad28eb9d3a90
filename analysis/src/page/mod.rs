//! The report as one page that needs no other file.

use std::{borrow::Cow, io};

use serde::Serialize;

use crate::{
    answer::Answer,
    input::Input,
    sections::{Content, Item, Section},
    table::{Heading, Shown},
    text::{counted, some_of, xml},
};

/// `page.js` shows this many rows at a time, and takes the others from JSON. Hundreds of thousands
/// of rows as HTML would stall a browser.
const ROWS_AT_A_TIME: usize = 25;

pub(crate) fn html(
    input: &Input,
    answer: &Answer,
    sections: &[Section<'_>],
    warnings: &[String],
) -> io::Result<String> {
    let has_content =
        |section: &&Section<'_>| section.items.iter().any(|it| !it.content.is_empty());
    let sections = sections.iter().filter(has_content);
    let links = (sections.clone()).map(|it| format!("<a href=\"#{0}\">{0}</a>", it.title));
    let mut out = format!(
        include_str!("head.html"),
        style = include_str!("page.css"),
        links = String::from_iter(links),
        answer = opening(answer),
        runs = counted(input.runs.rows.len(), "run"),
        instances = counted(input.runs.instances.len(), "instance"),
        configs = counted(input.runs.configs.len(), "config"),
        files = xml(&some_of(
            input.files.iter().map(|file| file.to_string_lossy())
        )),
    );
    let mut remarks = list("notes", "Note", &input.notes) + &list("warnings", "Warning", warnings);
    for section in sections {
        out += &format!("<section id=\"{0}\">\n<h2>{0}</h2>\n", section.title);
        for item in section.items.iter().filter(|item| !item.content.is_empty()) {
            write_item(&mut out, item)?;
        }
        out += "</section>\n";
        // They follow the first section, which is the set-up.
        out += &std::mem::take(&mut remarks);
    }
    out += &format!(
        "</main>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.js")
    );
    Ok(out)
}

fn opening(answer: &Answer) -> String {
    let caveat = answer
        .caveat
        .iter()
        .map(|it| format!("<p class=\"warnings\">{}</p>\n", xml(it)));
    let sentences = answer.sentences.iter();
    let sentences = sentences.map(|it| format!("<p class=\"answer\">{}</p>\n", xml(it)));
    caveat.chain(sentences).collect()
}

fn list(class: &str, label: &str, texts: &[String]) -> String {
    let items = texts
        .iter()
        .map(|it| format!("<li><b>{label}:</b> {}</li>\n", xml(it)));
    match String::from_iter(items).as_str() {
        "" => String::new(),
        items => format!("<ul class=\"{class}\" aria-label=\"{label}s\">\n{items}</ul>\n"),
    }
}

fn write_item(out: &mut String, item: &Item<'_>) -> io::Result<()> {
    let (stem, title) = (&item.stem, xml(&item.title));
    let class = match item.content {
        Content::Table(_) => "table",
        Content::Figure(..) => "picture",
    };
    *out += &format!("<figure class=\"{class}\" id=\"{stem}\">\n<h3>{title}</h3>\n");
    match &item.content {
        Content::Table(table) => write_table(out, table.shown())?,
        Content::Figure(scene, _) => {
            *out += &scene.to_inline_svg(&item.title);
            scene
                .hover
                .iter()
                .try_for_each(|hover| write_json(out, hover))?;
        }
    }
    let links = item
        .content
        .endings()
        .iter()
        .map(|it| format!(" <a href=\"{stem}.{it}\">{it}</a>"));
    let (caption, links) = (xml(&item.caption), String::from_iter(links));
    *out += &format!("<figcaption>{caption}{links}</figcaption>\n</figure>\n");
    Ok(())
}

fn write_table(out: &mut String, table: &Shown) -> io::Result<()> {
    let class = |column: &Heading| match (column.is_numeric, column.is_fixed_width) {
        (true, _) => " class=\"number\"",
        (_, true) => " class=\"fixed-width\"",
        _ => "",
    };
    *out += &format!("<div class=\"scroll\"><table data-page-size=\"{ROWS_AT_A_TIME}\">\n<thead>");
    let groups = table
        .groups(&table.all_columns())
        .into_iter()
        .map(|(group, span)| {
            let tag = if group.is_empty() { "td" } else { "th" };
            format!("<{tag} colspan=\"{}\">{}</{tag}>", span.len(), xml(group))
        });
    match String::from_iter(groups).as_str() {
        "" => *out += "<tr>",
        groups => *out += &format!("<tr class=\"groups\">{groups}</tr><tr>"),
    }
    for column in &table.columns {
        let (class, text) = (class(column), xml(&column.text));
        *out += &format!("<th{class}><button>{text}</button></th>");
    }
    *out += "</tr></thead>\n<tbody>\n";
    for row in 0..table.row_count.min(ROWS_AT_A_TIME) {
        let cells = table.row(row).map(|(column, cell)| {
            let [start, end] = if cell.is_bold {
                ["<b>", "</b>"]
            } else {
                [""; 2]
            };
            format!("<td{}>{start}{}{end}</td>", class(column), xml(cell.text))
        });
        *out += &format!("<tr>{}</tr>\n", String::from_iter(cells));
    }
    *out += "</tbody></table></div>\n";
    write_json(out, &Rows(table))
}

/// A `*` before a number asks for bold.
struct Rows<'a>(&'a Shown);

impl Serialize for Rows<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |row| {
            Vec::from_iter(self.0.row(row).map(|(_, cell)| match cell.is_bold {
                true => Cow::from(format!("*{}", cell.text)),
                false => cell.text.into(),
            }))
        };
        serializer.collect_seq((0..self.0.row_count).map(row))
    }
}

/// Without a `<`, no label can end the script element.
fn write_json(out: &mut String, data: &impl Serialize) -> io::Result<()> {
    *out += "<script type=\"application/json\">";
    *out += &serde_json::to_string(data)?.replace('<', "\\u003c");
    *out += "</script>\n";
    Ok(())
}
