//! Pipelines and the `.bp` container, through the public API.

mod container;
mod forged;
mod names;
mod round_trips;

use bitpress_pipeline::Pipeline;

fn pipeline(list: &str) -> Pipeline {
    list.parse().unwrap()
}
