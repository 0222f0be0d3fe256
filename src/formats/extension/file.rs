//! An instance with the names and the unit of its files.

use std::io::{self, Write};

use super::{advice, graph, points, weights};
use crate::formats::Text;
use crate::formats::network::Extras;
use crate::formats::table::Roles;
use crate::formats::titles::{COST, FROM, TO};
use crate::model::{Error, Names, Result, Scale, VertexId};
use crate::theory::advice::Advice;
use crate::theory::extension::{
    Components, Instance, Weights, shortest_path_closure, split_vertices,
};

/// The inputs that make up an instance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sources<'a> {
    /// A table `from,to`. A row with an empty `to` only names a vertex.
    pub graph: &'a Text,
    /// A table `from,to,cost` of the allowed arcs. Without it every arc weighs 1.
    pub weights: Option<&'a Text>,
    /// A table with `vertex` and a column for each dimension. It allows only the arcs whose tail
    /// is at least their head in all of them.
    pub points: Option<&'a Text>,
    /// Whether arcs are edges.
    pub undirected: bool,
    /// Whether the graph has to stay simple.
    pub simple: bool,
    /// Pairs of a role (`from`, `to`, `cost` or `vertex`) and the title of its column. A title
    /// counts in each table that has it.
    pub columns: &'a [(String, String)],
}

impl<'a> Sources<'a> {
    /// An unweighted directed multigraph.
    pub fn new(graph: &'a Text) -> Self {
        Self { graph, weights: None, points: None, undirected: false, simple: false, columns: &[] }
    }

    fn names_column(&self, role: &str) -> bool {
        self.columns.iter().any(|column| column.0 == role)
    }

    /// Refuses a role that is in a table that is not given.
    fn check_roles(&self) -> Result<()> {
        for (role, table, flag) in
            [(COST[0], self.weights, "--weights"), (points::VERTEX[0], self.points, "--points")]
        {
            if table.is_none() && self.names_column(role) {
                return Err(Error::Invalid(format!(
                    "--column {role} is for the table of {flag}, and there is none"
                )));
            }
        }
        Ok(())
    }
}

/// An instance with the names and the unit of its files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExtensionFile {
    /// The instance.
    pub instance: Instance,
    /// The name of each vertex.
    pub names: Names,
    /// The unit of the weights.
    pub scale: Scale,
    /// What the user should be told about how the files were read.
    pub notices: Vec<String>,
    pub(super) extras: Extras,
    pub(super) extra_count: usize,
}

impl ExtensionFile {
    /// Takes an instance and a name for each of its vertices.
    ///
    /// # Panics
    ///
    /// If the names are too few or too many.
    pub fn new(instance: Instance, names: Names, scale: Scale) -> Self {
        assert_eq!(names.len(), instance.vertex_count(), "one name for each vertex");
        let (notices, extras) = Default::default();
        Self { instance, names, scale, notices, extras, extra_count: 0 }
    }

    /// Names the vertices by their numbers, from 0.
    pub fn numbered(instance: Instance, scale: Scale) -> Self {
        let mut names = Names::default();
        (0..instance.vertex_count()).for_each(|vertex| _ = names.intern(&vertex.to_string()));
        Self::new(instance, names, scale)
    }

