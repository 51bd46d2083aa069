//! The LZ77 and LZ78 families, and LZW with its .Z, GIF, TIFF and PDF dialects.
