//! The `antumbra` command: renders, times and compares shadow techniques on a scene.

mod args;
mod commands;
mod motion;
mod output;
mod progress;
#[cfg(all(test, feature = "viewer"))]
mod promises;
mod timing;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{bench, check, compare, info, render};

/// Real-time shadows for wgpu, measured against ray tracing on your own scene.
#[derive(Parser)]
#[command(name = "antumbra", version, after_help = args::built_in_scenes())]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write one picture.
    Render(render::Args),
    /// Time frames with and without shadows.
    Bench(bench::Args),
    /// Measure techniques against ray tracing, and write a report.
    Compare(compare::Args),
    /// Say what a scene holds.
    Info(info::Args),
    /// Hold this adapter's shadows against ray tracing, and print a table for a bug report.
    Check,
    /// Open a window on a scene, and switch techniques live.
    #[cfg(feature = "viewer")]
    View(commands::view::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Render(args) => render::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Check => check::run(),
        #[cfg(feature = "viewer")]
        Command::View(args) => commands::view::run(&args),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    output::report("error", format_args!("{error:#}"));
    ExitCode::from(if error.is::<args::WrongCall>() { 2 } else { 1 })
}
