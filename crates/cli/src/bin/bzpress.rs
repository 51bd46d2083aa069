//! A drop-in replacement for bzip2.

fn main() -> std::process::ExitCode {
    bitpress::bzpress_main()
}
