//! What the benchmarks share: wall time, with throughput shown in nanoseconds for each byte.
//! Those add up across stages, which megabytes a second do not.

use std::time::{Duration, Instant};

use criterion::Throughput;
use criterion::measurement::{Measurement, ValueFormatter, WallTime};

/// A criterion measurement that prints `ns/B` in place of `MiB/s`.
#[derive(Clone, Copy, Debug)]
pub struct NsPerByte;

impl Measurement for NsPerByte {
    type Intermediate = Instant;
    type Value = Duration;

    fn start(&self) -> Instant {
        Instant::now()
    }

    fn end(&self, start: Instant) -> Duration {
        start.elapsed()
    }

    fn add(&self, a: &Duration, b: &Duration) -> Duration {
        *a + *b
    }

    fn zero(&self) -> Duration {
        Duration::ZERO
    }

    fn to_f64(&self, time: &Duration) -> f64 {
        time.as_nanos() as f64
    }

    fn formatter(&self) -> &dyn ValueFormatter {
        self
    }
}

impl ValueFormatter for NsPerByte {
    fn scale_values(&self, typical: f64, values: &mut [f64]) -> &'static str {
        WallTime.formatter().scale_values(typical, values)
    }

    fn scale_throughputs(
        &self,
        typical: f64,
        work: &Throughput,
        values: &mut [f64],
    ) -> &'static str {
        let &Throughput::Bytes(byte_len) = work else {
            return WallTime.formatter().scale_throughputs(typical, work, values);
        };
        values.iter_mut().for_each(|nanoseconds| *nanoseconds /= byte_len as f64);
        "ns/B"
    }

    fn scale_for_machines(&self, values: &mut [f64]) -> &'static str {
        WallTime.formatter().scale_for_machines(values)
    }
}
