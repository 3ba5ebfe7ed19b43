//! Source text in, machines and messages out.
