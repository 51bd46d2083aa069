//! `bitpress index`.

use bitpress_formats::Options;
use bitpress_formats::internal::archive::IndexFile;
use clap::Args;

use super::archive::{Archive, pass_all, require_archive};
use super::codec::recognise;
use super::decoding::warn_of_trailing;
use super::destination::Destination;
use super::index_file::index_name;
use crate::failure::Failure;

/// Write FILE.bpi: for quick ranges of bzip2 and gzip, and to split gzip or read it on all cores
#[derive(Args)]
pub struct Index {
    #[command(flatten)]
    archive: Archive,
    #[command(flatten)]
    destination: Destination,
}

impl Index {
    pub fn run(self) -> Result<(), Failure> {
        let mut source = self.archive.open()?;
        let format = recognise(&mut source)?;
        require_archive(format, &source, "this command reads")?;
        let mut sink = self.destination.open(&mut source, index_name)?;
        if sink.is_terminal() && !self.destination.force {
            return Err(Failure::usage("an index is not written to a terminal; use -o or -f"));
        }
        let name = source.name().to_owned();
        let options = Options::default().threads(self.archive.resources.allot()?);
        let index = IndexFile::of(format, &mut source, &options);
        let mut index = index.map_err(|error| Failure::io(&name, "read", error))?;
        pass_all(&mut index, &name, &mut sink)?;
        let trailing = index.trailing();
        drop(index);
        warn_of_trailing(&mut source, format, trailing);
        sink.close()
    }
}
