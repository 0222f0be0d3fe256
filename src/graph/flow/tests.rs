use super::*;

/// Conservation and complementary slackness, which together prove a flow cheapest.
fn assert_cheapest(flow: &Flow, arcs: &[Arc], capacity: &[u32], supply: &[i64]) {
    let (mut left, mut cost) = (supply.to_vec(), 0);
    for (index, arc) in arcs.iter().enumerate() {
        let amount = flow.on(index as u32);
        let slack = arc.cost + flow.potential(arc.tail) - flow.potential(arc.head);
        assert!(amount <= capacity[index]);
        assert!(amount == capacity[index] || slack >= 0, "arc {index} is a missed shortcut");
        assert!(amount == 0 || slack <= 0, "arc {index} is a detour");
        left[arc.tail as usize] -= i64::from(amount);
        left[arc.head as usize] += i64::from(amount);
        cost += i128::from(amount) * i128::from(arc.cost);
    }
    assert!(left.iter().all(|&units| units == 0));
    assert_eq!(flow.cost(), cost);
}

/// Whether some set of vertices supplies more than can leave it.
fn is_overloaded(arcs: &[Arc], capacity: &[u32], supply: &[i64]) -> bool {
    (0..1_u32 << supply.len()).any(|set| {
        let inside = |vertex: u32| set >> vertex & 1 == 1;
        let exits = arcs.iter().zip(capacity).filter(|(a, _)| inside(a.tail) && !inside(a.head));
        let supplied = (0..).zip(supply).filter(|&(v, _)| inside(v)).map(|(_, units)| units);
        supplied.sum::<i64>() > exits.map(|(_, &room)| i64::from(room)).sum()
    })
}

#[test]
fn every_change_and_rollback_leaves_a_certified_flow() {
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let n = rng.u32(2..9);
        let mut arc = |_| Arc { tail: rng.u32(..n), head: rng.u32(..n), cost: rng.i64(0..6) };
        let arcs: Vec<_> = (0..4 * n).map(&mut arc).collect();
        let capacity: Vec<_> = arcs.iter().map(|_| [1, 2, u32::MAX][rng.usize(..3)]).collect();
        let mut flow = Flow::with_capacities(n as usize, &arcs, |arc| capacity[arc]);
        let mut supply = vec![0; n as usize];
        for _ in 0..10 {
            let (checkpoint, before) = (flow.checkpoint(), supply.clone());
            for _ in 0..2 {
                let units = rng.i64(1..4);
                for (vertex, units) in [(rng.u32(..n), units), (rng.u32(..n), -units)] {
                    flow.supply(vertex, units);
                    supply[vertex as usize] += units;
                }
            }
            let routed = flow.route();
            assert_ne!(routed, is_overloaded(&arcs, &capacity, &supply), "seed {seed}");
            if !routed || rng.bool() {
                flow.rollback(checkpoint);
                supply = before;
            }
            assert_cheapest(&flow, &arcs, &capacity, &supply);
        }
    }
}
