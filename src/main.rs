fn main() -> std::process::ExitCode {
    nibbler::cli::main()
}
