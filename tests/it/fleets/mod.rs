//! Fleets and shifts, through the library and through the command.

mod cases;
pub mod exhaustive;
mod faults;
mod large;
mod outputs;
mod random;
mod rules;

/// A link table in the notation of [`table`](crate::routes::table), with a demand of 1 on each
/// required link.
fn unit_demands(links: &str) -> String {
    let table = crate::routes::table(links);
    let (titles, rows) = table.split_once('\n').unwrap();
    let rows = rows.lines().map(|row| format!("{row},{}\n", &row[row.len() - 1..]));
    format!("{titles},demand\n{}", String::from_iter(rows))
}

/// A field of each outing of an answer.
fn of_outings(answer: &serde_json::Value, field: &str) -> serde_json::Value {
    answer["outings"].as_array().unwrap().iter().map(|outing| outing[field].clone()).collect()
}
