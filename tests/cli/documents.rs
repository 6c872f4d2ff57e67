//! What the documents show is what dpart does.

use std::fs;
use std::path::Path;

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
    let pages = fs::read_dir("docs").unwrap().map(|page| page.unwrap().path());
    for page in pages.filter(|page| page.extension().unwrap() == "md").chain(["README.md".into()]) {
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

    #[test]
    fn in_the_readme_and_the_docs() {
        assert_examples_hold(&read("README.md"));
        for page in [
            "guide",
            "usage",
            "names",
            "pairs",
            "restrictions",
            "best",
            "large",
            "values",
            "checking",
            "rounds",
            "connected",
            "scaling",
            "limits",
            "algorithm",
            "counting",
        ] {
            assert_examples_hold(&read(&format!("docs/{page}.md")));
        }
    }

    #[test]
    #[ignore = "needs awk, jq, python3 with numpy, and R"]
    fn that_need_other_programs() {
        assert_examples_hold(&read("docs/recipes.md"));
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
