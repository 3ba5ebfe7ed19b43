//! Generated suites against Debian's Redis, Mosquitto and BIRD, with the commands of their READMEs in `examples/`.
//!
//! These tests mostly wait, so each tries a sound server and two faulty ones side by side.
#![cfg(target_os = "linux")]

use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Command, Output};
use std::sync::Mutex;
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

const REDIS: Example = Example {
    name: "redis",
    port: "16379",
    server: "",
    adapter: "",
    starts: &["set_px", "pexpire"],
    sign_of_expiry: "nil",
};
const MOSQUITTO: Example = Example {
    name: "mosquitto",
    port: "18830",
    server: "",
    adapter: "",
    starts: &["connect", "ping", "publish"],
    sign_of_expiry: "will",
};
const BIRD: Example = Example {
    name: "bird",
    port: "17900",
    server: "bird.ctl 9 3",
    adapter: "bird.ctl",
    starts: &["open", "keepalive", "update"],
    sign_of_expiry: "hold_expired",
};

/// The tests take turns: dozens of adapters that start at once would starve those that are already keeping time.
static TURN: Mutex<()> = Mutex::new(());

#[test]
#[ignore = "needs python3 and redis-server, and waits for real timers"]
fn redis_passes_until_a_fault_is_planted() {
    REDIS.prove(Plant::Adapter("--ttl 3000"), Plant::Adapter("--sliding"), "get");
}

#[test]
#[ignore = "needs python3 and mosquitto, and waits for real timers"]
fn mosquitto_passes_until_a_fault_is_planted() {
    MOSQUITTO.prove(Plant::Adapter("--keep-alive 12"), Plant::Adapter("--acknowledge"), "deliver");
}

#[test]
#[ignore = "needs python3 and bird2, and waits for real timers"]
fn bird_passes_until_a_fault_is_planted() {
    BIRD.prove(Plant::Server("bird.ctl 18 3"), Plant::Adapter("--chatty"), "status");
}

#[test]
#[ignore = "needs python3 and redis-server, and waits for real timers"]
fn the_manuals_measurement_brackets_the_time_to_live() {
    let command = "python3 examples/measure.py set_px 'input get' nil python3 examples/redis/adapter.py 16379";
    assert_shows("docs/servers.md", command);
    let _turn = TURN.lock();
    let bench = Bench::start(&REDIS, REDIS.server);
    let printed = String::from_utf8(bench.run(command).stdout).unwrap();
    let range = printed.strip_prefix("48 samples, from ").and_then(|rest| rest.strip_suffix("s\n")).expect(&printed);
    let times: Vec<f64> = range.split("s to ").map(|time| time.parse().unwrap()).collect();
    // A busy machine widens the range, and Redis counts whole milliseconds.
    assert!(times[0] <= 2.002 && (1.998..10.0).contains(&times[1]), "{printed}");
}

struct Example {
    name: &'static str,
    /// As the README has them: the port, and what the script and the adapter take after it.
    port: &'static str,
    server: &'static str,
    adapter: &'static str,
    /// The inputs that start the timer in which faults are planted.
    starts: &'static [&'static str],
    sign_of_expiry: &'static str,
}

