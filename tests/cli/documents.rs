//! What the documents show is what dpart does.

use std::fs;
use std::path::{Path, PathBuf};

use crate::text;

const GENERATED: [(&str, &str); 5] = [
    ("man", "man/dpart.1"),
    ("bash", "completions/dpart.bash"),
    ("zsh", "completions/_dpart"),
    ("fish", "completions/dpart.fish"),
    ("powershell", "completions/_dpart.ps1"),
];

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap().replace('\r', "")
}

/// With those in the folders below.
fn pages_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            pages.extend(pages_in(path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages
}

#[test]
fn the_readme_links_to_every_page() {
    for page in pages_in("docs") {
        let link = format!("]({})", page.display()).replace('\\', "/");
        assert!(read("README.md").contains(&link), "{link}");
    }
}

#[test]
fn the_manual_and_completions_are_fresh() {
    for (document, path) in GENERATED {
        let renewal = format!("cargo run -- --generate {document} > {path}");
        assert!(
            text(&format!("--generate {document}")) == read(path),
            "{path} is stale; run: {renewal}"
        );
    }
}

#[test]
fn the_picture_in_the_readme_is_fresh() {
    let args = "--connected 4x4 --sizes 4 --skip 40 --limit 5 -f svg";
    assert!(read("README.md").contains(&format!("`dpart {args}`")));
    assert!(
        text(args) == read("docs/tilings.svg"),
        "it is stale; run: dpart {args} > docs/tilings.svg"
    );
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for page in pages_in("docs").into_iter().chain(["README.md".into(), "CHANGELOG.md".into()]) {
        let text = read(page.to_str().unwrap());
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = read(target.to_str().unwrap());
            let headings = target.lines().filter_map(|line| line.strip_prefix("## "));
            let mut anchors = headings
                .map(|text| text.to_lowercase().replace(' ', "-").replace([',', ':', '`'], ""));
            assert!(
                anchor.is_empty() || anchors.any(|known| known == anchor),
                "{link} in {page:?}"
            );
        }
    }
}

#[cfg(unix)]
mod examples {
    use super::*;

    /// Runs a command line in `folder`, and returns its output and messages together.
    fn shell(line: &str, folder: &Path) -> String {
        let binaries = Path::new(crate::DPART).parent().unwrap().display();
        let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", path).current_dir(folder);
        String::from_utf8(shell.output().unwrap().stdout).unwrap()
    }

    /// In a `console` block, a command follows `$ ` and goes on in lines that start with `> `.
    fn assert_examples_hold(page: &str) {
        let (folder, mut examples) = (tempfile::tempdir().unwrap(), 0);
        for table in ["class.csv", "projects.csv"] {
            fs::write(folder.path().join(table), read(&format!("tests/data/{table}"))).unwrap();
        }
        for block in page.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0)
        {
            for example in block.trim_end().split("\n$ ").skip(1) {
                let example = example.replace("\n> ", "\0");
                let (line, shown) = example.split_once('\n').unwrap_or((&example, ""));
                assert_eq!(
                    shell(&line.replace('\0', "\n"), folder.path()).trim_end(),
                    shown,
                    "{line}"
                );
                examples += 1;
            }
        }
        assert!(examples > 0);
    }

    fn assert_those_hold(pages: Vec<PathBuf>) {
        pages.iter().for_each(|page| assert_examples_hold(&read(page.to_str().unwrap())));
    }

    #[test]
    fn in_the_readme_and_the_guide() {
        let pages = ["README.md", "docs/guide.md", "docs/limits.md", "docs/methods/algorithm.md"];
        assert_those_hold(pages.map(PathBuf::from).into());
    }

    #[test]
    fn on_partitions_and_counts() {
        assert_those_hold(pages_in("docs/partitions"));
    }

    #[test]
    fn on_teams_from_tables() {
        assert_those_hold(pages_in("docs/teams"));
    }

    #[test]
    #[ignore = "needs awk, jq, python3 with numpy, and R"]
    fn that_need_other_programs() {
        assert_examples_hold(&read("docs/programs/recipes.md"));
    }

    #[test]
    fn in_the_help() {
        let (help, folder) = (text("--help"), tempfile::tempdir().unwrap());
        let section = help.split_once("Examples:\n").unwrap().1.split_once("\n\n").unwrap().0;
        for line in section.lines().step_by(2) {
            assert_eq!(
                shell(&format!("{line} >out && test -s out && echo ran"), folder.path()),
                "ran\n",
                "{line}"
            );
        }
    }
}
