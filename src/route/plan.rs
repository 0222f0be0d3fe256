//! The front door for networks.

use super::{restricted, single};
use crate::model::{End, Monitor, Network, Options, Request, Result, Route};

/// Finds the cheapest route over the required links of a network, or the best one within the
/// limits in `options`, with a lower bound. Of the orders in which the same passes can be made, it
/// gives one with few U-turns.
///
/// The route obeys the network's bans and the request's rule for U-turns, and its cost, bound and
/// status refer to the problem with these. Outings without a start are given a base, which
/// [`Route::chosen_base`] names.
///
/// ```
/// use eulerize::{Cost, End, Link, Network, Options, Request};
///
/// let mut network = Network::default();
/// let [a, b, c] = ["A", "B", "C"].map(|name| network.vertex(name));
/// network.add_link(Link::one_way(a, b, Cost::new(2)));
/// network.add_link(Link::one_way(b, c, Cost::new(3)));
///
/// let mut request = Request::default();
/// request.end = End::Anywhere;
/// let route = eulerize::plan(&network, &request, &Options::default())?;
/// assert_eq!(route.cost, Some(Cost::new(5)));
/// assert!(eulerize::check(&network, &request, &route).is_empty());
/// # Ok::<(), eulerize::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`](crate::solve). A network without a route is not an error: the status is
/// [`Infeasible`](crate::Status::Infeasible), and [`Route::left_out`] names the links in the way.
pub fn plan(network: &Network, request: &Request, options: &Options) -> Result<Route> {
    let monitor = Monitor::new(options);
    network.validate()?;
    request.validate(network)?;
    let is_closed = request.start.is_some_and(|start| request.end == End::At(start));
    let request = Request { end: if is_closed { End::Start } else { request.end }, ..*request };
    match request.has_rules(network) {
        true => restricted::plan(network, request, &monitor),
        false => single::free::plan(network, &request, &monitor),
    }
}
