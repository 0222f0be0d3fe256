//! The files of state machines. A state is a vertex, and a transition a required one-way link.

mod dot;
mod graphwalker;
mod syntax;

use super::{Extras, Machine, NetworkBuilder};
use crate::formats::Text;
use crate::model::{Result, Strings};

/// Reads the text if it is a state machine, and then gives the name of its format.
pub(super) fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<Option<&'static str>> {
    type Reader = fn(&Text, &mut NetworkBuilder) -> Result<Machine>;
    let (format, read): (_, Reader) = if syntax::recognises(text.as_str()) {
        ("Graphviz DOT", dot::read)
    } else if graphwalker::recognises(text) {
        ("GraphWalker", graphwalker::read)
    } else {
        return Ok(None);
    };
    if builder.undirected {
        return Err(text.error("the transitions of a state machine cannot be made undirected"));
    }
    let machine = read(text, builder)?;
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
    builder.notices.extend(text.notice());
    let mut labels = Strings::default();
    machine.transitions.iter().for_each(|transition| labels.push(&transition.label));
    builder.extras = Extras::filled(&["label"], labels);
    builder.machine = Some(machine);
    Ok(Some(format))
}
