//! Fast, parallel bzip2 compression and decompression, with seeking and recovery.
