fn main() -> std::process::ExitCode {
    lazuli::run_command_line()
}
