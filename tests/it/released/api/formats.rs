//! `eulerize::formats` as it was released.

use std::fmt::Debug;
use std::io;
use std::io::Read;
use std::io::Write;
use std::path::Path;

use eulerize::formats::*;
use eulerize::{Decimal, Network, Request, Result, Route, formats};
use serde::Deserialize;
use serde::Serialize;

traits! {
    (Claim<'static>) [Debug + Send + Sync + Deserialize<'static>];
    (NetworkFile) [Clone + Debug + Send + Sync + From<Network>];
    (ReadOptions) [Clone + Debug + Default + Send + Sync];
    for['a] (RouteReport<'a>) [Clone + Copy + Debug + Send + Sync];
    (Terms) [Clone + Debug + Default + PartialEq + Eq + Send + Sync + Serialize +
        for<'de> Deserialize<'de>];
    (Text) [Clone + Debug + Send + Sync];
}

fields! {
    NetworkFile { network: Network, format: &'static str, notices: Vec<String>,
        machine: Option<formats::machine::Machine>, columns: Vec<(&'static str, usize)> } ..;
    ReadOptions { undirected: bool, columns: Vec<(String, String)> } ..;
    Terms { start: Option<String>, end: Option<String>, open: bool, partial: bool,
        both_sides: bool, undirected: bool, u_turns: Option<String>,
        max_length: Option<Decimal> } ..;
}

functions! {
    fn Claim::read['a](a: &'a Text) -> Result<Claim<'a>>;
    fn Claim::terms['s, 'a](a: &'s Claim<'a>) -> &'s Terms;
    fn Claim::cost['a](a: &Claim<'a>) -> Option<Decimal>;
    fn Claim::faults['a](a: &Claim<'a>, b: &Network, c: &Request) -> Vec<String>;
    fn NetworkFile::read(a: &Text, b: &ReadOptions) -> Result<NetworkFile>;
    fn NetworkFile::write_table(a: &NetworkFile, b: impl Write) -> io::Result<()>;
    fn RouteReport::new['a](a: &'a NetworkFile, b: &'a Terms, c: &'a Route, d: f64) ->
        RouteReport<'a>;
    fn RouteReport::write_summary['a](a: &RouteReport<'a>, b: impl Write) -> io::Result<()>;
    fn RouteReport::write_json['a](a: &RouteReport<'a>, b: impl Write) -> io::Result<()>;
    fn RouteReport::write_steps['a](a: &RouteReport<'a>, b: impl Write) -> io::Result<()>;
    fn Terms::request(a: &Terms, b: &Network) -> Result<Request>;
    fn Text::open(a: impl AsRef<Path>) -> Result<Text>;
    fn Text::read(a: &str, b: impl Read) -> Result<Text>;
    fn Text::name(a: &Text) -> &str;
    fn Text::as_str(a: &Text) -> &str;
    fn Text::notice(a: &Text) -> Option<String>;
}

mod extension {
    use std::fmt::Debug;
    use std::io;
    use std::io::Write;

    use eulerize::formats::extension::*;
    use eulerize::{Names, Result, Scale, formats, theory};

    traits! {
        (ExtensionFile) [Clone + Debug + Send + Sync];
        for['a] (ExtensionReport<'a>) [Send + Sync];
        for['a] (Sources<'a>) [Clone + Copy + Debug + Send + Sync];
    }

    fields! {
        ExtensionFile { instance: theory::extension::Instance, names: Names, scale: Scale,
            notices: Vec<String> } ..;
        Sources['a] { graph: &'a formats::Text, weights: Option<&'a formats::Text>,
            points: Option<&'a formats::Text>, undirected: bool, simple: bool,
            columns: &'a [(String, String)] } ..;
    }

    functions! {
        fn ExtensionFile::new(a: theory::extension::Instance, b: Names, c: Scale) -> ExtensionFile;
        fn ExtensionFile::numbered(a: theory::extension::Instance, b: Scale) -> ExtensionFile;
        fn ExtensionFile::read(a: &Sources<'_>) -> Result<ExtensionFile>;
        fn ExtensionFile::read_advice(a: &ExtensionFile, b: &formats::Text) ->
            Result<theory::advice::Advice>;
        fn ExtensionFile::write_graph(a: &ExtensionFile, b: impl Write) -> io::Result<()>;
        fn ExtensionFile::write_weights(a: &ExtensionFile, b: impl Write) -> io::Result<()>;
        fn ExtensionFile::write_points(a: &ExtensionFile, b: impl Write) -> io::Result<()>;
        fn ExtensionFile::write_advice(a: &ExtensionFile, b: &theory::advice::Advice,
            c: impl Write) -> io::Result<()>;
        fn ExtensionReport::new['a](a: &'a ExtensionFile, b: &'a theory::extension::Answer,
            c: f64) -> ExtensionReport<'a>;
        fn ExtensionReport::explained['a](a: ExtensionReport<'a>) -> Result<ExtensionReport<'a>>;
        fn ExtensionReport::write_summary['a](a: &ExtensionReport<'a>, b: impl Write) ->
            io::Result<()>;
        fn ExtensionReport::write_json['a](a: &ExtensionReport<'a>, b: impl Write) ->
            io::Result<()>;
        fn ExtensionReport::write_graph['a](a: &ExtensionReport<'a>, b: impl Write) ->
            io::Result<()>;
        fn ExtensionReport::write_tour['a](a: &ExtensionReport<'a>, b: impl Write) ->
            io::Result<()>;
        fn ExtensionReport::write_dot['a](a: &ExtensionReport<'a>, b: impl Write) -> io::Result<()>;
        fn Sources::new['a](a: &'a formats::Text) -> Sources<'a>;
    }
}

mod flowshop {
    use std::fmt::Debug;
    use std::io;
    use std::io::Write;

    use eulerize::formats::flowshop::*;
    use eulerize::{Result, Scale, formats, theory};

    traits! {
        (FlowShopFile) [Clone + Debug + Send + Sync];
        for['a] (ScheduleReport<'a>) [Clone + Debug + Send + Sync];
        (Selection) [Clone + Debug + Default + Send + Sync];
    }

    fields! {
        FlowShopFile { shop: theory::flowshop::FlowShop, scale: Scale, jobs: Vec<String>,
            machines: Vec<String>, notices: Vec<String> } ..;
        Selection { instance: Option<String>, machines: Vec<String> } ..;
    }

    functions! {
        fn FlowShopFile::read(a: &formats::Text, b: &Selection) -> Result<FlowShopFile>;
        fn ScheduleReport::new['a](a: &'a FlowShopFile, b: &'a theory::flowshop::Schedule,
            c: f64) -> ScheduleReport<'a>;
        fn ScheduleReport::write_json['a](a: &ScheduleReport<'a>, b: impl Write) -> io::Result<()>;
        fn ScheduleReport::write_table['a](a: &ScheduleReport<'a>, b: impl Write) -> io::Result<()>;
        fn ScheduleReport::write_gantt['a](a: &ScheduleReport<'a>, b: impl Write) -> io::Result<()>;
        fn ScheduleReport::write_summary['a](a: &ScheduleReport<'a>, b: impl Write) ->
            io::Result<()>;
    }
}

mod machine {
    use std::fmt::Debug;
    use std::io;
    use std::io::Write;

    use eulerize::formats::machine::*;
    use eulerize::{Decimal, LinkId, Options, Pass, Result, Route, Scale, formats};

    traits! {
        (Machine) [Clone + Debug + Default + Send + Sync];
        (Suite) [Clone + Debug + Send + Sync];
        for['a] (SuiteReport<'a>) [Clone + Debug + Send + Sync];
        for['a] (Testing<'a>) [Clone + Debug + Send + Sync];
    }

    fields! {
        Suite { route: Route } ..;
    }

    functions! {
        fn Machine::label(a: &Machine, b: LinkId) -> &str;
        fn Suite::tests(a: &Suite) -> impl Iterator<Item = &[Pass]> + Clone;
        fn SuiteReport::new['a](a: &'a Testing<'a>, b: &'a Suite, c: f64) -> SuiteReport<'a>;
        fn SuiteReport::write_summary['a](a: &SuiteReport<'a>, b: impl Write) -> io::Result<()>;
        fn SuiteReport::write_json['a](a: &SuiteReport<'a>, b: impl Write) -> io::Result<()>;
        fn SuiteReport::write_steps['a](a: &SuiteReport<'a>, b: impl Write) -> io::Result<()>;
        fn Testing::new['a](a: &'a formats::NetworkFile, b: &formats::Terms, c: Option<Decimal>) ->
            Result<Testing<'a>>;
        fn Testing::scale['a](a: &Testing<'a>) -> Scale;
        fn Testing::plan['a](a: &Testing<'a>, b: &Options) -> Result<Suite>;
    }
}

mod problems {
    use std::fmt::Debug;
    use std::io;
    use std::io::Write;

    use eulerize::formats::problems::*;
    use eulerize::{Names, Result, Scale, formats, theory};

    traits! {
        (HamiltonFile) [Clone + Debug + Send + Sync];
        (MatchingFile) [Clone + Debug + Default + Send + Sync];
        (Report) [Debug + Default + Send + Sync];
        (SetCoverFile) [Clone + Debug + Send + Sync];
        (SwitchesFile) [Clone + Debug + Send + Sync];
    }

    fields! {
        HamiltonFile { instance: theory::reductions::Graph } ..;
        MatchingFile { instance: theory::matching::ConjoiningMatching, left: Names, right: Names,
            cells: Names, scale: Scale, notices: Vec<String> } ..;
        SetCoverFile { instance: theory::reductions::SetCover, scale: Scale,
            notices: Vec<String> } ..;
        SwitchesFile { instance: theory::switches::SwitchSetCover, colours: Names, scale: Scale,
            notices: Vec<String> } ..;
    }

    functions! {
        fn HamiltonFile::read(a: &formats::Text, b: bool, c: &[(String, String)]) ->
            Result<HamiltonFile>;
        fn HamiltonFile::name(a: &HamiltonFile, b: usize) -> String;
        fn MatchingFile::numbered(a: theory::matching::ConjoiningMatching, b: Scale) ->
            MatchingFile;
        fn MatchingFile::read(a: &formats::Text) -> Result<MatchingFile>;
        fn MatchingFile::write(a: &MatchingFile, b: impl Write) -> io::Result<()>;
        fn MatchingFile::report(a: &MatchingFile, b: &theory::matching::Answer, c: f64) -> Report;
        fn Report::write_json(a: &Report, b: impl Write) -> io::Result<()>;
        fn Report::write_summary(a: &Report, b: impl Write) -> io::Result<()>;
        fn SetCoverFile::read(a: &formats::Text) -> Result<SetCoverFile>;
        fn SwitchesFile::report(a: &SwitchesFile, b: &theory::switches::Answer, c: f64) -> Report;
        fn SwitchesFile::numbered(a: theory::switches::SwitchSetCover, b: Scale) -> SwitchesFile;
        fn SwitchesFile::read(a: &formats::Text) -> Result<SwitchesFile>;
        fn SwitchesFile::write(a: &SwitchesFile, b: impl Write) -> io::Result<()>;
        fn read_dimacs(a: &formats::Text) -> Result<theory::reductions::Formula>;
    }
}
