//! Sets of a few tasks.

use crate::route::fleet::instance::Instance;

/// A set of tasks, one bit for each.
pub type Subset = usize;

/// The tasks of a subset.
pub fn members(instance: &Instance, subset: Subset) -> impl Iterator<Item = usize> {
    (0..instance.tasks.len()).filter(move |task| subset >> task & 1 == 1)
}

/// The parts of a subset that have its first task.
pub fn first_parts(subset: Subset) -> impl Iterator<Item = Subset> {
    let first = subset & subset.wrapping_neg();
    let others = subset ^ first;
    let next = move |&part: &Subset| part.checked_sub(1).map(|part| part & others);
    std::iter::successors((subset > 0).then_some(others), next).map(move |part| part | first)
}
