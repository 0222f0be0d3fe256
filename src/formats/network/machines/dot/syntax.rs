//! The grammar of the DOT language, for the `peg` parser generator.
//!
//! The crates that come with a DOT grammar are either under the GPL or refuse common input, such
//! as `{rank=same; a b}`.

use std::borrow::Cow;
use std::cell::Cell;

use peg::RuleResult;

use crate::formats::{Text, quote};
use crate::model::Result;

/// The attributes that bear on a machine. No others are kept.
pub const ATTRIBUTES: [&str; 7] = ["label", "xlabel", "cost", "dir", "shape", "style", "key"];
/// `{a b c} -> {a b c}` squares the size of a file, so edges have a limit of their own.
pub const MAX_EDGES: usize = 2_000_000;
/// How often a file may name a node or open a subgraph, and how many attributes a list may have.
const MAX_MENTIONS: usize = 3 * MAX_EDGES;
const MAX_ATTRIBUTES: usize = 1000;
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

/// How many more of something a file may have; none once it has had too many.
type Allowance = Cell<Option<usize>>;

pub type Attributes<'a> = Vec<(&'static str, Id<'a>)>;

pub struct Id<'a> {
    /// Its first character in the file, for messages to point at.
    pub source: &'a str,
    /// The same without its quotation marks or outer brackets.
    pub value: Cow<'a, str>,
}

pub fn recognises(text: &Text) -> bool {
    grammar::opening(text.as_str()).is_ok()
}

pub fn parse(text: &Text) -> Result<Graph<'_>> {
    // Statements take many times the room of their text, so a long text is counted through first.
    let [arrows, mentions] = [MAX_EDGES, MAX_MENTIONS].map(|limit| Cell::new(Some(limit)));
    if text.as_str().len() > MAX_MENTIONS {
        _ = grammar::census(text.as_str(), &arrows, &mentions);
    }
    if arrows.get().is_none() || mentions.get().is_none() {
        return Err(text.error(format!(
            "the graph exceeds the limit of {MAX_EDGES} edges, or {MAX_MENTIONS} mentions of nodes"
        )));
    }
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

fn trimmed<T>(mut items: Vec<T>) -> Vec<T> {
    items.shrink_to_fit();
    items
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c >= '\u{a1}'
}

fn word_at(input: &str, at: usize) -> RuleResult<()> {
    match input[at..].find(|c| !is_in_word(c)).unwrap_or(input.len() - at) {
        0 => RuleResult::Failed,
        length => RuleResult::Matched(at + length, ()),
    }
}

fn keyword_at(input: &str, at: usize, name: &str) -> RuleResult<()> {
    let end = at + name.len();
    let is_spelt = input.get(at..end).is_some_and(|word| word.eq_ignore_ascii_case(name));
    match is_spelt && !input[end..].starts_with(is_in_word) {
        true => RuleResult::Matched(end, ()),
        false => RuleResult::Failed,
    }
}

peg::parser! {
    grammar grammar() for str {
        pub rule opening() = head() "{" #{|input, _| RuleResult::Matched(input.len(), ())}

        pub rule census(arrows: &Allowance, mentions: &Allowance) = _ ((
            ("->" / "--") spend(arrows)
            / "[" _ (id() {} / [^']'] _)* "]"
            / (id() {} / "{") spend(mentions)
            / !("->" / "--" / "{" / id()) [_]
        ) _)*

        rule spend(left: &Allowance) = {?
            left.set(left.get().and_then(|left| left.checked_sub(1)));
            left.get().map(drop).ok_or("less")
        }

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
              { Statement::Chain(trimmed(groups), list) }

        rule group(depth: usize) -> Group<'input>
            = (keyword("subgraph") id()?)? inner:body(depth + 1) { Group::Subgraph(inner) }
            / nodes:(node() ++ ("," _)) { Group::Nodes(trimmed(nodes)) }

        rule node() -> Id<'input> = !reserved() name:id() (":" _ id())*<0,2> { name }

        rule attributes() -> Attributes<'input>
            = lists:(list()*<,{MAX_ATTRIBUTES}>) { trimmed(lists.into_iter().flatten().collect()) }

        rule list() -> Attributes<'input>
            = "[" _ all:(a:attribute() ([',' | ';'] _)? { a })*<,{MAX_ATTRIBUTES}> "]" _ {
                let known = |key: Id| ATTRIBUTES.into_iter().find(|&name| name == key.value);
                all.into_iter().filter_map(|(key, value)| Some((known(key)?, value))).collect()
            }

        rule attribute() -> (Id<'input>, Id<'input>) = key:id() "=" _ value:id() { (key, value) }

        rule id() -> Id<'input>
            = source:&($([_])) value:(plain() / quoted() / html()) _ { Id { source, value } }

        rule plain() -> Cow<'input, str> = text:$(word() / "-"? (digits() ("." digits()?)? / "." digits()))
            { text.into() }

        rule quoted() -> Cow<'input, str> = first:string() more:(_ "+" _ s:string() { s })*
            { more.into_iter().fold(first, |all, part| all + part) }

        rule string() -> Cow<'input, str> = "\"" text:$(("\\" [_] / [^'"'])*) "\"" {
            match text.contains('\\') {
                true => text.replace("\\\n", "").replace("\\\"", "\"").into(),
                false => text.into(),
            }
        }

        rule html() -> Cow<'input, str> = text:$(brackets(0)) { text[1..text.len() - 1].into() }

        rule brackets(depth: usize) = "<" within(depth) ([^'<' | '>'] / brackets(depth + 1))* ">"

        rule within(depth: usize) = {? if depth <= MAX_DEPTH { Ok(()) } else { Err(TOO_DEEP) } }

        rule reserved() = keyword("node") / keyword("edge") / keyword("graph")
            / keyword("digraph") / keyword("subgraph") / keyword("strict")

        rule keyword(name: &'static str) = #{|input, at| keyword_at(input, at, name)} _

        rule word() = !['0'..='9'] #{word_at}
        rule digits() = ['0'..='9']+

        rule _() = quiet! {
            ([c if c.is_whitespace()] / ("//" / "#") [^'\n']* / "/*" (!"*/" [_])* "*/")*
        }
    }
}
