//! The design that the folders show is the one that the code has.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The files under `path` that are no tests, each without its comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|file| sources(&file.unwrap().path()))
            .collect();
    }
    let code = |line: &str| line.split("//").next().unwrap().to_owned() + "\n";
    let text = fs::read_to_string(path).unwrap().lines().map(code).collect();
    Vec::from_iter((!path.ends_with("tests.rs")).then(|| (path.into(), text)))
}

/// Each module that a crate's root declares, with the number of its paragraph.
fn layers(root: &str) -> BTreeMap<String, usize> {
    let mut layers = BTreeMap::new();
    let paragraphs = root.split("\n\n").filter(|paragraph| !paragraph.contains("#[cfg(test)]"));
    for (layer, paragraph) in paragraphs.enumerate() {
        let modules = paragraph.lines().filter_map(|line| line.strip_prefix("mod "));
        layers.extend(modules.map(|module| (module.trim_end_matches(';').into(), layer)));
    }
    layers
}

/// What a file names in the crate's root, which `depth` times `super` also leads to.
fn imports(code: &str, depth: usize) -> BTreeSet<&str> {
    // Within a file's own tests, `super` is the file.
    let code = code.split("mod tests {").next().unwrap();
    let starts = ["crate::".into(), "super::".repeat(depth)];
    let paths = starts.iter().flat_map(|start| code.split(start.as_str()).skip(1));
    paths
        .map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
        .collect()
}

/// The imports that do not go to an earlier layer. One that goes through the root is among them.
fn wrong_imports(root: &Path, layers: &BTreeMap<String, usize>) -> Vec<String> {
    let mut wrong = Vec::new();
    for (module, layer) in layers {
        let folder = root.with_file_name(module);
        let path = if folder.is_dir() { folder } else { folder.with_extension("rs") };
        for (file, code) in sources(&path) {
            let depth = file.components().count() + 1
                - root.components().count()
                - usize::from(file.ends_with("mod.rs"));
            for import in imports(&code, depth) {
                if import != module && layers.get(import).is_none_or(|other| other >= layer) {
                    wrong.push(format!("{} uses crate::{import}", file.display()));
                }
            }
        }
    }
    wrong
}

#[test]
fn imports_between_folders_run_one_way() {
    for root in ["src/lib.rs", "src/bin/dpart/main.rs"].map(Path::new) {
        let layers = layers(&fs::read_to_string(root).unwrap().replace('\r', ""));
        assert_eq!(wrong_imports(root, &layers), [""; 0]);

        let upside_down = layers.iter().map(|(module, layer)| (module.clone(), !layer)).collect();
        assert!(wrong_imports(root, &upside_down).len() > 10, "imports must be seen at all");
    }
}

/// With `..`, a pattern would go on compiling beside a test that its engine knows nothing of.
#[test]
fn each_engine_names_every_test_of_a_block() {
    let mut engines = BTreeSet::new();
    for (file, code) in sources(Path::new("src")) {
        for pattern in code.split("let BlockTests {").skip(1) {
            assert!(!pattern.split('}').next().unwrap().contains(".."), "{}", file.display());
            engines.insert(file.clone());
        }
    }
    let expected = [
        "exact/fill/engine.rs",
        "exact/sweep/mod.rs",
        "family/items.rs",
        "local/arrangement.rs",
        "state/placement.rs",
    ];
    assert_eq!(engines, expected.map(|file| Path::new("src").join(file)).into());
}
