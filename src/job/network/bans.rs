//! Bans that a user gives by the names of vertices.

use rustc_hash::FxHashMap;

use crate::formats::quote;
use crate::model::{Error, Heading, Network, Result};

/// Parallel links multiply the ways to make one walk, and each is a ban of its own.
const MAX_BANS_A_WALK: usize = 1000;

/// Bans each walk, on whichever of parallel links it is made.
pub fn ban_walks(network: &mut Network, walks: &[Vec<String>]) -> Result<()> {
    if walks.is_empty() {
        return Ok(());
    }
    let mut between = FxHashMap::<_, Vec<Heading>>::default();
    for heading in network.headings() {
        between.entry(network.ends(heading)).or_default().push(heading);
    }
    for walk in walks {
        let refuse = |why| Error::Invalid(format!("the ban {} {why}", quote(&walk.join(" > "))));
        if walk.len() < 3 {
            return Err(refuse("needs three or more vertices: from, via and to".into()));
        }
        let mut bans = vec![Vec::new()];
        for pair in walk.windows(2) {
            let ends = network.find(&pair[0]).zip(network.find(&pair[1]));
            let moves = ends.and_then(|(from, to)| between.get(&[from, to])).ok_or_else(|| {
                refuse(format!("has no link from {} to {}", quote(&pair[0]), quote(&pair[1])))
            })?;
            if bans.len() * moves.len() > MAX_BANS_A_WALK {
                return Err(refuse(format!("can be made in over {MAX_BANS_A_WALK} ways")));
            }
            let longer =
                bans.iter().flat_map(|ban| moves.iter().map(|&m| [ban, &[m][..]].concat()));
            bans = longer.collect();
        }
        bans.into_iter().for_each(|ban| network.ban(ban));
    }
    Ok(())
}
