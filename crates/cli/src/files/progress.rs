//! The progress bar. It appears only once work has proved long, and leaves nothing behind.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const WITH_LENGTH: &str =
    "{prefix} [{wide_bar}] {percent:>3}% {binary_bytes_per_sec:>13}, {eta:>3} left";
const WITHOUT_LENGTH: &str = "{prefix} {binary_bytes}, {binary_bytes_per_sec}";

/// How far one input has been read. Dropping it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    /// When the bar is to appear, until it has.
    due: Option<Instant>,
}

impl Progress {
    pub fn new(name: &str, byte_len: Option<u64>) -> Self {
        let template = if byte_len.is_some() { WITH_LENGTH } else { WITHOUT_LENGTH };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = ProgressBar::with_draw_target(byte_len, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "))
            .with_prefix(name.to_owned())
            .with_finish(ProgressFinish::AndClear);
        Self { bar, due: Some(Instant::now() + DELAY) }
    }

    pub fn advance(&mut self, byte_len: usize) {
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        }
        self.bar.inc(byte_len as u64);
    }
}
