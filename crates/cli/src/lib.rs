//! The bitpress and bzpress commands: the classic lossless compressors, and a fast bzip2.
