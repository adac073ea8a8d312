//! The requests of the `FileService`. They run on workers, so that a gateway parses nobody's file.

mod read;
mod report;
mod sent_results;
