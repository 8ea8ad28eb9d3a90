//! The report as one page that needs no other file.

use std::io;

use serde::Serialize;

use crate::{
    input::Input,
    sections::{Content, Item, Section},
    table::{Shown, Table},
    text::{some_of, xml},
};

/// `page.js` shows this many rows at a time, and takes the others from JSON. Hundreds of thousands
/// of rows as HTML would stall a browser.
const ROWS_AT_A_TIME: usize = 25;

pub(crate) fn html(
    input: &Input,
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
        runs = input.runs.rows.len(),
        instances = input.runs.instances.len(),
        configs = input.runs.configs.len(),
        files = xml(&some_of(
            input.files.iter().map(|file| file.to_string_lossy())
        )),
    );
    if !warnings.is_empty() {
        out += "<ul class=\"warnings\" aria-label=\"Warnings\">\n";
        let shown = warnings.iter();
        out.extend(shown.map(|it| format!("<li><b>Warning:</b> {}</li>\n", xml(it))));
        out += "</ul>\n";
    }
    for section in sections {
        out += &format!("<section id=\"{0}\">\n<h2>{0}</h2>\n", section.title);
        for item in section.items.iter().filter(|item| !item.content.is_empty()) {
            write_item(&mut out, item)?;
        }
        out += "</section>\n";
    }
    out += &format!(
        "</main>\n<script>\n{}</script>\n</body>\n</html>\n",
        include_str!("page.js")
    );
    Ok(out)
}

fn write_item(out: &mut String, item: &Item<'_>) -> io::Result<()> {
    let (stem, title) = (&item.stem, xml(&item.title));
    let class = match item.content {
        Content::Table(_) => "table",
        Content::Figure(..) => "picture",
    };
    *out += &format!("<figure class=\"{class}\" id=\"{stem}\">\n<h3>{title}</h3>\n");
    match &item.content {
        Content::Table(table) => write_table(out, table)?,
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

fn write_table(out: &mut String, table: &Table<'_>) -> io::Result<()> {
    let columns = table.shown_columns();
    let class = |column: &Shown<'_>| {
        if column.is_numeric {
            " class=\"number\""
        } else {
            ""
        }
    };
    *out +=
        &format!("<div class=\"scroll\"><table data-page-size=\"{ROWS_AT_A_TIME}\">\n<thead><tr>");
    for column in &columns {
        *out += &format!(
            "<th{}><button>{}</button></th>",
            class(column),
            xml(column.heading)
        );
    }
    *out += "</tr></thead>\n<tbody>\n";
    for row in table.rows.iter().take(ROWS_AT_A_TIME) {
        let cells = columns
            .iter()
            .map(|it| format!("<td{}>{}</td>", class(it), xml(&row[it.index].shown())));
        *out += &format!("<tr>{}</tr>\n", String::from_iter(cells));
    }
    *out += "</tbody></table></div>\n";
    write_json(out, &ShownRows(table, &columns))
}

struct ShownRows<'a>(&'a Table<'a>, &'a [Shown<'a>]);

impl Serialize for ShownRows<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(table, columns) = self;
        let rows = table.rows.iter();
        serializer.collect_seq(
            rows.map(|row| Vec::from_iter(columns.iter().map(|it| row[it.index].shown()))),
        )
    }
}

/// Without a `<`, no label can end the script element.
fn write_json(out: &mut String, data: &impl Serialize) -> io::Result<()> {
    *out += "<script type=\"application/json\">";
    *out += &serde_json::to_string(data)?.replace('<', "\\u003c");
    *out += "</script>\n";
    Ok(())
}
