use super::{read, transitions};
use crate::sandbox::Sandbox;

#[test]
fn the_whole_language_is_read() {
    let cases: [(&str, &[&str]); 12] = [
        ("a -> b -> c [label=x]", &["a>b:x", "b>c:x"]),
        ("{a b a} -> c; c -> {rank=same; a, b}", &["a>c:", "b>c:", "c>a:", "c>b:"]),
        ("edge [label=x] subgraph s { Edge [label=y] a->b } b->a", &["a>b:y", "b>a:x"]),
        (r#""a" -> a:port:n [label="say \"" + "hi\"\nnow"]"#, &[r#"a>a:say "hi" now"#]),
        ("1 -> 01 -> 1.0 -> -.5", &["1>01:", "01>1.0:", "1.0>-.5:"]),
        ("/* a -> z */ a -> b // b -> z\n# c -> z\n", &["a>b:"]),
        ("a -> b [label=<<b>x &lt; 1</b><br/>go>]", &["a>b:x < 1 go"]),
        ("Tür -> nodes [color=red; xlabel=zu][style=bold]", &["Tür>nodes:zu"]),
        ("a -> b [dir=back]; b -> c [dir=both]", &["b>a:", "b>c:", "c>b:"]),
        ("a -> b; b -> c [style=invis]", &["a>b:"]),
        (r#"a -> b [label="} -> \\n"]"#, &[r"a>b:} -> \n"]),
        ("rankdir=LR; graph [a=b]; a -> b; a -> b", &["a>b:", "a>b:"]),
    ];
    for (body, expected) in cases {
        assert_eq!(
            transitions(&format!("// a model\nDiGraph \"g\" {{{body}}}")),
            expected,
            "{body}"
        );
    }
    assert_eq!(transitions("strict digraph { a -> b; a -> b [label=x] }"), ["a>b:x"]);
}

#[test]
fn a_marker_shows_the_initial_state_and_is_no_transition() {
    for marker in ["__start0 -> b", "i [shape=point]; i -> b", r#"node [shape=none] ""; "" -> b"#] {
        let model = format!("digraph {{ a -> b [label=x]; b -> a [label=y]; {marker} }}");
        let answer = Sandbox::with("m.dot", model).answer("solve m.dot");
        assert_eq!(answer["tests"], serde_json::json!([["y", "x"]]), "{marker}");
    }
    let sandbox = Sandbox::with("m.dot", "digraph { a -> b -> a; __start0 -> a; __start1 -> b }");
    sandbox.refuses("solve m.dot", &["initial state", "--start"]);
    assert_eq!(sandbox.answer("solve m.dot --start b")["tour"][0]["from"], "b");
}

#[test]
fn guesses_and_guards_get_a_notice() {
    let notices = |body| read(&format!("digraph {{ {body} }}")).unwrap().notices.join("\n");
    assert!(notices("b -> a").contains("tests start in `b`"));
    assert!(notices(r#"a -> b [label="pay [coins > 0] / brew"]"#).contains("not evaluated"));
    assert_eq!(notices(r#"__start -> a; a -> b [label="pay / out[0]"]"#), "");
}

#[test]
fn faults_name_their_line() {
    let cases = [
        ("digraph {\na -> b\nb -> ;\n}", "line 3: unexpected `;`"),
        ("digraph {\na -> b [label=\"x]\n}", "line 3: the graph is cut off"),
        ("digraph {\na -> b [cost=-1]\n}", "line 2: expected a cost"),
        ("digraph { a -> b }\ndigraph { c -> d }", "line 2: unexpected `digraph`"),
        ("graph { a -- b }", "a state machine is a `digraph`"),
        ("digraph { a }", "no transition"),
    ];
    for (model, expected) in cases {
        let message = read(model).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn what_graphviz_writes_means_what_it_does_there() {
    let keyed =
        "digraph { a -> b [key=k]; a -> b [key=k, label=x]; a -> b [key=j]; b -> a [key=k] }";
    assert_eq!(transitions(keyed), ["a>b:x", "a>b:", "b>a:"]);
    assert_eq!(transitions(r#"digraph { a -> b [label="", xlabel="\E"] }"#), ["a>b:a->b"]);
    let cost = |body| {
        Sandbox::with("m.dot", format!("digraph {{ {body} }}")).answer("solve m.dot")["cost"].take()
    };
    assert_eq!(cost(r#"edge [cost=2]; a -> b [cost=""]; b -> a"#), 3);
    // Where all states have that shape, it marks no start, but another one still does.
    assert_eq!(cost("node [shape=plaintext]; Init -> Idle -> Run -> Idle"), 3);
    assert_eq!(cost("node [shape=plaintext]; Init [shape=point]; Init -> Idle -> Run -> Idle"), 2);
}
