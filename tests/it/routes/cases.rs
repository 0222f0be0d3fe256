//! Small cases whose values can be worked out on paper, through the command.

use serde_json::{Value, json};

use super::{table, walk};
use crate::sandbox::Sandbox;

/// Solves a table, and has `check` accept any route.
#[track_caller]
fn solve_file(content: &str, flags: &str) -> Value {
    let sandbox = Sandbox::with("links.csv", content);
    let answer = sandbox.answer(&format!("solve links.csv {flags} -o answer.json"));
    if answer["status"] != "infeasible" {
        assert_eq!(
            (&answer["status"], &answer["cost"]),
            (&json!("optimal"), &answer["lower_bound"])
        );
        let verdict = sandbox.run("check links.csv answer.json");
        assert_eq!(verdict.code, 0, "{verdict:?}");
    }
    answer
}

#[track_caller]
fn solve(links: &str, flags: &str) -> Value {
    solve_file(&table(links), flags)
}

#[track_caller]
fn cost(links: &str, flags: &str) -> String {
    solve(links, flags)["cost"].to_string()
}

mod one_way {
    use super::*;

    #[test]
    fn the_answer_lists_each_step() {
        let answer = solve("A>B 2, B>C 3, C-A 6?", "");
        let tour = json!([
            {"from": "A", "to": "B", "link": 0, "service": true},
            {"from": "B", "to": "C", "link": 1, "service": true},
            {"from": "C", "to": "A", "link": 2, "service": false},
        ]);
        assert_eq!((&answer["tour"], &answer["left_out"]), (&tour, &json!([])));
        assert_eq!([&answer["cost"], &answer["required_cost"], &answer["extra_cost"]], [11, 5, 6]);
        assert!(answer["closed"] == true && answer["seconds"].is_f64());
    }

    #[test]
    fn every_transition_of_a_state_machine_takes_seven_steps() {
        let links = "Idle>Run 1, Run>Idle 1, Run>Hold 1, Hold>Run 1, Hold>Idle 1";
        let answer = solve(links, "--start Idle");
        assert!(answer["cost"] == 7 && walk(&answer).starts_with("Idle"));
    }

    #[test]
    fn the_ends_are_as_asked() {
        let links = "A>B 1, B>C 2, C-A 4?, C-D 8?";
        assert_eq!(walk(&solve(links, "--start C")), "C A B C");
        assert_eq!(walk(&solve(links, "--start D")), "D C A B C D");
        assert_eq!(walk(&solve(links, "--start D --end D")), "D C A B C D");
        assert_eq!(walk(&solve(links, "--start D --end any")), "D C A B C");
        assert_eq!(walk(&solve(links, "--start A --end D")), "A B C D");
        assert_eq!(walk(&solve(links, "--end A")), "A B C A");
        let open = solve(links, "--open");
        assert!(walk(&open) == "A B C" && open["closed"] == false);
    }

    #[test]
    fn nothing_required_needs_no_route_or_the_shortest_path() {
        let links = "A>B 1?, B>C 1?, A>C 3?";
        for flags in ["", "--start B", "--open", "--end C"] {
            let answer = solve(links, flags);
            assert_eq!((&answer["cost"], &answer["tour"]), (&json!(0), &json!([])), "{flags}");
        }
        assert_eq!(walk(&solve(links, "--start A --end C")), "A B C");
        assert_eq!(solve(links, "--start C --end A")["status"], "infeasible");
        assert_eq!(solve_file("from,to,cost\n", "")["cost"], 0);
    }

    #[test]
    fn links_in_the_way_are_named() {
        let links = "A>B 1, B>C 1, C>A 1, C>D 2, X>Y 1";
        let refusal = solve(links, "--start A");
        let reason = "no closed route from A serves every required link: \
                      link 4 (X > Y) cannot be reached; link 3 (C > D) cannot be left; \
                      --partial serves the rest";
        assert_eq!((&refusal["reason"], &refusal["cost"]), (&json!(reason), &Value::Null));
        let partial = solve(links, "--start A --partial");
        assert_eq!((&partial["cost"], &partial["left_out"]), (&json!(3), &json!([3, 4])));
        assert_eq!(partial["obstacles"][0]["reason"], "cannot be left");
    }

    #[test]
    fn a_partial_route_takes_the_part_with_the_most_required_cost() {
        assert_eq!(walk(&solve("A>B 1, B>C 1, C>A 1, X>Y 2, Y>X 2", "--partial")), "X Y X");
        assert_eq!(walk(&solve("S>A 1, S>B 2, A>T 5, B>T 1", "--partial --open")), "S A T");
    }

    #[test]
    fn an_open_route_does_not_skip_a_stage() {
        assert_eq!(walk(&solve("S>T 1?, S>M 5?, M>M 1, M>T 5?", "--start S --end T")), "S M M T");
    }

