//! The same problems put to rupert and to its peers, each on one thread.

use crate::measure::{Run, figure, measure};
use crate::{Bench, Result, row, say, table, translate};
use std::path::Path;
use std::process::Command;

const PEERS: [&str; 3] = ["z3", "cvc5", "qepcad"];

/// The arguments that `export` and `decide` share, and whether there is a passage.
const SYSTEMS: [(&str, bool); 14] = [
    ("cube --silhouette 0", true),
    ("cube --silhouette 0 --scale 1.06", true),
    ("cube --silhouette 0 --scale 1.1", false),
    ("octahedron --silhouette 0 --scale 1.1", false),
    ("tetrahedron --silhouette 0 --scale 1.1", false),
    ("dodecahedron --silhouette 0 --scale 1.1", false),
    ("cube --hole-view 1,2,2 --scale 1.06", true),
    ("cube --hole-view 1,2,2 --scale 1.061", false),
    ("cube --plug-view 0,0,1 --scale 1.06", true),
    ("cube --plug-view 0,0,1 --scale 1.061", false),
    ("cube --hole-view 1,1,1 --plug-view 0,0,1 --scale 1.035", true),
    ("cube --hole-view 1,1,1 --plug-view 0,0,1 --scale 1.036", false),
    ("icosahedron --hole-view 1,2,2 --plug-view 0,0,1 --scale 0.9", true),
    ("icosahedron --hole-view 1,2,2 --plug-view 0,0,1 --scale 1.1", false),
];

/// A run, and the answer that it gave, if any.
struct Attempt {
    run: Run,
    sat: Option<bool>,
}

impl Attempt {
    fn new(run: Run) -> Self {
        let answer = |line: &str| match line.trim() {
            "sat" | "TRUE" => Some(true),
            "unsat" | "FALSE" => Some(false),
            line if line.contains(r#""verdict""#) => {
                let report: serde_json::Value = serde_json::from_str(line).ok()?;
                let verdict = report["verdict"].as_str()?;
                (verdict != "undecided").then_some(verdict == "passage")
            }
            _ => None,
        };
        let sound = !run.timed_out && !run.stdout.contains("(error");
        let sat = run.stdout.lines().find_map(answer).filter(|_| sound);
        Self { run, sat }
    }

    /// The cell of a table. A wrong answer is also a fault of the whole run.
    fn cell(&self, bench: &mut Bench, who: &str, problem: &str, sat: bool) -> String {
        match self.sat {
            Some(answer) if answer != sat => {
                bench.faults.push(format!("{who} is wrong on {problem}"));
                "WRONG".to_owned()
            }
            None if !self.run.timed_out => format!("gave up at {}", self.run.time()),
            _ => self.run.time(),
        }
    }
}

pub fn versions(bench: &Bench) -> Result<()> {
    let mut commands = vec![bench.rupert("--version")];
    commands.extend(PEERS.map(|name| {
        let mut command = Command::new(name);
        command.arg(if name == "qepcad" { "-v" } else { "--version" });
        command
    }));
    for mut command in commands {
        let text = command.output().map(|output| output.stdout);
        let text =
            text.map_or("not installed".into(), |t| String::from_utf8_lossy(&t).into_owned());
        let program = Path::new(command.get_program()).file_name().unwrap_or_default();
        say(&format!("- {}: {}", program.display(), text.lines().next().unwrap_or("")))?;
    }
    say(&format!("- cores: {}", std::thread::available_parallelism()?))
}

/// The attempt of each peer that is installed and has the problem in its language.
fn peers(bench: &Bench, smtlib: &Path, qepcad: Option<&Path>) -> Result<Vec<Option<Attempt>>> {
    let run = |name: &str, arguments: &[&str], input: &Path| {
        let mut command = Command::new(name);
        command.args(arguments);
        measure(command, Some(input), bench.options.peer_timeout)
    };
    let attempt = |name: &str| {
        let run = match (name, qepcad) {
            ("z3", _) => run(name, &["-smt2", "-in"], smtlib),
            ("cvc5", _) => run(name, &["--lang=smt2"], smtlib),
            (_, None) => return Ok(None),
            // A large memory takes QEPCAD a while to set up, so it gets one only if it needs it.
            (_, Some(input)) => run(name, &["-noecho"], input).and_then(|small| {
                match small.timed_out || small.status == Some(0) {
                    true => Ok(small),
                    false => run(name, &["+N200000000", "+L20000", "-noecho"], input),
                }
            }),
        };
        match run {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
            run => Ok(Some(Attempt::new(run?))),
        }
    };
    PEERS.into_iter().map(attempt).collect()
}

fn cells(bench: &mut Bench, peers: &[Option<Attempt>], problem: &str, sat: bool) -> Vec<String> {
    let cell = |(attempt, who): (&Option<Attempt>, &str)| match attempt {
        Some(attempt) => attempt.cell(bench, who, problem, sat),
        None => "not run".to_owned(),
    };
    peers.iter().zip(PEERS).map(cell).collect()
}

