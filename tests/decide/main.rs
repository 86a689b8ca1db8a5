//! `decide`, `check`, `merge` and `nieuwland`, as a user runs them.

#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod exact;
mod example;
mod labels;
mod layout;
mod library;
mod long_runs;
mod lost_work;
mod nieuwland;
mod old_versions;
mod outputs;
mod released;
mod remedies;
mod slices;
mod solids;
mod study;
mod timeouts;
mod touching;
mod trusted;
mod untuned;
mod verdicts;
mod verified;
mod wording;

use serde_json::Value;

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// A folder for the files of one test. In a command, `@name` is a file in it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    fn arguments(&self, line: &str) -> Vec<String> {
        let argument =
            |word: &str| word.strip_prefix('@').map_or(word.into(), |name| self.path(name));
        words(line).into_iter().map(argument).collect()
    }

    fn run(&self, line: &str) -> common::Run {
        common::rupert(&self.arguments(line).iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// The JSON of a command that has to end with this status.
    #[track_caller]
    fn json(&self, line: &str, status: i32) -> Value {
        let run = self.run(&format!("{line} --json"));
        assert_eq!(run.status, status, "{line}: {}{}", run.stdout, run.stderr);
        serde_json::from_str(&run.stdout).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, line: &str, cause: &str) {
        let run = self.run(line);
        assert!(
            run.status == 2 && run.stderr.contains(cause),
            "{line}: {}{}",
            run.stdout,
            run.stderr
        );
    }

    /// The verdict of `decide`, once `check` has found the same in its certificate.
    #[track_caller]
    fn verdict(&self, question: &str) -> String {
        let decided = self.json(&format!("decide {question} --certificate @proof --force"), 0);
        let checked = self.json("check @proof", 0);
        assert_eq!(checked["valid"], true);
        for key in ["verdict", "evidence", "leaves", "passage", "silhouettes"] {
            assert_eq!(decided[key], checked[key], "{question}");
        }
        assert!(checked["in_catalogue"] == false || decided["claim"] == checked["claim"]);
        decided["verdict"].as_str().unwrap().into()
    }

    /// Copies the file `proof` to `forged`, with the JSON of each record edited.
    fn forge_records(&self, mut edit: impl FnMut(&mut Value)) {
        let file = self.read("proof");
        let line_end = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'\n').unwrap();
        let (head, mut rest) = file.split_at(line_end(&file) + 1);
        let (mut forged, mut is_edited) = (head.to_vec(), false);
        while let Some((length, after)) = rest.split_first_chunk() {
            let (payload, after) = after.split_at(u32::from_le_bytes(*length) as usize);
            let payload = match payload {
                [0, packed @ ..] => miniz_oxide::inflate::decompress_to_vec(packed).unwrap(),
                plain => plain.to_vec(),
            };
            let (line, trees) = payload.split_at(line_end(&payload));
            let mut record: Value = serde_json::from_slice(line).unwrap();
            let before = record.clone();
            edit(&mut record);
            is_edited |= record != before;
            let trees = if record.get("patch").is_some() { trees } else { b"\n" };
            let payload = [record.to_string().as_bytes(), trees].concat();
            forged.extend((payload.len() as u32).to_le_bytes());
            forged.extend(&payload);
            forged.extend(crc32fast::hash(&payload).to_le_bytes());
            rest = &after[4..];
        }
        assert!(is_edited, "nothing was edited");
        self.write("forged", forged);
    }

    /// The same, with some text of the statement replaced.
    fn forge(&self, text: &str, replacement: &str) {
        self.forge_records(|record| {
            if record.get("statement").is_some() {
                *record = record.to_string().replace(text, replacement).parse().unwrap();
            }
        });
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }
}

/// The value of a decimal or a fraction in a JSON string.
fn float(value: &Value) -> f64 {
    value.as_str().unwrap().parse::<rupert::Number>().unwrap().to_f64()
}
