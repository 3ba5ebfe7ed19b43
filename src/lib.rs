//! A compiler and checker for `.tfsm`, a language for state machines with timeouts.

#![allow(dead_code, unused_imports)]

mod budget;
mod diagnostic;
mod engine;
mod lower;
mod machine;
mod source;
mod syntax;
