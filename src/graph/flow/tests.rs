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
fn a_flow_with_many_far_sources_is_certified_and_can_be_undone() {
    for seed in 0..6 {
        let (side, mut rng) = (40, fastrand::Rng::with_seed(seed));
        let across = (0..side * side).filter(|v| v % side > 0).map(|v| (v - 1, v));
        let streets = across.chain((side..side * side).map(|v| (v - side, v)));
        let ends = streets.flat_map(|(u, v)| [(u, v), (v, u)]);
        let most = 10_i64.pow(seed as u32 + 1);
        let arcs: Vec<_> =
            ends.map(|(tail, head)| Arc { tail, head, cost: rng.i64(0..most) }).collect();
        let capacity: Vec<_> = arcs.iter().map(|_| rng.u32(6..12)).collect();
        let mut supply = vec![0; (side * side) as usize];
        for _ in 0..200 {
            supply[rng.u32(..side * side / 2) as usize] += 1;
            supply[rng.u32(side * side / 4..side * side) as usize] -= 1;
        }
        let mut flow = Flow::with_capacities(supply.len(), &arcs, |arc| capacity[arc]);
        let checkpoint = flow.checkpoint();
        (0..).zip(&supply).for_each(|(vertex, &units)| flow.supply(vertex, units));
        assert!(flow.route());
        assert_cheapest(&flow, &arcs, &capacity, &supply);
        flow.rollback(checkpoint);
        assert_cheapest(&flow, &arcs, &capacity, &vec![0; supply.len()]);
    }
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
