//! The progress line on a terminal, and Ctrl-C.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::formats::gap;
use crate::{Options, Progress, Scale};

/// A search that ends sooner shows no line.
const QUIET_START: Duration = Duration::from_millis(200);
/// The shell's exit code for a process that Ctrl-C ended.
const ABORTED: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Follows a search, and clears its line when it is dropped.
pub struct Watcher {
    line: ProgressBar,
}

impl Watcher {
    /// The first Ctrl-C stops the search, so that its best answer is written. A second one ends
    /// the process at once.
    pub fn attach(options: &mut Options, scale: Scale) -> Self {
        // Without the handler Ctrl-C keeps its usual meaning, which is no reason to give up.
        _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(ABORTED);
            }
        });
        let style = ProgressStyle::with_template("{wide_msg}").expect("a valid template");
        let line = ProgressBar::no_length().with_style(style);
        let (shown, is_visible) = (line.clone(), !line.is_hidden());
        options.on_progress(move |progress| {
            if is_visible && progress.elapsed >= QUIET_START {
                shown.set_message(describe(progress, scale));
            }
            if INTERRUPTED.load(Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        Self { line }
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.line.finish_and_clear();
        if INTERRUPTED.load(Relaxed) {
            crate::cli::output::notice("interrupted; this is the best answer so far");
        }
    }
}

fn describe(progress: &Progress, scale: Scale) -> String {
    let (bound, seconds) = (scale.decimal(progress.lower_bound), progress.elapsed.as_secs_f64());
    match progress.cost.map(|cost| scale.decimal(cost)) {
        Some(cost) => {
            format!("cost {cost}  bound {bound}  gap {}  {seconds:.1} s", gap(cost, bound))
        }
        None => format!("no answer yet  bound {bound}  {seconds:.1} s"),
    }
}
