//! The flags that every search takes, and running a search under them.

use std::time::{Duration, Instant};

use crate::cli::progress::Watcher;
use crate::{Decimal, Method, Options, Result, Scale};

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Stop after this long and give the best answer so far; `none` for no limit
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = time_limit)]
    time_limit: TimeLimit,

    /// Stop once the answer is proven to be this close to the optimum
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percent)]
    gap: f64,

    /// Only decide whether some answer costs at most this much
    #[arg(long, value_name = "W", value_parser = amount)]
    budget: Option<Decimal>,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,

    /// Seed for the random choices; with one thread, a run that finishes is repeatable
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl SearchArgs {
    /// Runs `search` with a progress line, and lets Ctrl-C end it as the time limit would. Returns
    /// its answer and the seconds that it took. `scale` is that of the costs that it reports.
    pub fn run<T>(
        &self,
        method: Method,
        scale: Scale,
        search: impl FnOnce(&Options) -> Result<T>,
    ) -> Result<(T, f64)> {
        let mut options = Options {
            method,
            time_limit: self.time_limit.0,
            gap_percent: self.gap,
            budget: self.budget.map(|budget| scale.floor(budget)),
            threads: self.threads.map_or(0, usize::from),
            seed: self.seed,
            callback: None,
        };
        let _watcher = Watcher::attach(&mut options, scale);
        let started = Instant::now();
        let answer = search(&options)?;
        Ok((answer, started.elapsed().as_secs_f64()))
    }
}

/// The values of `--method`.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum MethodArg {
    /// The fastest exact method for the instance
    #[default]
    Auto,
    /// Flow, local search and branch-and-cut
    BranchAndCut,
    /// Try every minimal connecting advice
    Advice,
    /// Solve each advice as a conjoining bipartite matching
    Matching,
    /// The dynamic program, exponential in the number of arcs added
    Dynamic,
    /// Frederickson's algorithm over all spanning trees of the components
    SpanningTree,
}

impl From<MethodArg> for Method {
    fn from(method: MethodArg) -> Self {
        match method {
            MethodArg::Auto => Self::Auto,
            MethodArg::BranchAndCut => Self::BranchAndCut,
            MethodArg::Advice => Self::Advice,
            MethodArg::Matching => Self::Matching,
            MethodArg::Dynamic => Self::Dynamic,
            MethodArg::SpanningTree => Self::SpanningTree,
        }
    }
}

#[derive(Clone, Copy)]
struct TimeLimit(Option<Duration>);

fn time_limit(text: &str) -> Result<TimeLimit, String> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(TimeLimit(None));
    }
    let seconds = amount(text).map_err(|_| "expected a number of seconds, or `none`")?;
    // A limit of centuries is none, and would overflow a deadline.
    let seconds = Some(seconds.to_f64()).filter(|&seconds| seconds < 1e10);
    Ok(TimeLimit(seconds.map(Duration::from_secs_f64)))
}

fn percent(text: &str) -> Result<f64, String> {
    amount(text.strip_suffix('%').unwrap_or(text)).map(Decimal::to_f64)
}

pub fn amount(text: &str) -> Result<Decimal, String> {
    let number = text.parse().ok().filter(|number: &Decimal| !number.is_negative());
    number.ok_or_else(|| "expected a number that is not negative".into())
}
