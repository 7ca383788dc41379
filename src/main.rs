mod actions;
mod apply;
mod cli;
mod digest;
mod engine;
mod git;
mod needs;
mod paths;
mod plan;
mod planner;
mod project;
mod report;
mod runners;
mod settings;
mod setup;
mod snapshot;
mod source;
mod text;
mod verify;

fn main() -> std::process::ExitCode {
    cli::run()
}