    #[test]
    fn decimals_add_up_exactly() {
        assert_eq!(cost("A>B 0.1, B>A 0.2", ""), "0.3");
        assert_eq!(cost("A>B 2.0, B>A 1e1", ""), "12");
        assert_eq!(cost("A>B 0, B>A 0", ""), "0");
        assert_eq!(solve("A>B 0.1, B>A 0.2", "--budget 0.299")["status"], "infeasible");
    }

    #[test]
    fn parallel_links_and_loops_are_each_served() {
        assert_eq!(cost("A>B 1, A>B 2, B>A 5, B>A 3?", ""), "11");
        assert_eq!(cost("A>B 2, B>A 2, B>B 5", ""), "9");
        assert_eq!(cost("A-A 5", ""), "5");
        assert_eq!(cost("A-A 5/2", ""), "2");
        assert_eq!(cost("A-A 5/2", "--both-sides"), "7");
    }

    #[test]
    fn both_sides_of_every_street() {
        let answer = solve("A-B 2, B-C 3, C-A 4", "--both-sides");
        assert_eq!([&answer["cost"], &answer["extra_cost"]], [18, 0]);
    }

    #[test]
    fn names_stay_text() {
        let links = "1>01 2, 01>1.0 3, 1.0>9007199254740992 1, 9007199254740992>9007199254740993 1";
        assert_eq!(walk(&solve(links, "--open")), "1 01 1.0 9007199254740992 9007199254740993");
    }

    #[test]
    fn a_route_turns_back_only_where_it_must() {
        let links = "A>B 1, B>C 1, C>D 1, D>A 1, A>C 1, C>A 1";
        for start in ["A", "C"] {
            assert_eq!(u_turns(&solve(links, &format!("--start {start}"))), 0, "from {start}");
        }
        let star = "H>A 1, A>H 1, H>B 1, B>H 1, H>C 1, C>H 1";
        assert_eq!(u_turns(&solve(star, "")), 3);
    }
}

mod two_way {
    use super::*;

    #[test]
    fn a_street_is_served_once_in_either_direction() {
        assert_eq!(cost("A>B 2, B-C 3, A>C 4, C-A 6", ""), "21");
        assert_eq!(cost("A>B 2, B-C 3, A>C 4, C-A 6", "--undirected"), "19");
        assert_eq!(cost("A-B 1/4, B-C 1/4, C-A 5/2", ""), "7");
        assert_eq!(cost("A-B 2/-1, B-C 3, A-C 4/-1, C-A 6", ""), "21");
    }

    #[test]
    fn odd_vertices_are_paired_optimally() {
        let answer = solve("A-B 2, B-C 1, C-D 2, A-C 9, B-D 9, A-D 9", "");
        assert_eq!([&answer["cost"], &answer["required_cost"]], [36, 32]);
        assert_eq!(cost("A-B 5", ""), "10");
    }

    #[test]
    fn clipped_networks_are_served_in_part() {
        let clipped = "A-B 1, B>C 1, C-A 1, C>D 2, X-Y 1";
        let answer = solve(clipped, "--start A --partial");
        assert_eq!((&answer["cost"], &answer["left_out"]), (&json!(3), &json!([3, 4])));
        let answer = solve(&format!("{clipped}, D>A 4?"), "--start A --partial");
        assert_eq!((&answer["cost"], &answer["left_out"]), (&json!(10), &json!([4])));
        assert_eq!(cost("A-B 2, C-D 3, B-C 1?, D-A 10?", ""), "12");
    }

    #[test]
    fn open_routes_save_the_way_back() {
        let flags = ["", "--start A --end C", "--start A --end any", "--open"];
        assert_eq!(flags.map(|flags| cost("A-B 1, B-C 2, B-D 4", flags)), ["14", "11", "9", "8"]);
    }

    #[test]
    fn a_diagonal_needs_no_u_turn() {
        let answer = solve("A-B 1, B-C 1, C-D 1, D-A 1, A-C 1", "");
        assert!(answer["cost"] == 6 && u_turns(&answer) == 0, "{}", walk(&answer));
    }

    #[test]
    fn both_sides_of_chosen_streets() {
        assert_eq!(cost("A-B 2, B-C 3, C-A 4", ""), "9");
        let chosen = "from,to,cost,both_sides\nA,B,2,yes\nB,C,3,\nC,A,4,no\n";
        assert_eq!(solve_file(chosen, "--undirected")["cost"], 13);
    }

    #[test]
    fn decimals_parallel_links_loops_and_numeric_names() {
        assert_eq!(cost("A-B 0.1, B-C 0.2", ""), "0.6");
        assert_eq!(cost("A-B 1, A-B 2, A-B 5, B-C 3", ""), "15");
        assert_eq!(cost("A-B 2, B-B 5", ""), "9");
        assert_eq!(solve_file("node1,node2,distance,note\n1,01,2,\n01,1.0,3,x\n", "")["cost"], 10);
    }
}

fn u_turns(answer: &Value) -> usize {
    let tour = answer["tour"].as_array().unwrap();
    tour.windows(2).filter(|pair| pair[0]["from"] == pair[1]["to"]).count()
}
