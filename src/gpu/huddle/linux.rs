//! Finding the driver's threads in `/proc`, and setting their affinity.

use std::ffi::CStr;
use std::sync::{Mutex, MutexGuard};

use rustix::thread::{CpuSet, Pid, name, sched_getaffinity, sched_getcpu, sched_setaffinity, set_name};

use crate::base::lock;

const RASTERISER_PREFIX: &[u8] = b"llvmpipe-";
/// Threads that the driver does not name take the name of the one that starts them.
const MARK: &CStr = c"texenv driver";

/// Watches for the threads that start while a device is opened.
pub struct Census {
    before: Vec<Pid>,
    _one_at_a_time: MutexGuard<'static, ()>,
}

impl Census {
    pub fn start() -> Self {
        static OPENING: Mutex<()> = Mutex::new(());
        Self { _one_at_a_time: lock(&OPENING), before: threads().collect() }
    }

    /// Runs `open` so that the threads which it starts can be told from the program's.
    pub fn mark<T>(&self, open: impl FnOnce() -> T) -> T {
        let Ok(own_name) = name() else { return open() };
        set_name(MARK).ok();
        let opened = open();
        set_name(&own_name).ok();
        opened
    }

    pub fn finish(self) -> Huddle {
        let is_drivers = |thread: &Pid| {
            let name = std::fs::read(format!("/proc/self/task/{}/comm", thread.as_raw_nonzero()));
            name.is_ok_and(|name| name.starts_with(RASTERISER_PREFIX) || name.starts_with(MARK.to_bytes()))
        };
        let threads = threads().filter(|thread| !self.before.contains(thread)).filter(is_drivers).collect();
        Huddle { threads, ..Huddle::default() }
    }
}

fn threads() -> impl Iterator<Item = Pid> {
    let entries = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
    entries.filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))
}

#[derive(Default)]
pub struct Huddle {
    threads: Vec<Pid>,
    core: Option<usize>,
    /// The cores that each moved thread had.
    former: Vec<(Pid, CpuSet)>,
}

impl Huddle {
    /// Brings the threads to the caller's core. One that may not go there stays where it is.
    pub fn gather(&mut self) {
        let core = sched_getcpu();
        if self.core.replace(core) == Some(core) || core >= CpuSet::MAX_CPU {
            return;
        }
        if self.former.is_empty() {
            self.former.extend(self.threads.iter().filter_map(|&id| Some((id, sched_getaffinity(Some(id)).ok()?))));
        }
        let mut here = CpuSet::new();
        here.set(core);
        for (thread, _) in self.former.iter().filter(|(_, cores)| cores.is_set(core)) {
            sched_setaffinity(Some(*thread), &here).ok();
        }
    }

    pub fn scatter(&mut self) {
        self.core = None;
        for (thread, cores) in self.former.drain(..) {
            sched_setaffinity(Some(thread), &cores).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Barrier};

    use rustix::thread::gettid;

    use super::*;

    /// A thread that lives until the barrier is passed.
    fn idler(end: &Arc<Barrier>) -> Pid {
        let ((sender, id), end) = (std::sync::mpsc::channel(), end.clone());
        std::thread::spawn(move || {
            sender.send(gettid()).unwrap();
            end.wait();
        });
        id.recv().unwrap()
    }

    #[test]
    fn only_the_drivers_threads_move_and_they_get_their_cores_back() {
        let (end, census) = (Arc::new(Barrier::new(3)), Census::start());
        let (drivers, programs) = (census.mark(|| idler(&end)), idler(&end));
        let mut huddle = census.finish();
        let cores = |thread| sched_getaffinity(Some(thread)).unwrap();
        let all = cores(gettid());

        huddle.gather();
        assert_eq!(cores(drivers).count(), 1);
        assert_eq!([cores(programs), cores(gettid())], [all; 2]);
        huddle.scatter();
        assert_eq!(cores(drivers), all);
        end.wait();
    }
}
