//! Every format behind one interface.

mod table;
mod zip;
