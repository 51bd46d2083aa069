//! `bitpress explain`.
//!
//! A row of [`coders`] turns a [`Request`] into a [`Lesson`]. It computes nothing itself: every
//! step comes from the coder that the libraries ship, and is only laid out here.

mod coders;
mod diagram;
mod lesson;
mod notation;
mod request;

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

use clap::Args;

use self::lesson::Lesson;
use self::request::Request;
use super::picture::Picture;
use crate::failure::Failure;

/// Show a coder's steps on a short text, as a textbook would
#[derive(Args)]
#[command(after_help = coders::help())]
pub struct Explain {
    /// The coder and its options, such as huffman or lz77:window=6:longest=4
    #[arg(value_name = "CODER[:KEY=VALUE…]")]
    coder: OsString,
    /// Up to 10,000 bytes; here and in options, ␣ is a space and \xNN is any byte
    text: OsString,
    /// Go the other way: TEXT is what the coder put out
    #[arg(short, long)]
    decode: bool,
    #[command(flatten)]
    picture: Picture,
}

impl Explain {
    pub fn run(self) -> Result<(), Failure> {
        let request = Request::parse(self.coder.as_bytes(), self.text.as_bytes(), self.decode);
        let request = request.map_err(Failure::usage)?;
        let (name, mut lesson) = (request.coder.name, Lesson::default());
        (request.coder.explain)(&request, &mut lesson)
            .map_err(|error| Failure::data(name, error))?;
        if self.picture.is_wanted() {
            diagram::check(lesson.diagrams()).map_err(|error| Failure::data(name, error))?;
        }
        let mut outputs = self.picture.open(&[])?;
        outputs.text.put(lesson.to_string().as_bytes())?;
        outputs.finish(|| diagram::draw(lesson.diagrams()))
    }
}
