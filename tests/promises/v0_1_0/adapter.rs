//! A lamp behind the first release's protocol. It ends at any other request. The tests compile this file on its own.
//!
//! Its arguments are in seconds: the lamp's timeout, which only the virtual clock reaches, and how long an input takes.

use std::time::Duration;
use std::{env, io, thread};

pub fn main() {
    let [timeout, delay] = [1, 2].map(|at| env::args().nth(at).unwrap().parse::<f64>().unwrap());
    let (mut is_on, mut idle) = (false, 0.0);
    for request in io::stdin().lines().map(Result::unwrap) {
        let mut answer = "ok";
        if request == "reset" {
            (is_on, idle) = (false, 0.0);
        } else if let Some(seconds) = request.strip_prefix("wait ") {
            idle += seconds.parse::<f64>().unwrap();
        } else if request == "input press" {
            thread::sleep(Duration::from_secs_f64(delay));
            (is_on, idle) = (!is_on || idle >= timeout, 0.0);
            answer = if is_on { "lit" } else { "dark" };
        } else {
            return;
        }
        println!("{answer}");
    }
}
