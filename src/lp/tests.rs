use fastrand::Rng;

use super::*;

/// Covers the edges of a triangle by vertices that cost 2, 3 and 4.
fn triangle_cover() -> Lp {
    let (mut lp, mut columns, mut rows) = (Lp::default(), Batch::default(), Batch::default());
    (0..3).for_each(|_| columns.push(0.0, f64::INFINITY, []));
    lp.add_columns(&columns, &[2.0, 3.0, 4.0]);
    (0..3).for_each(|v| rows.push(1.0, f64::INFINITY, [(v, 1.0), ((v + 1) % 3, 1.0)]));
    rows.push(f64::NEG_INFINITY, f64::INFINITY, [(0, 1.0)]);
    lp.add_rows(&rows);
    assert_eq!(lp.solve(f64::INFINITY, &|_| false), Outcome::Optimal);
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
    let found = lp.probe(&[down, impossible, up], 10, 100.0, &|_| false);
    assert_eq!(found.iter().map(|value| value.round()).collect::<Vec<_>>(), [7.0, 100.0, 5.0]);
    assert_eq!(lp.basis(), basis);
}

/// An LP as plain tables, whose rows are made to hold at one point, so that it stays feasible.
struct Tables {
    lp: Lp,
    /// The bounds, cost and value at that point of each column.
    columns: Vec<([f64; 2], f64, f64)>,
    rows: Vec<([f64; 2], Vec<f64>)>,
    /// One entry in so many is not zero, but for the first column, which is dense.
    sparsity: u8,
}

impl Tables {
    fn entry(&self, column: usize, rng: &mut Rng) -> f64 {
        if column == 0 || rng.u8(..self.sparsity) == 0 { f64::from(rng.i8(-2..4)) } else { 0.0 }
    }

    fn add_column(&mut self, rng: &mut Rng) {
        let (upper, cost) =
            if rng.bool() { (1.0, rng.i8(-3..4)) } else { (f64::INFINITY, rng.i8(0..4)) };
        let entries: Vec<_> =
            self.rows.iter().map(|_| self.entry(self.columns.len(), rng)).collect();
        self.rows.iter_mut().zip(&entries).for_each(|(row, &entry)| row.1.push(entry));
        self.columns.push((
            [0.0, upper],
            cost.into(),
            f64::from(self.rows.is_empty() && rng.bool()),
        ));
        let mut batch = Batch::default();
        batch.push(0.0, upper, (0..).zip(entries));
        self.lp.add_columns(&batch, &[cost.into()]);
    }

    fn add_row(&mut self, rng: &mut Rng) {
        let entries: Vec<_> =
            (0..self.columns.len()).map(|column| self.entry(column, rng)).collect();
        let at: f64 =
            entries.iter().zip(&self.columns).map(|(entry, column)| entry * column.2).sum();
        let bounds = rng
            .choice([
                [at, at],
                [at, f64::INFINITY],
                [at - 1.0, f64::INFINITY],
                [f64::NEG_INFINITY, at],
            ])
            .unwrap();
        let mut batch = Batch::default();
        batch.push(bounds[0], bounds[1], (0..).zip(entries.clone()));
        self.lp.add_rows(&batch);
        self.rows.push((bounds, entries));
    }

    fn change(&mut self, rng: &mut Rng) {
        match rng.u8(..5) {
            0 => (0..5).for_each(|_| self.add_column(rng)),
            1 => (0..5).for_each(|_| self.add_row(rng)),
            2 => {
                let gone = rng.usize(..=self.rows.len());
                self.lp.retain_rows(|row| row != gone);
                self.rows.drain(gone..self.rows.len().min(gone + 1));
            }
            3 => {
                let Some(gone) = self.columns.iter().rposition(|column| column.2 == 0.0) else {
                    return;
                };
                self.lp.retain_columns(|column| column != gone);
                self.columns.remove(gone);
                self.rows.iter_mut().for_each(|row| _ = row.1.remove(gone));
            }
            _ => {
                let places = [Place::Basic, Place::AtUpper, Place::AtLower];
                let basis: Vec<_> =
                    self.lp.basis().iter().map(|_| places[rng.usize(..3)]).collect();
                self.lp.set_basis(&basis);
            }
        }
    }

