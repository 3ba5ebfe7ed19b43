//! An adapter with a lamp behind it. The tests compile this file on its own.
//!
//! Its arguments are pairs. `timeout 3` is the lamp's timeout in seconds, `start on` has a reset turn it on, and
//! `NUMBER TRICK` plays a trick at the request of that number, or at every request if it is 0. `boot`, `reset`, `ok`
//! and `output` are the seconds that it takes to start, to reset the lamp, to say so, and to report an output. With
//! `says NAME`, it gives that output when the lamp times out. It writes each request to the file `log` and its job number.

use std::io::{Write, stdin, stdout};
use std::process::{Command, Stdio, exit};
use std::thread::sleep;
use std::time::{Duration, Instant};
use std::{env, fs};

const FOR_EVER: Duration = Duration::from_secs(600);

pub fn main() {
    let words: Vec<_> = env::args().skip(1).collect();
    if words == ["sleep"] {
        return sleep(FOR_EVER);
    }
    let option = |key: &str| words.chunks(2).find(|pair| pair[0] == key).map(|pair| pair[1].as_str());
    let timeout: f64 = option("timeout").map_or(3.0, |seconds| seconds.parse().unwrap());
    let pause = |key| sleep(Duration::from_secs_f64(option(key).map_or(0.0, |seconds| seconds.parse().unwrap())));
    pause("boot");
    let mut log = fs::File::create(format!("log{}", env::var("TFSMC_JOB").unwrap())).unwrap();
    let (mut is_on, mut since, mut waited) = (false, Instant::now(), None);

    for (request, number) in stdin().lines().map(Result::unwrap).zip(1..) {
        writeln!(log, "{request}").unwrap();
        let mut answer = "ok";
        match request.split_once(' ') {
            None if request == "poll" => {
                let is_due = is_on && waited.unwrap_or(since.elapsed().as_secs_f64()) >= timeout;
                (answer, is_on) = (option("says").filter(|_| is_due).unwrap_or_default(), is_on && !is_due);
            }
            None => {
                pause("reset");
                (is_on, since) = (option("start") == Some("on"), Instant::now());
                waited = None;
                pause("ok");
            }
            Some(("wait", seconds)) => waited = Some(waited.unwrap_or(0.0) + seconds.parse::<f64>().unwrap()),
            Some(_) => {
                is_on = !is_on || waited.take().unwrap_or(since.elapsed().as_secs_f64()) >= timeout;
                (answer, since, waited) = (if is_on { "lit" } else { "dark" }, Instant::now(), None);
                pause("output");
            }
        }
        let _ = stdout().write_all(&play(option(&number.to_string()).or(option("0")), answer, &request));
        let _ = stdout().flush();
    }
}

/// The bytes to answer with.
fn play(trick: Option<&str>, answer: &str, request: &str) -> Vec<u8> {
    match trick.unwrap_or_default() {
        "die" => {
            (0..100_000).for_each(|line| eprintln!("line {line}"));
            print!("{answer}");
            exit(7)
        }
        "hang" => sleep(FOR_EVER),
        "slow" => sleep(Duration::from_millis(1200)),
        "flood" => while writeln!(stdout(), "{answer}").is_ok() {},
        "endless" => while write!(stdout(), "{answer:10000}").is_ok() {},
        "chatter" => return format!("debug\n{answer}\n").into(),
        "ponder" => {
            println!("debug");
            sleep(Duration::from_millis(300));
        }
        "latin" => return b"\xe9\n".into(),
        "windows" => return format!("{}{answer}\r\n", if request == "reset" { "\u{feff}" } else { "" }).into(),
        "echo" => return format!("{}\n", request.strip_prefix("input ").unwrap_or(answer)).into(),
        "shout" => return format!("{}\n", answer.to_uppercase()).into(),
        "spawn" => spawn(),
        "abandon" => {
            spawn();
            exit(0)
        }
        _ => {}
    }
    format!("{answer}\n").into()
}

/// Starts one process in our group and one outside it, and lists them and us in the file `processes`.
fn spawn() {
    let mut ids = vec![std::process::id()];
    for leaves in [false, true] {
        let mut command = Command::new(env::current_exe().unwrap());
        #[cfg(unix)]
        if leaves {
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
        }
        ids.extend(command.arg("sleep").stdin(Stdio::null()).spawn().map(|child| child.id()));
    }
    fs::write("processes", ids.iter().map(|id| format!("{id}\n")).collect::<String>()).unwrap();
}
