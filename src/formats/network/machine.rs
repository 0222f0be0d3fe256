//! The labels and the initial state of a state machine.

use crate::model::{LinkId, VertexId};

/// What a state machine has beyond its network.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    /// The state in which every test starts, unless the file leaves that open.
    pub(crate) initial: Option<VertexId>,
    /// Whether that is only the first state of a file that marks none.
    pub(crate) is_initial_guessed: bool,
    pub(crate) transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default)]
pub struct Transition {
    pub label: String,
    /// What GraphWalker knows an edge by: its id, and the name of its model.
    pub id: Option<String>,
    pub model: Option<String>,
    pub has_guard: bool,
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
}
