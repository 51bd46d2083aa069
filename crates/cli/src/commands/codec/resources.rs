//! The flags that say how much of the machine a command may take.

use bitpress_formats::internal::parse_size;
use clap::Args;

use crate::failure::Failure;
use crate::machine;

#[derive(Args, Clone)]
pub struct Resources {
    /// How many threads to use [default: BITPRESS_THREADS, or else 0, one for each core]
    #[arg(short = 'T', long, value_name = "THREADS")]
    threads: Option<u16>,
    /// Use only as many threads as fit in SIZE bytes, such as 500M
    #[arg(short = 'M', long, alias = "memlimit", value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
}

impl Resources {
    /// Sets the budget of memory, and gives the threads for a codec.
    pub fn allot(&self) -> Result<usize, Failure> {
        machine::allot(self.threads, self.memory)
    }
}
