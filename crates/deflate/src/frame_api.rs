//! The items that the three formats have in common, written once.

/// Declares a format's options, cores, one-shot functions and I/O adapters.
macro_rules! frame_api {
    ($frame:expr) => {
        /// The settings of an [`Encoder`]. A [`Level`](crate::Level) converts into them.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Options(crate::encode::Settings);

        impl Default for Options {
            fn default() -> Self {
                Self(crate::encode::Settings::new($frame))
            }
        }

        impl From<crate::Level> for Options {
            fn from(level: crate::Level) -> Self {
                Self::default().level(level)
            }
        }

        impl Options {
            /// How hard to try. The default is level 6.
            #[must_use]
            pub fn level(mut self, level: crate::Level) -> Self {
                self.0.method.level = level;
                self
            }

            /// How many threads compress: 1 by default, and 0 for all cores. It does not change
            /// the output. More than one needs the feature `std`.
            #[must_use]
            pub fn threads(mut self, threads: usize) -> Self {
                self.0.threads = threads;
                self
            }

            /// Searches for the cheapest sequence of tokens, at any level but 0. The output is a
            /// few percent smaller than that of level 9, and takes about ten times as long.
            #[must_use]
            pub fn extreme(mut self, extreme: bool) -> Self {
                self.0.method.extreme = extreme;
                self
            }

            /// Lets copies reach back at most 2^`bits` bytes, for a peer that keeps a smaller
            /// window, as WebSocket's `max_window_bits` may demand. The default is 15, or 32 KiB.
            ///
            /// # Errors
            /// `InvalidInput` unless `bits` is from 8 to 15.
            pub fn window_bits(mut self, bits: u32) -> Result<Self, crate::Error> {
                self.0.method.set_window_bits(bits).map(|()| self)
            }
        }

        /// The settings of a [`Decoder`].
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct DecodeOptions(crate::decode::Settings);

        impl Default for DecodeOptions {
            fn default() -> Self {
                Self(crate::decode::Settings::new($frame))
            }
        }

        impl DecodeOptions {
            /// Fails rather than give more than `max_output` bytes. By default there is no limit.
            #[must_use]
            pub fn max_output(mut self, max_output: u64) -> Self {
                self.0.max_output = max_output;
                self
            }

            /// Stops on the last byte of the first stream, and leaves the rest unconsumed.
            #[must_use]
            pub fn one_stream(mut self, one_stream: bool) -> Self {
                self.0.one_stream = one_stream;
                self
            }
        }

        /// The encoder, as a [`Codec`](crate::Codec) that does no I/O.
        ///
        /// [`Input::Flush`](crate::Input) is zlib's sync flush: it ends on the bytes 00 00 FF FF,
        /// and later copies still reach back across it. The encoder fails only if it is short of
        /// memory.
        pub struct Encoder(crate::encode::Stream);

        /// The decoder, as a [`Codec`](crate::Codec) that does no I/O.
        pub struct Decoder(crate::decode::Stream);

        crate::frame_api::wrap_codec!(Encoder, Options, crate::encode::Stream);
        crate::frame_api::wrap_codec!(Decoder, DecodeOptions, crate::decode::Stream);

        impl Encoder {
            /// An encoder with a [`Level`](crate::Level), or with [`Options`].
            pub fn new(options: impl Into<Options>) -> Self {
                crate::WithOptions::with_options(options.into())
            }
        }

        impl Decoder {
            /// A decoder with the default options.
            pub fn new() -> Self {
                Self::default()
            }
        }

        /// Compresses `data`, given a [`Level`](crate::Level) or [`Options`].
        ///
        /// # Panics
        /// If the memory runs out. An [`Encoder`] gives an error for that.
        pub fn compress(data: &[u8], options: impl Into<Options>) -> alloc::vec::Vec<u8> {
            bitpress_stream::process_all(&mut Encoder::new(options), data)
                .unwrap_or_else(|error| panic!("cannot compress: {error}"))
        }

        /// Decompresses `data`, and ignores bytes after its end. For data that you do not trust,
        /// give [`decompress_with`] an output limit.
        ///
        /// # Errors
        /// `UnexpectedEof` if the data is cut, and `InvalidData` if it is damaged or of another
        /// format. A zlib stream without its preset dictionary is `InvalidInput`.
        pub fn decompress(data: &[u8]) -> Result<alloc::vec::Vec<u8>, crate::Error> {
            decompress_with(data, DecodeOptions::default())
        }

        /// Decompresses `data` with these options.
        ///
        /// # Errors
        /// Those of [`decompress`], and `LimitExceeded` at the output limit.
        pub fn decompress_with(
            data: &[u8],
            options: DecodeOptions,
        ) -> Result<alloc::vec::Vec<u8>, crate::Error> {
            bitpress_stream::process_all(&mut crate::decode::Stream::new(options.0), data)
        }

        #[cfg(feature = "std")]
        bitpress_stream::adapter_modules!();
    };
}

/// Makes `$name` a codec that passes every call to the `$stream` inside it.
macro_rules! wrap_codec {
    ($name:ident, $options:ident, $stream:ty) => {
        impl crate::WithOptions for $name {
            type Options = $options;

            fn with_options(options: $options) -> Self {
                Self(<$stream>::new(options.0))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                crate::WithOptions::with_options($options::default())
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }

        impl crate::Codec for $name {
            fn process(
                &mut self,
                input: &[u8],
                output: &mut [u8],
                more: crate::Input,
            ) -> Result<crate::Progress, crate::Error> {
                self.0.process(input, output, more)
            }

            fn drain(&mut self, output: &mut [u8]) -> Result<crate::Progress, crate::Error> {
                self.0.drain(output)
            }

            fn reopen(&mut self) -> bool {
                self.0.reopen()
            }

            fn reset(&mut self) {
                self.0.reset();
            }

            fn trailing(&self) -> Option<crate::Trailing> {
                self.0.trailing()
            }

            fn stop_threads(&mut self) {
                self.0.stop_threads();
            }

            fn lend_output(&mut self) -> &[u8] {
                self.0.lend_output()
            }
        }
    };
}

/// Adds a preset dictionary to a format's two sets of options.
macro_rules! dictionary_options {
    () => {
        impl Options {
            /// Lets copies reach into the last 32 KiB of `dictionary`, as if it came before the
            /// data. The decoder needs the same one.
            #[must_use]
            pub fn dictionary(mut self, dictionary: &[u8]) -> Self {
                self.0.dictionary = dictionary.into();
                self
            }
        }

        impl DecodeOptions {
            /// The dictionary that the encoder was given.
            #[must_use]
            pub fn dictionary(mut self, dictionary: &[u8]) -> Self {
                self.0.dictionary = dictionary.into();
                self
            }
        }
    };
}

pub(crate) use {dictionary_options, frame_api, wrap_codec};
