//! State machines, and the shortest tests that fire all their transitions.
//!
//! A machine is read as any other [`NetworkFile`](super::NetworkFile): a state is a vertex, and a
//! transition a required one-way link.

mod dot;
mod graphwalker;
mod report;
mod suite;
mod syntax;

pub use report::SuiteReport;
pub use suite::{Suite, Testing};

use super::Text;
use super::network::{Draft, Extras};
use crate::model::{Decimal, LinkId, Result, Service, Strings, VertexId};

/// What a state machine has beyond its network.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    /// The state in which every test starts, unless the file leaves that open.
    initial: Option<VertexId>,
    transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default)]
struct Transition {
    label: String,
    /// What GraphWalker knows an edge by: its id, and the name of its model.
    id: Option<String>,
    model: Option<String>,
    has_guard: bool,
}

impl Machine {
    /// The label of a transition; empty if it has none.
    ///
    /// # Panics
    ///
    /// If the link is not of this machine.
    pub fn label(&self, transition: LinkId) -> &str {
        &self.transitions[transition.index()].label
    }

    fn add(
        &mut self,
        draft: &mut Draft,
        ends: [VertexId; 2],
        cost: Option<Decimal>,
        transition: Transition,
    ) -> Result<()> {
        self.transitions.push(transition);
        draft.add_link(ends, cost.unwrap_or(1.into()), None, Service::Required)
    }
}

/// Reads the text if it is a state machine, and then gives the name of its format.
pub(super) fn read(text: &Text, draft: &mut Draft) -> Result<Option<&'static str>> {
    type Reader = fn(&Text, &mut Draft) -> Result<Machine>;
    let (format, read): (_, Reader) = if syntax::recognises(text.as_str()) {
        ("Graphviz DOT", dot::read)
    } else if graphwalker::recognises(text) {
        ("GraphWalker", graphwalker::read)
    } else {
        return Ok(None);
    };
    if draft.undirected {
        return Err(text.error("the transitions of a state machine cannot be made undirected"));
    }
    let machine = read(text, draft)?;
    if machine.transitions.is_empty() {
        return Err(text.error("the state machine has no transition"));
    }
    let guarded = machine.transitions.iter().filter(|transition| transition.has_guard).count();
    if guarded > 0 {
        draft.notices.push(format!(
            "guards are not evaluated ({guarded} of the transitions have one), \
             so the system may refuse a step of a test"
        ));
    }
    draft.notices.extend(text.notice());
    let mut labels = Strings::default();
    machine.transitions.iter().for_each(|transition| labels.push(&transition.label));
    draft.extras = Extras::filled(&["label"], labels);
    draft.machine = Some(machine);
    Ok(Some(format))
}
