//! `eulerize::maps` as it was released.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::io;
use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use eulerize::maps::*;
use eulerize::{Heading, Network, Result, Route, formats};
use serde::Deserialize;
use serde::Serialize;

traits! {
    (Area) [Clone + Debug + PartialEq + Send + Sync + Serialize + for<'de> Deserialize<'de>];
    (Map) [Debug + Send + Sync];
    (MapOptions) [Clone + Debug + Default + PartialEq + Send + Sync + Serialize +
        for<'de> Deserialize<'de>];
    for['a] (MapReport<'a>) [Clone + Copy + Debug + Send + Sync];
    (NearMiss) [Clone + Debug + PartialEq + Send + Sync + Serialize];
    (Profile) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync + Display + FromStr +
        Serialize + for<'de> Deserialize<'de>];
    (Source) [Clone + Debug + Send + Sync];
}

fields! {
    MapOptions { profile: Option<Profile>, require: Vec<String>, avoid: Vec<String>,
        area: Option<Area>, start: Option<String>, end: Option<String>, snap: Option<f64>,
        crs: Option<String>, columns: Vec<(String, String)>, undirected: bool } ..;
    NearMiss { at: String, gap: f64 } ..;
}

variants! {
    Profile { Car, Bike, Foot } ..;
}

functions! {
    fn Area::open(a: &str) -> Result<Area>;
    fn Area::read(a: &formats::Text) -> Result<Area>;
    fn Map::read(a: &Source, b: &MapOptions) -> Result<Map>;
    fn Map::from_shapes(a: formats::NetworkFile, b: &Source, c: &MapOptions) -> Result<Map>;
    fn Map::network(a: &Map) -> &Network;
    fn Map::file(a: &Map) -> &formats::NetworkFile;
    fn Map::terms(a: &Map) -> formats::Terms;
    fn Map::is_in_metres(a: &Map) -> bool;
    fn Map::check_located(a: &Map) -> Result<()>;
    fn Map::shape(a: &Map, b: Heading) -> Vec<[f64; 2]>;
    fn Map::near_misses(a: &Map) -> Vec<NearMiss>;
    fn MapReport::new['a](a: &'a Map, b: &'a formats::Terms, c: &'a Route, d: f64) ->
        MapReport<'a>;
    fn MapReport::write['a](a: &MapReport<'a>, b: &str, c: impl Write) -> io::Result<()>;
    fn Source::open(a: impl AsRef<Path>) -> Result<Source>;
    fn Source::from_bytes(a: &str, b: impl Into<Vec<u8>>) -> Result<Source>;
    fn Source::is_map(a: &Source) -> bool;
    fn Source::text(a: &Source) -> Result<formats::Text>;
}
