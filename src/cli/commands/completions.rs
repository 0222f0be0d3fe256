//! `eulerize completions`.

use clap_complete::Shell;

use crate::Result;
use crate::cli::exit::Exit;
use crate::cli::output::print;

/// Print the script that makes a shell complete commands and flags
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize completions bash > eulerize.bash")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Result<Exit> {
    // The generator panics if writing fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "eulerize", &mut script);
    print(|out| out.write_all(&script)).map(|()| Exit::Answer)
}
