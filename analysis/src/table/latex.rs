//! A table as LaTeX, which needs only `booktabs` and `longtable`.

use super::{
    Table,
    latex_layout::{Part, parts, wrapped},
    shown::{Shown, ShownCell},
};
use crate::text::latex;

/// A longer `tabular` would run off its page, with a caption.
const MOST_LINES_ON_A_PAGE: usize = 42;
/// The rules around a table's head, and the gap before the next part, in lines.
const LINES_OF_RULES: usize = 2;

impl Table<'_> {
    /// A bare table to `\input`, with its caption as a comment.
    pub fn to_latex(&self, caption: &str) -> String {
        let shown = self.shown();
        let parts = parts(shown);
        let typeset = Vec::from_iter(parts.iter().map(|part| Typeset::new(shown, part)));
        let is_long = typeset.iter().map(|it| it.lines).sum::<usize>() > MOST_LINES_ON_A_PAGE;
        let (environment, packages, start, head_end) = match is_long {
            false => ("tabular", "booktabs", "\\noindent", ""),
            true => ("longtable", "booktabs,longtable", "", "\\endhead\n"),
        };
        let mut out = format!(
            "% {}\n% Needs \\usepackage{{{packages}}}.\n",
            latex(caption)
        );
        for (index, (part, text)) in parts.iter().zip(typeset).enumerate() {
            if index > 0 {
                out += "\\par\\medskip\n";
            }
            let alignments = String::from_iter(part.columns.iter().map(|&it| alignment(shown, it)));
            out += &format!(
                "{{{}\\frenchspacing\\setlength{{\\tabcolsep}}{{{}pt}}%\n\
                 {start}\\begin{{{environment}}}{{@{{}}{alignments}@{{}}}}\n\\toprule\n{}\\midrule\n{head_end}",
                part.style.size, part.style.padding, text.head,
            );
            out += &text.body;
            out += &format!("\\bottomrule\n\\end{{{environment}}}}}\n");
        }
        out
    }
}

fn alignment(shown: &Shown, column: usize) -> char {
    if shown.columns[column].is_numeric {
        'r'
    } else {
        'l'
    }
}

struct Typeset {
    head: String,
    body: String,
    lines: usize,
}

impl Typeset {
    fn new(shown: &Shown, part: &Part) -> Self {
        let (mut head, mut body) = (String::new(), String::new());
        let mut lines = LINES_OF_RULES + write_groups(&mut head, shown, part);
        lines += write_row(&mut head, part, |out, column, room| {
            write_text(
                out,
                &shown.columns[column].text,
                room,
                ['b', alignment(shown, column)],
            )
        });
        for row in 0..shown.row_count {
            lines += write_row(&mut body, part, |out, column, room| {
                match shown.cell(row, column) {
                    ShownCell { text: "", .. } => out.push_str("--"),
                    cell if shown.columns[column].is_numeric && !cell.is_word() => {
                        write_number(out, cell)
                    }
                    cell => return write_text(out, cell.text, room, ['t', 'l']),
                }
                1
            });
        }
        Self { head, body, lines }
    }
}

/// Like the other writers here, it returns the number of lines that it takes.
fn write_groups(out: &mut String, shown: &Shown, part: &Part) -> usize {
    let (mut rules, mut lines) = (String::new(), 0);
    for (group, span) in shown.groups(&part.columns) {
        if span.start > 0 {
            *out += " & ";
        }
        if group.is_empty() {
            *out += &" & ".repeat(span.len() - 1);
            continue;
        }
        let (edge, trim) = if span.end == part.columns.len() {
            ("@{}", "l")
        } else {
            ("", "lr")
        };
        *out += &format!("\\multicolumn{{{}}}{{c{edge}}}{{", span.len());
        let room = part.style.span(&part.widths[span.clone()]);
        lines = lines.max(write_text(out, group, room, ['b', 'c']));
        *out += "}";
        rules += &format!("\\cmidrule({trim}){{{}-{}}}", span.start + 1, span.end);
    }
    if lines > 0 {
        *out += &format!(" \\\\\n{rules}\n");
    }
    lines
}

fn write_row(
    out: &mut String,
    part: &Part,
    write: impl Fn(&mut String, usize, f64) -> usize,
) -> usize {
    let mut lines = 1;
    for (at, (&column, &room)) in part.columns.iter().zip(&part.widths).enumerate() {
        if at > 0 {
            *out += " & ";
        }
        lines = lines.max(write(out, column, room));
    }
    *out += " \\\\\n";
    lines
}

/// `level` says which line stands level with the other cells.
fn write_text(out: &mut String, text: &str, room: f64, [level, alignment]: [char; 2]) -> usize {
    let lines = wrapped(text, room);
    *out += &match lines[..] {
        [line] => latex(line),
        _ => format!(
            "\\begin{{tabular}}[{level}]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}",
            Vec::from_iter(lines.iter().map(|it| latex(it))).join("\\\\ ")
        )
        .into(),
    };
    lines.len()
}

fn write_number(out: &mut String, cell: ShownCell<'_>) {
    if cell.is_bold {
        *out += "\\textbf{";
    }
    let mut rest = cell.text.chars().peekable();
    while let Some(character) = rest.next() {
        match character {
            '≥' | '≤' => {
                *out += if character == '≥' {
                    r"$\ge$\,"
                } else {
                    r"$\le$\,"
                };
                rest.next_if_eq(&' ');
            }
            '-' | '<' => out.extend(['$', character, '$']),
            'e' => {
                *out += r"$\cdot$10$^{";
                out.extend(std::iter::from_fn(|| {
                    rest.next_if(|&c| c == '-' || c.is_ascii_digit())
                }));
                *out += "}$";
            }
            _ => out.push(character),
        }
    }
    if cell.is_bold {
        out.push('}');
    }
}
