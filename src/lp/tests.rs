use std::cell::Cell;

use fastrand::Rng;

use super::*;

/// Covers the edges of a triangle by vertices that cost 2, 3 and 4.
fn triangle_cover() -> Lp {
    let (mut lp, mut columns, mut rows) = (Lp::new(), Batch::default(), Batch::default());
    (0..3).for_each(|_| columns.push(0.0, f64::INFINITY, []));
    lp.add_columns(&columns, &[2.0, 3.0, 4.0]);
    (0..3).for_each(|v| rows.push(1.0, f64::INFINITY, [(v, 1.0), ((v + 1) % 3, 1.0)]));
    rows.push(f64::NEG_INFINITY, f64::INFINITY, [(0, 1.0)]);
    lp.add_rows(&rows);
    assert_eq!(lp.solve(Simplex::Dual, f64::INFINITY, &|| false), Outcome::Optimal);
    lp
}

#[test]
fn values_and_duals_are_those_worked_out_by_hand() {
    let lp = triangle_cover();
    let LpSolution { objective, values, duals, .. } = lp.solution();
    let found = values.iter().chain(duals).chain([objective]);
    for (found, right) in found.zip([0.5, 0.5, 0.5, 0.5, 2.5, 1.5, 0.0, 4.5]) {
        assert!((found - right).abs() < 1e-9, "{:?}", lp.solution());
    }
}

#[test]
fn probes_find_both_branches_and_leave_the_lp_as_it_was() {
    let mut lp = triangle_cover();
    let basis = lp.basis();
    let down = Probe { row: 3, lower: f64::NEG_INFINITY, upper: 0.0 };
    let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
    let impossible = Probe { upper: -1.0, ..down };
    let found = lp.probe(&[down, impossible, up], 10, 100.0, &|| false);
    assert_eq!(found.iter().map(|value| value.round()).collect::<Vec<_>>(), [7.0, 100.0, 5.0]);
    assert_eq!(lp.basis(), basis);
}

#[test]
#[should_panic(expected = "a fault in the question")]
fn a_panic_in_the_question_whether_to_stop_passes_round_clp() {
    let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
    triangle_cover().probe(&[up], 10, 100.0, &|| panic!("a fault in the question"));
}

#[test]
#[cfg(target_os = "linux")]
fn probes_leave_no_memory_behind() {
    let resident_kilobytes = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find(|line| line.starts_with("VmRSS")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<i64>().unwrap()
    };
    let (mut lp, mut rows) = (triangle_cover(), Batch::default());
    (0..40_000).for_each(|_| rows.push(0.0, f64::INFINITY, [(0, 1.0)]));
    lp.add_rows(&rows);
    assert_eq!(lp.solve(Simplex::Dual, f64::INFINITY, &|| false), Outcome::Optimal);
    let before = resident_kilobytes();
    let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
    let found = lp.probe(&[up; 500], 10, 100.0, &|| false);
    assert!(found.iter().all(|value| value.round() == 5.0));
    // One weight for each row and probe would come to 160 MB.
    assert!(resident_kilobytes() - before < 100_000);
}

/// A small LP whose rows are nearly dependent, and whose numbers span many orders of magnitude.
fn ill_conditioned(rng: &mut Rng) -> Lp {
    let (mut lp, mut columns, mut rows) = (Lp::new(), Batch::default(), Batch::default());
    let number = |rng: &mut Rng, powers| f64::from(rng.i32(-4..9)) * 10_f64.powi(rng.i32(powers));
    let costs: Vec<_> = (0..rng.usize(5..25)).map(|_| number(rng, 0..18)).collect();
    costs
        .iter()
        .for_each(|_| columns.push(0.0, if rng.u8(..4) > 0 { f64::INFINITY } else { 1.0 }, []));
    lp.add_columns(&columns, &costs);
    let mut matrix: Vec<Vec<f64>> = Vec::new();
    for count in 0..rng.usize(5..25) {
        let row: Vec<_> = if count > 1 && rng.bool() {
            let (a, b, scale) = (rng.usize(..count), rng.usize(..count), number(rng, 0..6));
            matrix[a].iter().zip(&matrix[b]).map(|(a, b)| scale * a - b).collect()
        } else {
            costs.iter().map(|_| if rng.u8(..3) == 0 { number(rng, -5..9) } else { 0.0 }).collect()
        };
        let bound = f64::from(rng.i32(-2..3));
        let ranges = [(bound, f64::INFINITY), (bound, bound), (f64::NEG_INFINITY, bound)];
        let (lower, upper) = ranges[rng.usize(..3)];
        let entries =
            (0..).zip(row.clone()).filter(|(_, entry)| (1e-9..1e19).contains(&entry.abs()));
        rows.push(lower, upper, entries);
        matrix.push(row);
    }
    lp.add_rows(&rows);
    lp
}

/// Without the guards of the shim, Clp corrupts its memory on the seeds that are listed.
#[test]
fn numerical_trouble_does_not_end_the_process() {
    let mut failures = 0;
    for seed in (0..100).chain([233, 1144, 1698, 1814, 1909, 2059]) {
        let mut rng = Rng::with_seed(seed);
        let mut lp = ill_conditioned(&mut rng);
        for _ in 0..3 {
            let places = [Place::Basic, Place::AtUpper, Place::AtLower];
            let basis: Vec<_> = lp.basis().iter().map(|_| places[rng.usize(..3)]).collect();
            lp.set_basis(&basis);
            let (simplex, questions) =
                ([Simplex::Primal, Simplex::Dual][rng.usize(..2)], Cell::new(0));
            let stop = || questions.replace(questions.get() + 1) > 10;
            failures += usize::from(lp.solve(simplex, f64::INFINITY, &stop) != Outcome::Optimal);
        }
    }
    assert!(failures > 100, "{failures}");
}