/// The best peer's time over ours. If no peer answered, a time-out gives a lower bound.
fn ratio(ours: &Attempt, peers: &[Option<Attempt>]) -> String {
    let counted = peers.iter().flatten().filter(|peer| peer.sat.is_some() || peer.run.timed_out);
    let Some(best) = counted.min_by(|a, b| a.run.seconds.total_cmp(&b.run.seconds)) else {
        return "none".to_owned();
    };
    let value = figure(best.run.seconds / ours.run.seconds);
    match (ours.sat.is_some(), best.run.timed_out) {
        (true, true) => format!("> {value}"),
        (true, false) => value,
        (false, false) if ours.run.timed_out => format!("< {value}"),
        (false, _) => "none".to_owned(),
    }
}

fn ours(bench: &Bench, mut command: Command) -> Result<Attempt> {
    command.args(["--threads", "1"]);
    Ok(Attempt::new(measure(command, None, bench.options.timeout)?))
}

fn status(sat: bool) -> String {
    if sat { "sat" } else { "unsat" }.to_owned()
}

pub fn systems(bench: &mut Bench) -> Result<()> {
    let ratios = ["best peer / decide", "baseline / decide"];
    let columns = [&["system", "status", "decide", "solve"][..], &PEERS, &ratios].concat();
    table("Compact systems", &columns)?;
    for (problem, sat) in SYSTEMS {
        if !bench.wants(problem) {
            continue;
        }
        let files = ["system.smt2", "system.qepcad"];
        for file in files {
            let output = bench.rupert(&format!("export {problem} --output {file}")).output()?;
            if !output.status.success() {
                return Err(String::from_utf8_lossy(&output.stderr).into());
            }
        }
        let [smtlib, qepcad] = files.map(|file| bench.scratch.path().join(file));
        let line = &format!("decide {problem} --json");
        let before = bench.baseline(line).map(|command| ours(bench, command)).transpose()?;
        let decide = ours(bench, bench.rupert(line))?;
        // On an exported file `solve` is one more general solver, with the peers' time.
        let mut solve = bench.rupert("solve --threads 1");
        solve.arg(&smtlib);
        let solve = Attempt::new(measure(solve, None, bench.options.peer_timeout)?);
        let peers = peers(bench, &smtlib, Some(&qepcad))?;
        let mut line = vec![format!("`{problem}`"), status(sat)];
        line.push(decide.cell(bench, "decide", problem, sat));
        line.push(solve.cell(bench, "solve", problem, sat));
        line.extend(cells(bench, &peers, problem, sat));
        let faster = before.map(|before| figure(before.run.seconds / decide.run.seconds));
        line.extend([ratio(&decide, &peers), faster.unwrap_or_default()]);
        row(&line)?;
    }
    Ok(())
}

/// What one solver made of all the public problems.
#[derive(Clone, Copy, Default)]
struct Total {
    answered: usize,
    seconds: f64,
    timed_out: bool,
}

pub fn public(bench: &mut Bench) -> Result<()> {
    let folder = std::path::absolute(bench.reference().join("nra"))?;
    let Ok(index) = std::fs::read_to_string(folder.join("INDEX.tsv")) else {
        return say(&format!("\nThe public problems are not in {}.", folder.display()));
    };
    let columns = [&["problem", "status", "solve"][..], &PEERS, &["best peer / solve"]].concat();
    table("Public problems", &columns)?;
    let mut totals = [Total::default(); 1 + PEERS.len()];
    for entry in index.lines().skip(1) {
        let mut fields = entry.split('\t');
        let (name, sat) = (fields.next().unwrap_or(""), fields.next() == Some("sat"));
        if !bench.wants(name) {
            continue;
        }
        let (smtlib, qepcad) = (folder.join(name), bench.scratch.path().join("problem.qepcad"));
        let translation = translate::to_qepcad(&std::fs::read_to_string(&smtlib)?);
        std::fs::write(&qepcad, translation.as_deref().unwrap_or(""))?;
        let mut solve = bench.rupert("solve");
        solve.arg(&smtlib);
        let solve = ours(bench, solve)?;
        let peers = peers(bench, &smtlib, translation.map(|_| qepcad.as_path()))?;
        let mut line = vec![name.to_owned(), status(sat), solve.cell(bench, "solve", name, sat)];
        line.extend(cells(bench, &peers, name, sat));
        line.push(ratio(&solve, &peers));
        row(&line)?;
        let attempts = [Some(&solve)].into_iter().chain(peers.iter().map(Option::as_ref));
        for (total, attempt) in totals.iter_mut().zip(attempts) {
            let Some(attempt) = attempt else { continue };
            total.answered += usize::from(attempt.sat == Some(sat));
            total.seconds += attempt.run.seconds;
            total.timed_out |= attempt.run.timed_out;
        }
    }
    table("Public problems together", &["solver", "answered", "time", "time / rupert's"])?;
    for (name, total) in ["rupert"].iter().chain(&PEERS).zip(totals) {
        let bound = if total.timed_out { "> " } else { "" };
        let ratio = figure(total.seconds / totals[0].seconds);
        let ratio = match (totals[0].timed_out, total.timed_out) {
            (true, true) => "none".to_owned(),
            (true, false) => format!("< {ratio}"),
            (false, _) => format!("{bound}{ratio}"),
        };
        let time = format!("{bound}{} s", figure(total.seconds));
        row(&[name.to_string(), total.answered.to_string(), time, ratio])?;
    }
    Ok(())
}