#[derive(Clone, Copy)]
enum Plant {
    Nothing,
    /// Other arguments for the script.
    Server(&'static str),
    /// More arguments for the adapter.
    Adapter(&'static str),
}

impl Example {
    fn prove(&self, wrong_time: Plant, restart: Plant, culprit: &str) {
        let _turn = TURN.lock();
        let [sound, late, restarted] = thread::scope(|scope| {
            let runs = [Plant::Nothing, wrong_time, restart].map(|plant| scope.spawn(move || self.run(plant)));
            runs.map(|run| run.join().unwrap())
        });
        assert_eq!(sound["result"], "passed", "{sound:#}");
        assert!(!self.missed_expiries(&late).is_empty(), "{late:#}");
        assert!(self.missed_expiries(&restarted).iter().any(|inputs| inputs.contains(&culprit)), "{restarted:#}");
    }

    /// For each test that failed because the timer did not expire, the inputs since its start, up to the failing step.
    fn missed_expiries<'a>(&self, report: &'a Value) -> Vec<Vec<&'a str>> {
        let tests = report["suites"][0]["tests"].as_array().unwrap_or_else(|| panic!("{report:#}"));
        let missed = tests.iter().filter(|test| test["result"] == "failed" && test["expected"] == self.sign_of_expiry);
        let since_start = |test: &'a Value| {
            let earlier = test["transcript"].as_array().unwrap().iter().rev().skip(1);
            earlier.filter_map(|line| line["input"].as_str()).take_while(|input| !self.starts.contains(input)).collect()
        };
        missed.map(since_start).collect()
    }

    /// The report of the generated suite.
    fn run(&self, plant: Plant) -> Value {
        let Self { name, port, adapter, .. } = self;
        let generate = format!("tfsmc generate examples/{name}/{name}.tfsm -o suite.tfsm");
        let run = format!("tfsmc run suite.tfsm --jobs 8 -- python3 examples/{name}/adapter.py {port} {adapter}");
        let (server, flags, planted) = match plant {
            Plant::Nothing => (self.server, "", ""),
            Plant::Server(arguments) => (arguments, "", arguments),
            Plant::Adapter(flags) => (self.server, flags, flags),
        };
        for text in [&generate, &self.serve(self.server), &run, planted] {
            assert_shows(&format!("examples/{name}/README.md"), text.trim_end());
        }

        let bench = Bench::start(self, server);
        let summary = String::from_utf8(bench.run(&generate).stderr).unwrap();
        // A warning would mean that a fault lies too close to the tolerance.
        assert!(summary.starts_with("suite `TimersSuite` is complete") && summary.lines().count() == 1, "{summary}");
        let run = bench.run(&format!("{} {flags}", run.replace(" -- ", " --json --retries 4 -- ")));
        serde_json::from_slice(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"))
    }

    fn serve(&self, arguments: &str) -> String {
        format!("sh examples/{}/serve.sh {} {arguments}", self.name, self.port)
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn assert_shows(page: &str, text: &str) {
    assert!(fs::read_to_string(repository().join(page)).unwrap().contains(text), "{page} does not show `{text}`");
}

/// A server of its own on a free port, and a folder with `examples/` in it.
struct Bench {
    folder: TempDir,
    /// The port that the commands name, and the one that stands in for it.
    ports: (&'static str, String),
    server: Option<Child>,
}

impl Bench {
    fn start(example: &Example, arguments: &str) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string();
        let mut bench = Self { folder: tempfile::tempdir().unwrap(), ports: (example.port, port), server: None };
        std::os::unix::fs::symlink(repository().join("examples"), bench.folder.path().join("examples")).unwrap();
        let log = fs::File::create(bench.folder.path().join("log")).unwrap();
        let mut script = bench.command(&example.serve(arguments));
        // The adapters wait until it listens.
        bench.server = Some(script.stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap());
        bench
    }

    fn command(&self, line: &str) -> Command {
        let words = shlex::split(&line.replace(self.ports.0, &self.ports.1)).unwrap();
        let mut command = Command::new(if words[0] == "tfsmc" { env!("CARGO_BIN_EXE_tfsmc") } else { &words[0] });
        command.args(&words[1..]).current_dir(self.folder.path()).env("NO_COLOR", "1");
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }
}

impl Drop for Bench {
    /// A script that is asked to end stops its server, which one that is killed cannot do.
    fn drop(&mut self) {
        if let Some(server) = &mut self.server {
            // SAFETY: the child has not been waited for, so the number is still its own.
            unsafe { libc::kill(server.id() as libc::pid_t, libc::SIGTERM) };
            let _ = server.wait();
            // It is shown if the test fails.
            eprint!("{}", fs::read_to_string(self.folder.path().join("log")).unwrap_or_default());
        }
    }
}
