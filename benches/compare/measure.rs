//! Runs one program to its end or to a deadline, and reports its time and its peak memory.

use std::fs::File;
use std::io::{Read, Result, Seek};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// A run shorter than this many seconds is repeated, and the median is taken.
pub const SHORT: f64 = 1.0;
pub const REPEATS: usize = 7;

pub struct Run {
    /// The deadline, if the run met it.
    pub seconds: f64,
    pub timed_out: bool,
    pub megabytes: f64,
    /// The exit status, unless a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn time(&self) -> String {
        let bound = if self.timed_out { "> " } else { "" };
        format!("{bound}{} s", figure(self.seconds))
    }
}

/// A positive number, to at least three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

pub fn seconds(text: &str) -> std::result::Result<Duration, String> {
    let value = text.parse::<f64>().map_err(|error| error.to_string())?;
    Duration::try_from_secs_f64(value).map_err(|error| error.to_string())
}

/// Has a command's whole group of processes end with it, and with the benchmark.
fn confine(command: &mut Command) {
    // QEPCAD starts Singular, so a deadline has to end a whole group of processes.
    command.process_group(0);
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` is a bare system call, which is allowed between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

/// Runs `command` just once, however short that is.
pub fn measure_once(mut command: Command, limit: Duration) -> Result<Run> {
    confine(&mut command);
    once(&mut command, None, limit)
}

/// Runs `command`, with the file `input` as its standard input.
pub fn measure(mut command: Command, input: Option<&Path>, limit: Duration) -> Result<Run> {
    confine(&mut command);
    let mut runs = vec![once(&mut command, input, limit)?];
    while runs.len() < REPEATS && runs[0].seconds < SHORT && !runs[0].timed_out {
        runs.push(once(&mut command, input, limit)?);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs.swap_remove(runs.len() / 2))
}

fn once(command: &mut Command, input: Option<&Path>, limit: Duration) -> Result<Run> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    command.stdin(input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from));
    let start = Instant::now();
    let id = command.spawn()?.id() as libc::pid_t;
    let (ended, has_ended) = mpsc::channel::<()>();
    let guard = std::thread::spawn(move || {
        let late = has_ended.recv_timeout(limit) == Err(mpsc::RecvTimeoutError::Timeout);
        if late {
            // SAFETY: a signal touches no memory, and the group is the child's own.
            unsafe { libc::killpg(id, libc::SIGKILL) };
        }
        late
    });
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are valid during the call.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(id, &mut status, 0, &mut usage), usage)
    };
    let elapsed = start.elapsed();
    if waited < 0 {
        return Err(std::io::Error::last_os_error());
    }
    drop(ended);
    let timed_out = guard.join().unwrap_or(false);
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok(Run {
        seconds: if timed_out { limit } else { elapsed }.as_secs_f64(),
        timed_out,
        megabytes: usage.ru_maxrss as f64 * unit / 1e6,
        status: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
        stdout: text(stdout)?,
        stderr: text(stderr)?,
    })
}

/// What a program wrote, which need not be UTF-8 if it crashed.
fn text(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
