//! The file behind `--summary` loses nothing, and is never readable by more people than it was.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use crate::{DPART, Run, finish};

/// In the script, `dpart` finds a partition and takes further flags.
fn shell(folder: &Path, script: &str) -> Run {
    let mut shell = Command::new("sh");
    let function = r#"dpart() { "$0" --weights 1,2,3 -k 2 --balance --find --seed 1 "$@"; }; "#;
    shell.current_dir(folder).args(["-c", &format!("{function}{script}"), DPART]);
    finish(shell, "")
}

#[test]
fn a_log_is_added_to() {
    for script in [
        "echo old > log; dpart --summary /dev/stderr 2>> log",
        "echo old > log; dpart --summary log 2>> log",
        "echo old > log; dpart --summary /dev/fd/3 3>> log 2>&3",
        "echo old > log; dpart --summary /dev/fd/3 3>> log 2>/dev/null",
        "{ echo old >&2; dpart --summary /dev/stderr; } 2> log",
    ] {
        let folder = tempfile::tempdir().unwrap();
        shell(folder.path(), script).is_silent();
        let log = fs::read_to_string(folder.path().join("log")).unwrap();
        assert!(
            log.starts_with("old\n") && log.lines().last().unwrap().starts_with("{\"aims\""),
            "{log}"
        );
    }
}

#[test]
fn a_file_keeps_its_links_its_owner_and_its_mode() {
    let folder = tempfile::tempdir().unwrap();
    let [file, hard, soft] = ["file", "hard", "soft"].map(|name| folder.path().join(name));
    fs::write(&file, "old ".repeat(1_000)).unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o600)).unwrap();
    fs::hard_link(&file, &hard).unwrap();
    symlink(&file, &soft).unwrap();
    let identity =
        || fs::metadata(&file).map(|own| (own.ino(), own.uid(), own.gid(), own.mode())).unwrap();
    let before = identity();
    shell(folder.path(), "dpart -q --summary soft").is_silent();
    assert!(identity() == before && soft.is_symlink());
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(&fs::read(&hard).unwrap()).unwrap()["seed"],
        1
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    shell(folder.path(), "ln -s new ahead; dpart -q --summary ahead && test -L ahead -a -s new")
        .is_silent();
}

#[test]
fn a_file_that_cannot_be_written_stays_as_it_was() {
    for (script, status, reason) in [
        ("chmod a-w file; dpart --summary file", 1, "it is read-only"),
        (
            "ln file other; dpart --summary other --avoid file",
            2,
            "would overwrite the file of --avoid",
        ),
        ("dpart --summary file --apart 1,9", 2, "'9' is not an element"),
        ("trap '' XFSZ; ulimit -f 0; dpart -q --summary file", 1, "cannot write file"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        shell(folder.path(), &format!("echo '{{1,2}}' > file; {script}")).says(status, reason);
        assert_eq!(fs::read_to_string(folder.path().join("file")).unwrap(), "{1,2}\n");
    }
}

#[test]
fn past_a_few_categories_a_tally_leaves_out_the_zeros() {
    for (count, entries) in [(20, 20), (21, 1)] {
        let table = String::from_iter((0..count).map(|row| format!("p{row},d{row}\n")));
        let found =
            crate::run("--items - --column 1 --within 2 --limit 1 --summary /dev/stderr", table);
        let summary: serde_json::Value = serde_json::from_str(&found.stderr).unwrap();
        assert_eq!(summary["blocks"][0]["tallies"]["2"].as_object().unwrap().len(), entries);
    }
}
