//! The figures that say how hard a network is, found without a search.

use super::tasks::Scope;
use crate::graph::UnionFind;
use crate::model::{Cost, Network, Request, Result};

/// The size and shape of a network.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// How many links are two-way.
    pub two_way_links: usize,
    /// How many links are required.
    pub required_links: usize,
    /// The least that serving them costs, without any travel in between.
    pub required_cost: Cost,
    /// The strong components of the whole network.
    pub strong_components: usize,
    /// The connected components that the required links form: Sorge's parameter `c`.
    pub required_components: usize,
    /// The sum of the positive balances that the required one-way links leave at their ends:
    /// Sorge's parameter `b`.
    pub imbalance: usize,
    /// The vertices at which an odd number of required links end.
    pub odd_vertices: usize,
    /// How many required links lie outside the part that the best closed route serves.
    pub left_out: usize,
}

/// Describes a network, in linear time.
///
/// ```
/// use eulerize::formats::{NetworkFile, Text};
///
/// let text = Text::open("examples/village.csv")?;
/// let network = NetworkFile::read(&text, &Default::default())?.network;
/// assert_eq!(eulerize::survey(&network)?.left_out, 0);
/// # Ok::<(), eulerize::Error>(())
/// ```
///
/// # Errors
///
/// If a link has an unknown end or a negative cost, or the costs are too large to add up.
pub fn survey(network: &Network) -> Result<Survey> {
    network.validate()?;
    let (links, vertex_count) = (network.links(), network.vertex_count());
    let required = || links.iter().filter(|link| link.is_required());
    let mut sets = UnionFind::new(vertex_count);
    let (mut degree, mut balance) = (vec![0_usize; vertex_count], vec![0_isize; vertex_count]);
    for link in required() {
        sets.union(link.from.0, link.to.0);
        for (end, sign) in [(link.from, -1), (link.to, 1)] {
            degree[end.index()] += 1 + usize::from(link.needs_both_sides(false));
            balance[end.index()] += if link.reverse_cost.is_none() { sign } else { 0 };
        }
    }
    let scope = Scope::new(network, &Request::default()).expect("a closed route may be empty");
    Ok(Survey {
        two_way_links: links.iter().filter(|link| link.reverse_cost.is_some()).count(),
        required_links: required().count(),
        required_cost: network.required_links().map(|id| network.least_service(id, false)).sum(),
        strong_components: scope.components.count(),
        required_components: sets.labels(|vertex| degree[vertex as usize] > 0).1,
        imbalance: balance.iter().map(|balance| balance.max(&0).unsigned_abs()).sum(),
        odd_vertices: degree.iter().filter(|&degree| degree % 2 == 1).count(),
        left_out: scope.left_out.len(),
    })
}
