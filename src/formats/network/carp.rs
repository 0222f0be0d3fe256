//! The published instances of capacitated arc routing.
//!
//! `KEY : value` lines give the counts, the depot and the capacity, in Spanish or in English. Under
//! the heading of a list, a link is `(u, v) cost c demand q` or `(u, v) serv_cost s trav_cost c
//! demand q`. Without any lists it is `u v cost demand`, and is required if it has a demand.

use rustc_hash::FxHashMap;

use super::NetworkBuilder;
use super::file::StatedFleet;
use crate::formats::attributes::{Amounts, service};
use crate::formats::titles::essence;
use crate::formats::words::Words;
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result, VertexId};

/// The spellings of one key, as its [`essence`]. Messages use the first.
type Key = &'static [&'static str];

const VERTICES: Key = &["vertices", "nodes"];
const CAPACITY: Key = &["capacity", "capacidad"];
const DEPOT: Key = &["depot", "deposito"];
const DUMPING_COST: Key = &["dumpingcost"];
const DUMPING_SITES: Key = &["dumpingsites"];
const MAX_TRIP: Key = &["maxtrip"];
/// These are no rules. The number of vehicles is only the least that can carry the demand.
#[rustfmt::skip]
const REMARKS: Key = &[
    "name", "nombre", "comment", "comentario", "vehicles", "vehiculos", "upperbound", "lowerbound",
    "tipocostes", "tipocostesaristas", "costetotalreq", "totalcostofrequirededges",
];
/// More lines than a header has.
const HEADER_LINES: usize = 20;

/// One kind of link.
struct List {
    what: &'static str,
    count: Key,
    heading: Key,
    is_required: bool,
    is_two_way: bool,
}

const LISTS: [List; 4] = [
    List {
        what: "required edges",
        count: &["aristasreq", "edgesreq", "reqedges", "requirededges"],
        heading: &["listaaristasreq", "edgereqlist", "listreqedges"],
        is_required: true,
        is_two_way: true,
    },
    List {
        what: "optional edges",
        count: &["aristasnoreq", "edgesnoreq", "noreqedges", "nonrequirededges"],
        heading: &["listaaristasnoreq", "edgenoreqlist", "listnoreqedges"],
        is_required: false,
        is_two_way: true,
    },
    List {
        what: "required arcs",
        count: &["reqarcs"],
        heading: &["listreqarcs"],
        is_required: true,
        is_two_way: false,
    },
    List {
        what: "optional arcs",
        count: &["noreqarcs"],
        heading: &["listnoreqarcs"],
        is_required: false,
        is_two_way: false,
    },
];

pub fn recognises(text: &Text) -> bool {
    let keys = text.lines().take(HEADER_LINES).filter_map(|line| line.split_once(':'));
    let has = |key: Key| keys.clone().any(|(name, _)| key.contains(&&*essence(name)));
    let has_demands = || text.lines().any(|line| line.to_ascii_lowercase().contains("demand"));
    has(VERTICES) && has(CAPACITY) && has_demands()
}

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<()> {
    let mut header = Header { text, values: FxHashMap::default() };
    let (mut list, mut found) = (None, [0; LISTS.len()]);
    let mut ends_in_row = false;
    for line in text.lines() {
        let is_rule = line.bytes().all(|byte| byte == b'-');
        ends_in_row = !is_rule && line.starts_with(|c: char| "(-".contains(c) || c.is_numeric());
        if ends_in_row {
            found[read_row(text, line, list, builder)?] += 1;
            continue;
        }
        let (name, value) = line.split_once(':').unwrap_or((line, &line[line.len()..]));
        let key = essence(name);
        if let Some(heading) = LISTS.iter().position(|list| list.heading.contains(&&*key)) {
            Words::new(text, value).finish()?;
            list = Some(heading);
        } else if line.contains(':') {
            builder.notices.extend(header.add(name, value)?);
        } else if !is_rule && key != "end" && key != "nodescostdemand" {
            let cause = format!("expected a link or `KEY : value`, found {}", quote(line));
            return Err(text.error_at(line, cause));
        }
    }
    for (list, found) in LISTS.iter().zip(found) {
        if let Some(announced) = header.single(list.count, |words| words.parse("a count"))? {
            builder.compare_count(text, list.what, [announced, found], ends_in_row)?;
        }
    }
    // A vertex need not have a link.
    if let Some(announced) = header.single(VERTICES, |words| words.parse("a count"))? {
        let found = builder.vertex_count().max(announced);
        builder.compare_count(text, "vertices", [announced, found], false)?;
    }
    builder.fleet = Some(header.fleet(builder)?);
    builder.notices.extend(text.notice());
    Ok(())
}

/// Adds the link of a row under the heading of a `list`, if any, and tells which list it is of.
fn read_row(
    text: &Text,
    line: &str,
    list: Option<usize>,
    builder: &mut NetworkBuilder,
) -> Result<usize> {
    let bracketed = line.strip_prefix('(').and_then(|line| line.split_once(')'));
    let (ends, (cost, amounts), list) = match (bracketed, list) {
        (Some((ends, values)), Some(list)) => {
            let mut words = Words::new(text, ends);
            let ends = read_ends(&mut words, builder)?;
            words.finish()?;
            (ends, read_labelled(&mut Words::new(text, values), LISTS[list].is_required)?, list)
        }
        (None, None) if !line.starts_with('(') => {
            let mut words = Words::new(text, line);
            let ends = read_ends(&mut words, builder)?;
            let (cost, demand) = (words.parse("a cost")?, words.parse("a demand")?);
            words.finish()?;
            let amounts = Amounts { demand: Some(demand), service_cost: None };
            (ends, (cost, amounts), usize::from(demand == Decimal::default()))
        }
        _ => {
            let shape = "`(u, v) cost c demand q` in a list, or `u v cost demand` without lists";
            return Err(text.error_at(line, format!("expected {shape}, found {}", quote(line))));
        }
    };
    let List { is_required, is_two_way, .. } = LISTS[list];
    builder
        .add_link(ends, cost, is_two_way.then_some(cost), service(is_required, None))
        .and_then(|()| builder.add_amounts(builder.link_count() - 1, amounts))
        .map_err(|cause| text.error_at(line, cause))?;
    Ok(list)
}

