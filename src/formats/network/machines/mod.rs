//! The files of state machines. A state is a vertex, and a transition a required one-way link.

mod dot;
mod graphwalker;

use super::{Extras, NetworkBuilder};
use crate::formats::Text;
use crate::model::{Result, Strings};

/// Reads the texts if they are a state machine, and then gives the name of its format. Only
/// GraphWalker's models may be in several.
pub(super) fn read(texts: &[&Text], builder: &mut NetworkBuilder) -> Result<Option<&'static str>> {
    let text = texts[0];
    let (format, machine) = match texts.iter().find(|text| !graphwalker::recognises(text)) {
        None => ("GraphWalker", graphwalker::read(texts, builder)?),
        Some(other) if texts.len() > 1 => {
            return Err(other.error("only GraphWalker's models can be given as several files"));
        }
        Some(_) if dot::recognises(text) => ("Graphviz DOT", dot::read(text, builder)?),
        Some(_) => return Ok(None),
    };
    if builder.undirected {
        return Err(text.error("the transitions of a state machine cannot be made undirected"));
    }
    if machine.transitions.is_empty() {
        return Err(text.error("the state machine has no transition"));
    }
    let guarded = machine.transitions.iter().filter(|transition| transition.has_guard).count();
    if guarded > 0 {
        builder.notices.push(format!(
            "guards are not evaluated ({guarded} of the transitions have one), \
             so the system may refuse a step of a test"
        ));
    }
    builder.notices.extend(texts.iter().filter_map(|text| text.notice()));
    let mut labels = Strings::default();
    machine.transitions.iter().for_each(|transition| labels.push(&transition.label));
    builder.extras = Extras::filled(&["label"], labels);
    builder.machine = Some(machine);
    Ok(Some(format))
}