    /// Values and duals prove each other optimal if both are feasible and complementary.
    fn is_optimal(&self) -> bool {
        let LpSolution { values, duals, objective, .. } = self.lp.solution();
        let fits = |[lower, upper]: [f64; 2], value: f64, dual: f64| {
            let (above, below) = (value - lower, upper - value);
            above.min(below) > -1e-6
                && (dual < 1e-6 || above < 1e-6)
                && (dual > -1e-6 || below < 1e-6)
        };
        let activity = |entries: &[f64]| entries.iter().zip(values).map(|(a, x)| a * x).sum();
        let paid =
            |j: usize| self.rows.iter().zip(duals).map(|(row, dual)| row.1[j] * dual).sum::<f64>();
        let costs: Vec<_> = self.columns.iter().map(|column| column.1).collect();
        self.rows.iter().zip(duals).all(|(row, &dual)| fits(row.0, activity(&row.1), dual))
            && self.columns.iter().enumerate().all(|(j, c)| fits(c.0, values[j], c.1 - paid(j)))
            && (activity(&costs) - objective).abs() < 1e-6
    }
}

#[test]
fn every_solve_ends_with_a_proof_whatever_has_changed_since_the_last() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (size, sparsity) =
            if seed % 30 == 0 { (250, 60) } else { (rng.usize(1..30), rng.u8(1..8)) };
        let mut tables =
            Tables { lp: Lp::default(), columns: Vec::new(), rows: Vec::new(), sparsity };
        (0..2 * size).for_each(|_| tables.add_column(&mut rng));
        (0..size).for_each(|_| tables.add_row(&mut rng));
        for _ in 0..8 {
            assert_eq!(tables.lp.solve(f64::INFINITY, &|_| false), Outcome::Optimal, "seed {seed}");
            assert!(tables.is_optimal(), "seed {seed}");
            tables.change(&mut rng);
        }
    }
}

#[test]
fn a_solve_gives_up_without_a_solution_and_without_an_optimum() {
    let solve = |lower: f64, upper: f64, cost: f64, cutoff: f64| {
        let (mut lp, mut rows, mut columns) =
            (triangle_cover(), Batch::default(), Batch::default());
        rows.push(lower, upper, [(0, 1.0), (1, 1.0), (2, 1.0)]);
        lp.add_rows(&rows);
        columns.push(0.0, f64::INFINITY, []);
        lp.add_columns(&columns, &[cost]);
        lp.solve(cutoff, &|_| false)
    };
    assert_eq!(solve(1.0, 2.0, 1.0, 4.6), Outcome::Optimal);
    assert_eq!(solve(f64::NEG_INFINITY, 1.4, 1.0, 100.0), Outcome::CutOff);
    assert_eq!(solve(1.0, 2.0, -1.0, 100.0), Outcome::Failed);
}

/// A small LP whose rows are nearly dependent, and whose numbers span many orders of magnitude.
fn ill_conditioned(rng: &mut Rng) -> Lp {
    let (mut lp, mut columns, mut rows) = (Lp::default(), Batch::default(), Batch::default());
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

#[test]
fn numerical_trouble_ends_in_an_outcome() {
    let mut failures = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut lp = ill_conditioned(&mut rng);
        for _ in 0..3 {
            let places = [Place::Basic, Place::AtUpper, Place::AtLower];
            let basis: Vec<_> = lp.basis().iter().map(|_| places[rng.usize(..3)]).collect();
            lp.set_basis(&basis);
            failures += usize::from(lp.solve(f64::INFINITY, &|_| false) != Outcome::Optimal);
        }
    }
    assert!(failures > 100, "{failures}");
}
