//! A closed pipe and a full disk, for every command.

#![cfg(target_os = "linux")]

use std::fs::{self, File};

use super::limits::run_under;
use crate::sandbox::{Outcome, Sandbox};

const COMMANDS: [&str; 12] = [
    "solve links.csv",
    "solve links.csv --format csv",
    "solve model.dot --format json",
    "check links.csv answer.json",
    "info links.csv",
    "convert links.csv",
    "extend links.csv --format dot",
    "flowshop jobs.csv --format svg",
    "match pairs.json",
    "cover switches.json",
    "reduce postman extension links.csv",
    "completions bash",
];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("links.csv", "from,to,cost,oneway\nA,B,1,1\nB,A,2,1\n");
    sandbox.write("model.dot", "digraph { a -> b }");
    sandbox.write("jobs.csv", "job,cut,weld\nA,1,2\n");
    sandbox.write("pairs.json", r#"{"left": {"a": 1}, "right": {"b": 2}, "edges": [["a", "b"]]}"#);
    sandbox.write("switches.json", r#"{"colours": ["a"], "switches": [[["a"]]]}"#);
    sandbox.answer("solve links.csv -o answer.json");
    sandbox
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let sandbox = sandbox();
    for command in COMMANDS {
        let (_, closed) = std::io::pipe().unwrap();
        let mut process = sandbox.command(command);
        let status = process.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(status.code(), Some(0), "{command}");
    }
}

#[test]
fn a_full_standard_output_is_reported() {
    let sandbox = sandbox();
    for command in COMMANDS {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let outcome = Outcome::from(sandbox.command(command).stdout(full).output().unwrap());
        assert_eq!(outcome.code, 2, "{command}: {outcome:?}");
        assert!(outcome.stderr.contains("standard output: cannot be written"), "{outcome:?}");
    }
}

#[test]
fn a_file_that_does_not_fit_leaves_the_old_one_and_no_draft() {
    let sandbox = Sandbox::with("links.csv", format!("from,to,cost\n{}", "A,A,1\n".repeat(1000)));
    sandbox.write("steps.csv", "old");
    let outcome = run_under(&sandbox, "trap '' XFSZ; ulimit -f 1", "solve links.csv -o steps.csv");
    assert_eq!(outcome.code, 2, "{outcome:?}");
    assert!(outcome.stderr.contains("steps.csv: cannot be written"), "{outcome:?}");
    assert!(outcome.stdout.contains("optimal"), "{outcome:?}");
    assert_eq!(sandbox.read("steps.csv"), "old");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}