    /// Reads an instance. Vertices are numbered as they first appear in the graph.
    ///
    /// ```
    /// use eulerize::formats::Text;
    /// use eulerize::formats::extension::{ExtensionFile, Sources};
    ///
    /// let graph = Text::read("graph.csv", "from,to\na,b\nb,c\n".as_bytes())?;
    /// let file = ExtensionFile::read(&Sources::new(&graph))?;
    /// let answer = eulerize::theory::methods::extend(&file.instance, &Default::default())?;
    /// assert_eq!(answer.cost, Some(eulerize::Cost::new(1)));
    /// # Ok::<(), eulerize::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Names the file, the line and the cause of the first fault.
    pub fn read(sources: &Sources) -> Result<Self> {
        let mut roles = Roles::new(sources.columns, &[FROM, TO, COST, points::VERTEX])?;
        sources.check_roles()?;
        let graph::Graph { names, arcs, extras, extra_count, has_costs, mut notices } =
            graph::read(sources.graph, sources.undirected, sources.simple, &mut roles)?;
        let texts = [Some(sources.graph), sources.weights, sources.points];
        notices.extend(texts.into_iter().flatten().filter_map(Text::notice));
        let mut scale = Scale::default();
        let points = sources
            .points
            .map(|text| points::read(text, &names, &mut roles, &mut notices))
            .transpose()?;
        let mut weights = points.clone().map_or(Weights::Unit, Weights::Points);
        if let Some(text) = sources.weights {
            let (mut allowed, tally, choice) =
                weights::read(text, &names, &mut roles, &mut notices)?;
            notices.extend(choice.filter(|_| !sources.names_column(COST[0])));
            allowed.retain(|arc| points.as_ref().is_none_or(|p| p.dominates(arc.tail, arc.head)));
            (weights, scale) = (Weights::Listed(allowed), tally.scale());
            notices.extend(tally.notice());
        } else if has_costs {
            notices.push("the graph's own costs play no part: every new arc weighs 1, unless --weights lists them".into());
        }
        roles.finish()?;
        let mut instance = Instance::new(names.len(), arcs, weights)?;
        if sources.undirected {
            if let Some(text) = sources.points {
                return Err(text.error("points order arcs, so the graph cannot be undirected"));
            }
            instance = instance.undirected()?;
        }
        if sources.simple {
            instance = instance.simple()?;
        }
        Ok(Self { instance, names, scale, notices, extras, extra_count })
    }

    /// Reads an advice for this graph, such as
    /// `{"hints": [{"kind": "path", "through": ["a", "c", "a"]}]}`. The kind is `path` or `cycle`,
    /// and each component is named by any of its vertices.
    ///
    /// # Errors
    ///
    /// Names the file, the line and the cause of the first fault.
    pub fn read_advice(&self, text: &Text) -> Result<Advice> {
        advice::read(text, &self.names, &Components::new(&self.instance))
    }

    /// The equivalent instance after vertex splitting and shortest-path closure. The twins of a
    /// vertex `v` are named `v#2`, `v#3` and so on.
    ///
    /// # Errors
    ///
    /// If the instance is undirected or simple, or its closure is too large to list.
    pub(crate) fn preprocessed(&self) -> Result<Self> {
        let split = split_vertices(&self.instance)?;
        let closed = Weights::Listed(shortest_path_closure(&split.instance)?.arcs()?);
        let mut names = self.names.clone();
        let mut copies = vec![1; names.len()];
        for (twin, &origin) in split.origins.iter().enumerate().skip(names.len()) {
            while names.len() == twin {
                copies[origin.index()] += 1;
                names.intern(&format!("{}#{}", self.name(origin), copies[origin.index()]));
            }
        }
        let instance = Instance::new(names.len(), split.instance.arcs().to_vec(), closed)?;
        Ok(Self::new(instance, names, self.scale))
    }

    /// Writes the graph, so that it is read back with the same vertices in the same order.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_graph(&self, out: impl Write) -> io::Result<()> {
        graph::write(&self.instance, &self.names, out)
    }

    /// Writes every allowed arc with its weight.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_weights(&self, out: impl Write) -> io::Result<()> {
        weights::write(&self.instance, &self.names, self.scale, out)
    }

    /// Writes the points.
    ///
    /// # Errors
    ///
    /// If writing fails, or the instance has no points.
    pub fn write_points(&self, out: impl Write) -> io::Result<()> {
        match self.instance.weights() {
            Weights::Points(points) => points::write(points, &self.names, out),
            _ => Err(io::Error::other("the instance has no points")),
        }
    }

    /// Writes an advice for this graph, on one line.
    ///
    /// # Errors
    ///
    /// If writing fails, or a hint names a component that does not exist.
    pub fn write_advice(&self, advice: &Advice, mut out: impl Write) -> io::Result<()> {
        self.advice_writer()(advice, &mut out)
    }

    /// Does what [`write_advice`](Self::write_advice) does, but finds the components only once.
    pub(crate) fn advice_writer(&self) -> impl Fn(&Advice, &mut dyn Write) -> io::Result<()> {
        let components = Components::new(&self.instance);
        move |advice, out| advice::write(advice, &self.names, &components, out)
    }

    pub(super) fn name(&self, vertex: VertexId) -> &str {
        self.names.get(vertex.index())
    }
}
