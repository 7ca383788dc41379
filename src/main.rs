mod actions;
mod analysis;
mod answer;
mod apply;
mod cli;
mod digest;
mod embedded;
mod engine;
mod frameworks;
mod git;
mod libraries;
mod needs;
mod observed;
mod paths;
mod plan;
mod planner;
mod project;
mod report;
mod rules;
mod settings;
mod setup;
mod snapshot;
mod source;
mod text;
mod verify;

/// Rules make many small, short-lived values on every core, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::run()
}
