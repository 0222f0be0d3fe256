//! The grammar of the DOT language, for the `peg` parser generator.
//!
//! The crates that come with a DOT grammar are either under the GPL or refuse common input, such
//! as `{rank=same; a b}`.

use crate::formats::{Text, quote};
use crate::model::Result;

/// How deep subgraphs and HTML brackets may nest, which bounds the recursion.
const MAX_DEPTH: usize = 64;
const TOO_DEEP: &str = "at most 64 levels of nesting";

pub struct Graph<'a> {
    pub is_strict: bool,
    pub is_directed: bool,
    pub statements: Vec<Statement<'a>>,
}

pub enum Statement<'a> {
    NodeDefaults(Attributes<'a>),
    EdgeDefaults(Attributes<'a>),
    /// Edges from each group to the next. A single group only declares its nodes.
    Chain(Vec<Group<'a>>, Attributes<'a>),
    /// An attribute of the graph.
    Other,
}

pub enum Group<'a> {
    Nodes(Vec<Id<'a>>),
    Subgraph(Vec<Statement<'a>>),
}

pub type Attributes<'a> = Vec<(Id<'a>, Id<'a>)>;

pub struct Id<'a> {
    /// Its first character in the file, for messages to point at.
    pub source: &'a str,
    /// The same without its quotation marks or outer brackets.
    pub value: String,
}

pub fn recognises(text: &str) -> bool {
    grammar::opening(text).is_ok()
}

pub fn parse(text: &Text) -> Result<Graph<'_>> {
    grammar::graph(text.as_str()).map_err(|error| {
        let rest = &text.as_str()[error.location.offset..];
        let Some(found) = rest.split_whitespace().next() else {
            return text.error_at_end("the graph is cut off, or a quotation mark is never closed");
        };
        match error.expected.tokens().any(|token| token == TOO_DEEP) {
            true => text.error_at(rest, format!("expected {TOO_DEEP}")),
            false => text.error_at(rest, format!("unexpected {} in the graph", quote(found))),
        }
    })
}

peg::parser! {
    grammar grammar() for str {
        pub rule opening() = head() "{" [_]*

        pub rule graph() -> Graph<'input> = kind:head() statements:body(0) {
            Graph { is_strict: kind.0, is_directed: kind.1, statements }
        }

        rule head() -> (bool, bool)
            = _ strict:(keyword("strict") {})?
              directed:(keyword("digraph") { true } / keyword("graph") { false }) id()?
              { (strict.is_some(), directed) }

        rule body(depth: usize) -> Vec<Statement<'input>>
            = "{" within(depth) _ (";" _)* all:(s:statement(depth) (";" _)* { s })* "}" _ { all }

        rule statement(depth: usize) -> Statement<'input>
            = keyword("node") list:attributes() { Statement::NodeDefaults(list) }
            / keyword("edge") list:attributes() { Statement::EdgeDefaults(list) }
            / keyword("graph") attributes() { Statement::Other }
            / attribute() { Statement::Other }
            / groups:(group(depth) ++ (("->" / "--") _)) list:attributes()
              { Statement::Chain(groups, list) }

        rule group(depth: usize) -> Group<'input>
            = (keyword("subgraph") id()?)? inner:body(depth + 1) { Group::Subgraph(inner) }
            / nodes:(node() ++ ("," _)) { Group::Nodes(nodes) }

        rule node() -> Id<'input> = !reserved() name:id() (":" _ id())*<0,2> { name }

        rule attributes() -> Attributes<'input>
            = lists:("[" _ list:(a:attribute() ([',' | ';'] _)? { a })* "]" _ { list })*
              { lists.into_iter().flatten().collect() }

        rule attribute() -> (Id<'input>, Id<'input>) = key:id() "=" _ value:id() { (key, value) }

        rule id() -> Id<'input>
            = source:&($([_])) value:(plain() / quoted() / html()) _ { Id { source, value } }

        rule plain() -> String = text:$(word() / "-"? (digits() ("." digits()?)? / "." digits()))
            { text.into() }

        rule quoted() -> String = parts:(string() ++ (_ "+" _)) { parts.concat() }

        rule string() -> String = "\"" text:$(("\\" [_] / [^'"'])*) "\""
            { text.replace("\\\n", "").replace("\\\"", "\"") }

        rule html() -> String = text:$(brackets(0)) { text[1..text.len() - 1].into() }

        rule brackets(depth: usize) = "<" within(depth) ([^'<' | '>'] / brackets(depth + 1))* ">"

        rule within(depth: usize) = {? if depth <= MAX_DEPTH { Ok(()) } else { Err(TOO_DEEP) } }

        rule reserved() = keyword("node") / keyword("edge") / keyword("graph")
            / keyword("digraph") / keyword("subgraph") / keyword("strict")

        rule keyword(name: &'static str) = &(text:$(word()) {?
            if text.eq_ignore_ascii_case(name) { Ok(()) } else { Err(name) }
        }) word() _

        rule word() = letter() (letter() / digits())*
        rule letter() = ['a'..='z' | 'A'..='Z' | '_' | '\u{a1}'..]
        rule digits() = ['0'..='9']+

        rule _() = quiet! {
            ([c if c.is_whitespace()] / ("//" / "#") [^'\n']* / "/*" (!"*/" [_])* "*/")*
        }
    }
}
