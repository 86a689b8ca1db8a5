//! The source is laid out as docs/development.md says.

use itertools::Itertools;
use regex_lite::{Captures, Regex};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The code of each module of the library by its path, without comments and tests.
type Modules = BTreeMap<String, String>;

fn read(folder: &Path, module: &str, modules: &mut Modules) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" | "fuzzing" | "bin" | "main" => continue,
            "mod" | "lib" => module.into(),
            name => format!("{module}::{name}"),
        };
        if path.is_dir() {
            read(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            modules.insert(module, lines.filter(|line| !line.trim().starts_with("//")).join("\n"));
        }
    }
}

fn source() -> Modules {
    let mut modules = Modules::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut modules);
    modules
}

/// The full paths that some code of `module` names.
fn paths(module: &str, code: &str, modules: &Modules) -> Vec<String> {
    let [group, path] = [r"([\w:]+::)\{([^{}]*)\}", r"\w+(::\w+)+"].map(|p| Regex::new(p).unwrap());
    let spread = |group: &Captures| {
        let items = group[2].split(',').map(str::trim).filter(|item| !item.is_empty());
        items.map(|item| format!("{}{item}", &group[1])).join(",")
    };
    let code = (0..3).fold(code.to_owned(), |code, _| group.replace_all(&code, spread).into());
    let full = |mut path: &str| {
        let (mut base, first) = (module, path.split("::").next()?);
        while let Some(rest) = path.strip_prefix("super::") {
            (base, path) = (base.rsplit_once("::")?.0, rest);
        }
        let is_ours = first == "super" || modules.contains_key(&format!("{module}::{first}"));
        if first == "crate" {
            Some(path.into())
        } else {
            is_ours.then(|| format!("{base}::{path}"))
        }
    };
    path.find_iter(&code).filter_map(|found| full(found.as_str())).collect()
}

/// Each module with each other that it uses. A `pub use` is no use, and is looked through.
fn uses(modules: &Modules) -> BTreeSet<(&str, &str)> {
    let export = Regex::new(r"pub(\(\w+\))? use [^;]*;").unwrap();
    let mut origins = BTreeMap::new();
    for (module, code) in modules {
        for path in paths(module, &export.find_iter(code).map(|m| m.as_str()).join(""), modules) {
            origins.insert(format!("{module}::{}", path.rsplit("::").next().unwrap()), path);
        }
    }
    let home = |mut path: String| loop {
        match (modules.get_key_value(&path), origins.get(&path)) {
            (Some((module, _)), _) => return module.as_str(),
            (_, Some(origin)) if *origin != path => path.clone_from(origin),
            _ => path.truncate(path.rfind("::").unwrap()),
        }
    };
    let each = modules.iter().flat_map(|(module, code)| {
        let used = paths(module, &export.replace_all(code, ""), modules);
        used.into_iter().map(|path| (module.as_str(), home(path)))
    });
    each.filter(|(user, used)| user != used).collect()
}

/// The files or folders that import themselves by way of their neighbours.
fn in_circles(modules: &Modules) -> Vec<String> {
    let neighbours = |(user, used): (&str, &str)| {
        let common = user.split("::").zip(used.split("::")).take_while(|(a, b)| a == b).count();
        [user, used].map(|module| module.split("::").take(common + 1).join("::"))
    };
    let mut edges = Vec::from_iter(uses(modules).into_iter().map(neighbours).unique());
    loop {
        let before = edges.clone();
        let is_inner = |name: &String| (0..2).all(|end| before.iter().any(|e| e[end] == *name));
        edges.retain(|edge| edge.iter().all(is_inner));
        if edges.len() == before.len() {
            return edges.into_iter().map(|[user, _]| user).unique().collect();
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(in_circles(&source()), [""; 0]);
    let circle = [
        ("crate::x", "pub use a::A;"),
        ("crate::x::a", "use super::{b::{self, B}};"),
        ("crate::x::b", "fn b() -> crate::x::A {}"),
    ];
    let circle = circle.map(|(module, code)| (module.into(), code.into()));
    assert_eq!(in_circles(&circle.into()), ["crate::x::a", "crate::x::b"]);
}

#[test]
fn each_folder_uses_only_those_before_it_in_the_manual() {
    let table = include_str!("../../docs/development.md").split("\n\n").nth(3).unwrap();
    let cells = table.lines().filter_map(|row| row.split('|').nth(1));
    let order = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect_vec();
    let place = |module: &str| {
        let folder = module.split("::").nth(1)?;
        Some(order.iter().position(|name| *name == folder).expect(folder))
    };
    for (user, used) in uses(&source()) {
        assert!(place(used) <= place(user), "{user} uses {used}");
    }
}

#[test]
fn the_commands_use_the_interface_and_nothing_else_knows_their_flags() {
    let (modules, flag) = (source(), Regex::new(r"clap|[ `(]--[a-z]").unwrap());
    for (module, code) in &modules {
        if !module.starts_with("crate::cli") {
            assert!(!flag.is_match(code), "{module} uses clap, or names a flag");
            continue;
        }
        for path in paths(module, code, &modules) {
            let top = path.split("::").take(2).join("::");
            let is_open = ["crate::cli", "crate::api", "crate::budget"].contains(&top.as_str());
            assert!(is_open || !modules.contains_key(&top), "{module} uses {path}");
        }
    }
}
