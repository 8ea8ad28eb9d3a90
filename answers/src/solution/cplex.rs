//! CPLEX's XML. Of several solutions, the first is the incumbent.

use super::entry::{Entries, cut_short, malformed, no_solution};
use crate::text::Fault;

const ENTITIES: [(&str, &str); 5] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&amp;", "&"),
];

pub fn entries(text: &str, out: &mut Entries) -> Result<(), Fault> {
    let (text, _) = text.split_once("</CPLEXSolution>").ok_or_else(cut_short)?;
    out.heading.has_end = true;
    let mut line = 1;
    for tag in text.split('<') {
        match tag.split_whitespace().next() {
            Some("header") if attribute(tag, "primalFeasible") == Some("0") => {
                let status = attribute(tag, "solutionStatusString");
                return Err(no_solution(line, status.unwrap_or("infeasible")));
            }
            Some("header") => {
                let objective = attribute(tag, "objectiveValue");
                objective.map_or(Ok(()), |text| out.objective(line, text))?
            }
            Some("variable") => {
                let pair = attribute(tag, "name").zip(attribute(tag, "value"));
                let (name, value) = pair.ok_or_else(|| malformed(line))?;
                out.named(Some(line), &unescaped(name), value)?
            }
            _ => {}
        }
        line += tag.matches('\n').count();
    }
    Ok(())
}

fn attribute<'a>(tag: &'a str, key: &str) -> Option<&'a str> {
    let mut parts = tag.split('"');
    let mut pairs = std::iter::from_fn(|| parts.next().zip(parts.next()));
    let has_key = |(before, _): &(&str, &str)| {
        before
            .trim_end_matches(['=', ' '])
            .split_whitespace()
            .last()
            == Some(key)
    };
    Some(pairs.find(has_key)?.1)
}

fn unescaped(name: &str) -> String {
    let entities = ENTITIES.iter().filter(|_| name.contains('&'));
    entities.fold(name.into(), |name, (from, to)| name.replace(from, to))
}