fn read_ends(words: &mut Words, builder: &mut NetworkBuilder) -> Result<[VertexId; 2]> {
    Ok([builder.vertex(&read_vertex(words)?), builder.vertex(&read_vertex(words)?)])
}

/// Files number their vertices from 0, from 1, or with the negative ids of a map's editor.
fn read_vertex(words: &mut Words) -> Result<String> {
    words.parse::<i64>("a vertex").map(|number| number.to_string())
}

/// The cost of travel and the amounts, each of which follows its label.
fn read_labelled(words: &mut Words, is_required: bool) -> Result<(Decimal, Amounts)> {
    let (mut cost, mut amounts) = (None, Amounts::default());
    while let Some(label) = words.next() {
        let (value, what) = match &*label.to_ascii_lowercase() {
            "cost" | "coste" | "trav_cost" => (&mut cost, "a cost"),
            "serv_cost" => (&mut amounts.service_cost, "a cost"),
            "demand" | "demanda" => (&mut amounts.demand, "a demand"),
            _ => {
                let labels = "`cost`, `trav_cost`, `serv_cost` or `demand`";
                return Err(words.error(format!("expected {labels}, found {}", quote(label))));
            }
        };
        if value.replace(words.parse(what)?).is_some() {
            return Err(words.error(format!("{} is given twice", quote(label))));
        }
    }
    match (cost, amounts.demand) {
        (None, _) => Err(words.error("the cost of the link is missing")),
        (_, None) if is_required => Err(words.error("the demand of a required link is missing")),
        (_, Some(demand)) if !is_required && demand != Decimal::default() => {
            Err(words.error("a link with a demand is listed as not required"))
        }
        (Some(cost), _) => Ok((cost, amounts)),
    }
}

/// The `KEY : value` lines, wherever they stand.
struct Header<'a> {
    text: &'a Text,
    values: FxHashMap<Key, &'a str>,
}

impl<'a> Header<'a> {
    /// Keeps a value, or returns a notice if its key is unknown.
    fn add(&mut self, name: &'a str, value: &'a str) -> Result<Option<String>> {
        let (word, shown) = (essence(name), quote(name.trim()));
        let keys = [VERTICES, CAPACITY, DEPOT, DUMPING_COST, DUMPING_SITES, MAX_TRIP];
        let mut keys = keys.into_iter().chain(LISTS.iter().map(|list| list.count));
        match keys.find(|key| key.contains(&&*word)) {
            Some(key) if self.values.insert(key, value).is_some() => {
                Err(self.text.error_at(name, format!("{shown} is given twice")))
            }
            None if !REMARKS.contains(&&*word) => {
                Ok(Some(format!("{}: the key {shown} is not read", self.text.name())))
            }
            _ => Ok(None),
        }
    }

    /// The value of a key that takes one word.
    fn single<T>(&self, key: Key, read: impl Fn(&mut Words) -> Result<T>) -> Result<Option<T>> {
        let Some(value) = self.values.get(key) else { return Ok(None) };
        let mut words = Words::new(self.text, value);
        let value = read(&mut words)?;
        words.finish().map(|()| Some(value))
    }

    /// A limit on an outing counts only beside dumping sites: the instances without any are
    /// published with a limit that is no part of their problem.
    fn fleet(&self, builder: &NetworkBuilder) -> Result<StatedFleet> {
        let place = |words: &mut Words| match read_vertex(words)? {
            name if builder.has_vertex(&name) => Ok(name),
            name => Err(words.error(format!("no link ends at vertex {name}"))),
        };
        let amount = |key, what: &str, may_be_zero: bool| {
            self.single(key, |words| match words.parse::<Decimal>(what)? {
                number if number.is_negative() => Err(words.error(format!("{what} is negative"))),
                number if may_be_zero || number != Decimal::default() => Ok(number),
                _ => Err(words.error(format!("{what} must be above zero"))),
            })
        };
        let missing = |key: Key| self.text.error_at_end(format!("the {} is missing", key[0]));
        let mut dumping_sites = Vec::new();
        if let Some(mut words) = self.values.get(DUMPING_SITES).map(|v| Words::new(self.text, v)) {
            while dumping_sites.is_empty() || words.clone().next().is_some() {
                dumping_sites.push(place(&mut words)?);
            }
        }
        Ok(StatedFleet {
            depot: self.single(DEPOT, place)?.ok_or_else(|| missing(DEPOT))?,
            capacity: amount(CAPACITY, "the capacity", false)?.ok_or_else(|| missing(CAPACITY))?,
            dumping_cost: amount(DUMPING_COST, "the dumping cost", true)?,
            max_length: match dumping_sites.is_empty() {
                true => None,
                false => amount(MAX_TRIP, "the longest trip", false)?,
            },
            dumping_sites,
        })
    }
}
