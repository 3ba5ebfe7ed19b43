//! How much memory is left.
//!
//! Under `ulimit -v` an allocation fails, and the program's allocator says so. Near the end of the machine's or a
//! control group's memory Linux gives no such sign: it kills. So we watch those, and stop a little earlier.

use std::fs;
use std::path::{Path, PathBuf};

const MEGABYTE: u64 = 1 << 20;

/// Watches the memory that this process shares with others. Where there is no `/proc` it never objects.
#[derive(Default)]
pub(super) struct Gauge {
    /// How large the process was when the pools were last read.
    resident: u64,
}

impl Gauge {
    /// Whether the process has grown, and the machine or one of its control groups is now nearly full.
    pub fn is_low(&mut self) -> bool {
        let resident = field(&read("/proc/self/status"), "VmRSS:").unwrap_or(0) * 1024;
        let growth = resident.saturating_sub(self.resident);
        if growth < 2 * MEGABYTE || resident < 16 * MEGABYTE {
            return false;
        }
        self.resident = resident;
        let groups = control_groups(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
        machine(&read("/proc/meminfo")).into_iter().chain(groups).any(|pool| pool.is_low(resident))
    }
}

#[derive(Debug, PartialEq, Eq)]
struct Pool {
    size: u64,
    free: u64,
}

impl Pool {
    /// The margin is room to grow until the next look. A small process in a crowded pool is let be.
    fn is_low(&self, resident: u64) -> bool {
        self.free < (self.size / 6).min(256 * MEGABYTE).min(resident)
    }
}

fn machine(meminfo: &str) -> Option<Pool> {
    Some(Pool { size: field(meminfo, "MemTotal:")? * 1024, free: field(meminfo, "MemAvailable:")? * 1024 })
}

/// Every group with a limit that holds this process, in either version of the hierarchy.
fn control_groups(mount: &Path, membership: &str) -> Vec<Pool> {
    let mut pools = Vec::new();
    for line in membership.lines() {
        let (root, group, [limit, usage, prefix]): (PathBuf, _, _) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (mount.into(), group, ["memory.max", "memory.current", ""]),
            [_, "memory", group] => {
                (mount.join("memory"), group, ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_"])
            }
            _ => continue,
        };
        pools.extend(Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let number = |file| read(root.join(group).join(file)).trim().parse::<u64>().ok();
            let (size, used) = (number(limit)?, number(usage)?);
            // The kernel drops cached files before it kills.
            let stat = read(root.join(group).join("memory.stat"));
            let cached = ["active_file", "inactive_file"].map(|key| field(&stat, &format!("{prefix}{key}")));
            Some(Pool { size, free: size.saturating_sub(used.saturating_sub(cached.iter().flatten().sum())) })
        }));
    }
    pools
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

/// The number after `key`, in a table with one key on each line.
fn field(table: &str, key: &str) -> Option<u64> {
    table.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        if words.next()? == key { words.next()?.parse().ok() } else { None }
    })
}

/// Prepares for a worker thread, and gives the size of its stack: large, unless address space is rationed.
pub(super) fn prepare_for_worker() -> usize {
    const STACK: usize = 256 << 20;
    address_space().map_or(STACK, |bytes| {
        // glibc would set aside 64 MB for each thread's allocations.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: this sets one of the allocator's parameters, and no other thread runs yet.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
        STACK.min(bytes / 8)
    })
}

#[cfg(target_os = "linux")]
fn address_space() -> Option<usize> {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: `limit` is valid for the call to write to.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).ok().filter(|_| limit.rlim_cur != libc::RLIM_INFINITY)
    });
    limits.min()
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<usize> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_limits_of_a_group_and_of_its_parents() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("jobs/one/memory.max", "max\n"),
            ("jobs/one/memory.current", "5\n"),
            ("jobs/memory.max", "1000\n"),
            ("jobs/memory.current", "900\n"),
            ("jobs/memory.stat", "anon 600\nactive_file 100\ninactive_file 200\n"),
            ("memory/memory.limit_in_bytes", "500\n"),
            ("memory/memory.usage_in_bytes", "490\n"),
            ("memory/memory.stat", "inactive_file 1\ntotal_inactive_file 10\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(
            control_groups(mount.path(), "4:memory:/hidden\n3:cpu:/\n0::/jobs/one\n"),
            [Pool { size: 500, free: 20 }, Pool { size: 1000, free: 400 }]
        );
    }

    #[test]
    fn a_full_machine_stops_only_a_large_process() {
        let pool = machine("MemTotal: 8000000 kB\nMemFree: 1 kB\nMemAvailable: 102400 kB\n").unwrap();
        assert!(pool.is_low(4000 * MEGABYTE));
        assert!(!pool.is_low(20 * MEGABYTE));
    }
}
