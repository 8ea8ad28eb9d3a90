//! The report as one page that needs no other file.

use std::{borrow::Cow, io};

use serde::Serialize;

use crate::{
    input::Input,
    opening::{Opening, Weight},
    sections::{Content, Item, Section},
    table::{Heading, Shown},
    text::{counted, some_of, xml},
};

/// `page.js` shows this many rows at a time, and takes the others from JSON. Hundreds of thousands
/// of rows as HTML would stall a browser.
const ROWS_AT_A_TIME: usize = 25;

pub(crate) fn html(
    input: &Input,
    opening: &Opening,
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
        answer = paragraphs(opening),
        runs = counted(input.runs.rows.len(), "run"),
        instances = counted(input.runs.instances.len(), "instance"),
        configs = counted(input.runs.configs.len(), "config"),
        files = xml(&some_of(
            input.files.iter().map(|file| file.to_string_lossy())
        )),
    );
    out += &(list("notes", "Note", &input.notes) + &list("warnings", "Warning", warnings));
    for section in sections {
        let (title, state) = (section.title, if section.is_folded { "" } else { " open" });
        out += &format!(
            "<details id=\"{title}\"{state}>\n<summary><h2>{title}</h2></summary>\n<section>\n"
        );
        for item in section.items.iter().filter(|item| !item.content.is_empty()) {
            write_item(&mut out, item)?;
        }
        out += "</section>\n</details>\n";
    }
    out += &format!(
        "</main>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.js")
    );
    Ok(out)
}

fn paragraphs(opening: &Opening) -> String {
    let paragraph = |(weight, text): &(Weight, String)| {
        let class = match weight {
            Weight::Alarm => "answer warnings",
            Weight::Answer => "answer",
            Weight::Remark => "remark",
        };
        format!("<p class=\"{class}\">{}</p>\n", xml(text))
    };
    opening.sentences.iter().map(paragraph).collect()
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
    if let Some((heading, _)) = &table.links {
        *out += &format!("<th class=\"link\"><button>{}</button></th>", xml(heading));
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
        let link = table
            .links
            .iter()
            .map(|(heading, paths)| match &*paths[row] {
                "" => "<td></td>".to_owned(),
                path => format!(
                    "<td><a href=\"{}\">{}</a></td>",
                    address(path),
                    xml(heading)
                ),
            });
        *out += &format!("<tr>{}</tr>\n", String::from_iter(cells.chain(link)));
    }
    *out += "</tbody></table></div>\n";
    write_json(out, &Rows(table))
}

/// A relative path as a link, in which nothing can be read as a scheme, a query or markup.
fn address(path: &str) -> String {
    let encoded = path.bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    });
    encoded.collect()
}

/// A `*` before a number asks for bold.
struct Rows<'a>(&'a Shown);

impl Serialize for Rows<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |row: usize| {
            let cells = self.0.row(row).map(|(_, cell)| match cell.is_bold {
                true => Cow::from(format!("*{}", cell.text)),
                false => cell.text.into(),
            });
            let link = self
                .0
                .links
                .iter()
                .map(|(_, paths)| Cow::from(&*paths[row]));
            Vec::from_iter(cells.chain(link))
        };
        serializer.collect_seq((0..self.0.row_count).map(row))
    }
}

/// Without a `<`, no label can end the script element.
fn write_json(out: &mut String, data: &impl Serialize) -> io::Result<()> {
    *out += "<script type=\"application/json\">";
    let json = serde_json::to_string(data)?;
    let mut pieces = json.split('<');
    out.extend(
        pieces
            .next()
            .into_iter()
            .chain(pieces.flat_map(|it| ["\\u003c", it])),
    );
    *out += "</script>\n";
    Ok(())
}
