//! A program that uses every public Rust item of release 0.1.0. If it no longer compiles, neither
//! does a user's. Add to it at each release; never edit what is here.
//!
//! The generated messages are held by `buf breaking`, since they may gain fields.

#![allow(dead_code, reason = "compiling is the test")]
#![allow(clippy::type_complexity, reason = "signatures are spelt out in full")]

mod api;
mod checks;
mod gateway;
mod proto;
mod queue;
mod report;
mod solver;
mod tables;
mod worker;
