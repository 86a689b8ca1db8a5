//! The worked example and the study of the manual print what the manual says.

use crate::{Folder, common, words};

#[test]
fn the_example_shows_real_output() {
    assert_real(include_str!("../../docs/example.md"));
}

#[test]
fn the_study_shows_real_output_and_its_own_plot() {
    let folder = assert_real(include_str!("../../docs/study.md"));
    assert!(folder.read("stars.svg") == include_bytes!("../../docs/images/stars.svg"));
}

/// Runs the commands of a page. What it shows of each is the start of the output, or after `...` its end.
fn assert_real(manual: &str) -> Folder {
    let folder = Folder::new();
    folder.write("star.txt", include_str!("../../examples/star.txt"));
    folder.write("stars.txt", include_str!("../../examples/stars.txt"));
    let blocks = manual.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let commands = Vec::from_iter(blocks.flat_map(|block| block.split("$ rupert ").skip(1)));
    assert!(commands.len() >= 3);
    for command in commands {
        let (line, shown) = command.split_once('\n').unwrap();
        let run =
            common::command().current_dir(folder.path("")).args(words(line)).output().unwrap();
        let printed = String::from_utf8(run.stdout).unwrap();
        let (start, end) = shown.split_once("...\n").unwrap_or((shown, ""));
        assert!(
            run.status.success() && printed.starts_with(start) && printed.ends_with(end),
            "{line}:\n{printed}"
        );
    }
    folder
}
