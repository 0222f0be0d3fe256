//! The two promises: programs written against a release keep working, and what users stored opens.

mod api;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The runs whose results were wrong, with the right costs. That car turned round in mid-block.
const CORRECTED: [(&str, f64); 1] =
    [("solve harbour.osm --area=-30.01,47.0,-29.995,47.004", 8935.54)];

/// A copy of the files of each release.
fn releases() -> Vec<Sandbox> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let copy = |folder: &Path| {
        let sandbox = Sandbox::new();
        for file in entries(folder) {
            sandbox.write(file.file_name().unwrap().to_str().unwrap(), fs::read(&file).unwrap());
        }
        sandbox
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let releases: Vec<_> = entries(&root).filter(|path| path.is_dir()).map(|f| copy(&f)).collect();
    assert!(!releases.is_empty());
    releases
}

/// The place of a field of `old` that `new` lacks, or has with another type.
fn lost_field(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(fields), Value::Object(kept)) => fields.iter().find_map(|(key, old)| {
            let place = kept.get(key).map_or(Some(String::new()), |new| lost_field(old, new))?;
            Some(format!("/{key}{place}"))
        }),
        (Value::Array(old), Value::Array(new)) => match (old.first(), new.first()) {
            (Some(old), Some(new)) => lost_field(old, new).map(|place| format!("/0{place}")),
            (old, _) => old.map(|_| "/0".into()),
        },
        _ => (std::mem::discriminant(old) != std::mem::discriminant(new)).then(String::new),
    }
}

#[test]
fn a_lost_field_is_noticed() {
    let old = json!({"tour": [{"link": 1}]});
    assert_eq!(lost_field(&old, &json!({"tour": [{"link": 2, "more": 3}], "new": 4})), None);
    for new in [json!({"tour": [{"link": "1"}]}), json!({"tour": [{"edge": 1}]})] {
        assert_eq!(lost_field(&old, &new).unwrap(), "/tour/0/link");
    }
}

#[test]
fn released_commands_give_the_fields_and_the_optima_that_they_gave() {
    for release in releases() {
        for line in release.read("runs.jsonl").lines() {
            let run: Value = serde_json::from_str(line).unwrap();
            let (command, old) = (run["command"].as_str().unwrap(), &run["answer"]);
            let outcome = release.run(&format!("{command} --format json"));
            assert_eq!(outcome.code, run["code"], "{command}: {outcome:?}");
            let new = outcome.json();
            assert_eq!(lost_field(old, &new), None, "{command}");
            let corrected = CORRECTED.iter().find(|run| run.0 == command).map(|run| json!(run.1));
            if old["status"] != "feasible" {
                assert_eq!(
                    (&new["status"], &new["cost"]),
                    (&old["status"], corrected.as_ref().unwrap_or(&old["cost"])),
                    "{command}"
                );
            }
        }
    }
}

#[test]
fn released_flags_and_their_values_exist() {
    for release in releases() {
        for line in release.read("flags.txt").lines() {
            let (command, flags) = line.split_once(' ').unwrap();
            let help = release.run(&format!("{command} --help")).stdout;
            let listed = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
            let words: Vec<_> =
                listed.flat_map(|line| line.split([' ', ',', ':']).take(3)).collect();
            for flag in flags.split(' ') {
                assert!(words.contains(&flag), "{command} has lost {flag}");
            }
        }
    }
}

#[test]
fn saved_answers_open_and_pass_their_check() {
    for release in releases() {
        for line in release.read("commands.txt").lines() {
            let [answer, network] = [0, 1].map(|place| line.split(' ').nth(place).unwrap());
            let saved: Value = serde_json::from_str(&release.read(answer)).unwrap();
            let finding = release.answer(&format!("check {network} {answer}"));
            assert_eq!(
                (&finding["valid"], &finding["cost"]),
                (&json!(true), &saved["cost"]),
                "{line}"
            );
        }
    }
}

#[test]
fn answers_on_files_that_are_now_read_otherwise_pass_their_check() {
    for release in releases() {
        for line in release.read("misread.jsonl").lines() {
            let saved: Value = serde_json::from_str(line).unwrap();
            let (name, flags) =
                (saved["name"].as_str().unwrap(), saved["columns"].as_str().unwrap());
            release.write(name, saved["content"].as_str().unwrap());
            release.write("answer.json", saved["answer"].to_string());
            let check = format!("check {name} answer.json {flags}");
            assert_eq!(release.answer(&check)["valid"], true, "{name}");
            // It is the edition that makes it so.
            let mut renewed = saved["answer"].clone();
            renewed["request"]["edition"] = json!(2);
            release.write("answer.json", renewed.to_string());
            assert_ne!(release.run(&check).code, 0, "{name}");
        }
    }
}
