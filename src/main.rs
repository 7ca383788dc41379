mod cli;
mod needs;
mod plan;
mod planner;
mod project;
mod settings;
mod setup;
mod source;

fn main() -> std::process::ExitCode {
    cli::run()
}
