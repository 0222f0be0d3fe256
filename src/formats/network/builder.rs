//! A network while it is being read, when the scale of its costs is not yet known.

use super::file::StatedFleet;
use super::machine::{Machine, Transition};
use super::{Extras, NetworkFile, Origin};
use crate::formats::attributes::{Amounts, Provenance, Role};
use crate::formats::words::Words;
use crate::formats::{Edition, Text, namesakes};
use crate::model::{
    Decimal, Error, Link, LinkId, Load, Names, Network, Result, Service, Tally, VertexId,
};

#[derive(Default)]
pub struct NetworkBuilder {
    names: Names,
    links: Vec<UnscaledLink>,
    tally: Tally,
    /// These end with the last link that has any.
    amounts: Vec<Amounts>,
    demand_tally: Tally,
    pub undirected: bool,
    /// As [`ReadOptions::needed`](super::ReadOptions::needed).
    pub needed: Vec<Role>,
    pub notices: Vec<String>,
    pub machine: Option<Machine>,
    pub fleet: Option<StatedFleet>,
    pub columns: Vec<(&'static str, usize)>,
    pub extras: Extras,
    pub provenance: Option<Provenance>,
    /// Empty while each link is the row of its own number.
    origins: Vec<Origin>,
}

struct UnscaledLink {
    ends: [VertexId; 2],
    /// The second counts only if the link is two-way.
    costs: [Decimal; 2],
    is_two_way: bool,
    service: Service,
}

impl NetworkBuilder {
    pub fn new(undirected: bool) -> Self {
        Self { undirected, ..Self::default() }
    }

    pub fn vertex(&mut self, name: &str) -> VertexId {
        VertexId::new(self.names.intern(name))
    }

    /// Whether a vertex has this name.
    pub fn has_vertex(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The vertex of a name that a person typed.
    #[inline]
    pub fn typed_vertex(&mut self, name: &str, edition: Edition) -> VertexId {
        if edition.is_first() {
            self.vertex(name)
        } else {
            VertexId::new(self.names.intern_typed(name))
        }
    }

    /// Reads the two ends of a link in a format that numbers its vertices from 1 to `count`.
    pub fn numbered_ends(&mut self, words: &mut Words, count: usize) -> Result<[VertexId; 2]> {
        let mut end = || match words.parse::<usize>("a vertex")? {
            number if (1..=count).contains(&number) => {
                Ok(self.vertex(itoa::Buffer::new().format(number)))
            }
            number => Err(words.error(format!("vertex {number} is not between 1 and {count}"))),
        };
        Ok([end()?, end()?])
    }

    /// Some published files miscount their rows, so the rows are trusted. But a file that `ends`
    /// on a list that is too short is cut off.
    pub fn compare_count(
        &mut self,
        text: &Text,
        what: &str,
        [announced, found]: [usize; 2],
        ends: bool,
    ) -> Result<()> {
        let mismatch = format!("it announces {announced} {what} and has {found}");
        if found < announced && ends {
            return Err(text.error_at_end(format!("the file is cut off: {mismatch}")));
        }
        if found != announced {
            self.notices.push(format!("{}: {mismatch}", text.name()));
        }
        Ok(())
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// Fails, without saying where, if a cost is negative or makes the total too large.
    pub fn add_link(
        &mut self,
        ends: [VertexId; 2],
        cost: Decimal,
        reverse_cost: Option<Decimal>,
        service: Service,
    ) -> Result<()> {
        let reverse_cost = reverse_cost.or(self.undirected.then_some(cost));
        let costs = [self.tally.add(cost)?, self.tally.add(reverse_cost.unwrap_or_default())?];
        self.links.push(UnscaledLink { ends, costs, is_two_way: reverse_cost.is_some(), service });
        Ok(())
    }

    /// Gives a link its amounts, beside any that it has. Fails as [`add_link`](Self::add_link) does.
    #[inline]
    pub fn add_amounts(&mut self, link: usize, amounts: Amounts) -> Result<()> {
        if amounts == Amounts::default() {
            return Ok(());
        }
        if let Some(demand) = amounts.demand.filter(|&d| self.demand_tally.add(d).is_err()) {
            let fault = if demand.is_negative() { "negative" } else { "too large" };
            return Err(Error::Invalid(format!("the demand {demand} is {fault}")));
        }
        // Both sides may be served.
        for cost in [amounts.service_cost; 2].into_iter().flatten() {
            self.tally.add(cost)?;
        }
        self.amounts.resize(self.links.len(), Amounts::default());
        self.amounts[link] = self.amounts[link].merged(amounts);
        Ok(())
    }

    /// Says where the link that is added next comes from.
    pub fn note_origin(&mut self, origin: Origin) {
        if !self.origins.is_empty() || origin != Origin::of_row(self.links.len() as u32) {
            self.spell_out_origins();
            self.origins.push(origin);
        }
    }

    fn spell_out_origins(&mut self) {
        self.origins
            .extend((self.origins.len() as u32..self.links.len() as u32).map(Origin::of_row));
    }

    /// Makes a further row the way back of a link. The link is due if either row is.
    pub fn add_twin(
        &mut self,
        link: usize,
        row: u32,
        cost: Decimal,
        service: Service,
    ) -> Result<()> {
        self.spell_out_origins();
        self.origins[link].twin = Some(row);
        let link = &mut self.links[link];
        (link.costs[1], link.is_two_way) = (self.tally.add(cost)?, true);
        if link.service == Service::Optional || service == Service::BothSides {
            link.service = service;
        }
        Ok(())
    }

    /// Adds a link for a transition of a `machine`, which costs 1 unless it says otherwise.
    pub fn add_transition(
        &mut self,
        machine: &mut Machine,
        ends: [VertexId; 2],
        cost: Option<Decimal>,
        transition: Transition,
    ) -> Result<()> {
        machine.transitions.push(transition);
        self.add_link(ends, cost.unwrap_or(1.into()), None, Service::Required)
    }

    pub fn finish(mut self, format: &'static str) -> NetworkFile {
        let scale = self.tally.scale();
        let finish = |UnscaledLink { ends: [from, to], costs, is_two_way, service }| Link {
            from,
            to,
            cost: scale.cost(costs[0]),
            reverse_cost: is_two_way.then(|| scale.cost(costs[1])),
            service,
        };
        let mut links: Vec<_> = self.links.into_iter().map(finish).collect();
        links.shrink_to_fit();
        if !links.iter().any(Link::is_required) {
            self.notices.push("no link is required".into());
        }
        self.notices.extend(self.tally.notice());
        self.notices.extend(self.demand_tally.notice_of("demands"));
        if self.provenance.is_some() {
            self.notices.extend(namesakes::notice(&self.names));
        }
        let mut network = Network::from_parts(self.names, links, scale);
        let load_scale = self.demand_tally.scale();
        network.set_load_scale(load_scale);
        for (link, Amounts { demand, service_cost }) in (0..).map(LinkId).zip(self.amounts) {
            if let Some(demand) = demand {
                network.set_demand(link, Load::new(load_scale.cost(demand).units()));
            }
            if let Some(cost) = service_cost {
                network.set_service_cost(link, scale.cost(cost));
            }
        }
        let Self { notices, machine, columns, extras, provenance, origins, fleet, .. } = self;
        let plain = NetworkFile::from(network);
        NetworkFile {
            format,
            notices,
            machine,
            columns,
            extras,
            provenance,
            origins,
            fleet,
            ..plain
        }
    }
}
