//! Every format and tool of Bitpress.

fn main() -> std::process::ExitCode {
    bitpress::bitpress_main()
}
