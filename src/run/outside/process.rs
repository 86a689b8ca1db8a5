//! Runs a program under our own deadline, and leaves none of its processes behind.

use crate::budget::Budget;
use std::io::{Read, Result, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

/// No answer is longer than this many bytes.
const MAX_OUTPUT: u64 = 64 << 20;

/// A program that has ended by itself.
pub struct Finished {
    /// Standard output and standard error together.
    pub output: String,
    pub status: ExitStatus,
}

/// Runs `program` on `input`. Returns `None` if the budget ended first.
pub fn run(
    program: &str,
    arguments: &[&str],
    input: impl Into<Stdio>,
    budget: Budget,
) -> Result<Option<Finished>> {
    // Unlike a pipe, a file neither fills up nor waits for a helper process to close it.
    let mut log = tempfile::tempfile()?;
    let mut command = Command::new(program);
    command.args(arguments).stdin(input);
    command.stdout(log.try_clone()?).stderr(log.try_clone()?);
    let mut running = Running::start(command)?;
    let mut pause = Duration::from_micros(500);
    let status = loop {
        if let Some(status) = running.0.try_wait()? {
            break status;
        }
        if budget.is_spent() {
            return Ok(None);
        }
        if log.metadata()?.len() > MAX_OUTPUT {
            return Err(std::io::Error::other("its output has no end"));
        }
        std::thread::sleep(pause);
        pause = (pause * 2).min(Duration::from_millis(20));
    };
    let mut bytes = Vec::new();
    log.rewind()?;
    log.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
    let output = String::from_utf8_lossy(&bytes).into_owned();
    Ok(Some(Finished { output, status }))
}

/// A child that is killed when dropped. On Unix it leads a process group, which is killed with it:
/// QEPCAD starts Singular, and any solver may be a wrapper script.
struct Running(Child);

impl Running {
    fn start(mut command: Command) -> Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is a bare system call, which is allowed between fork and exec.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                // If we are killed outright, so is the solver.
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
        command.spawn().map(Self)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Once a child has been waited for, its number may be another's.
        if let Ok(None) = self.0.try_wait() {
            #[cfg(unix)]
            // SAFETY: a signal touches no memory, and the group is the child's own.
            unsafe {
                libc::killpg(self.0.id() as libc::pid_t, libc::SIGKILL);
            }
            // Both fail only if the child has gone already.
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
