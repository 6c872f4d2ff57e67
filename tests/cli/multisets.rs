//! `--multiset`.

use crate::{items, run, text};

const MISSISSIPPI: &str = "m i s s i s s i p p i --multiset";

#[test]
fn each_partition_appears_once_with_its_least_labels() {
    assert_eq!(text("a a b --multiset"), "1 1 1\n1 1 2\n1 2 1\n1 2 3\n");
    assert_eq!(text("a b a --multiset -f blocks"), "{a,a,b}\n{a,a} {b}\n{a,b} {a}\n{a} {a} {b}\n");
    assert_eq!(text("2 2 --multiset -f json"), "[[\"2\",\"2\"]]\n[[\"2\"],[\"2\"]]\n");
    assert_eq!(text("a b c --multiset"), text("-n 3"));
}

#[test]
fn it_combines_with_sizes_and_every_mode() {
    for (flags, count) in [("", 6033), ("-k 3", 609), ("-d 1", 1021), ("-d 2", 216)] {
        assert_eq!(text(&format!("{MISSISSIPPI} {flags} -c")), format!("{count}\n"));
        assert_eq!(text(&format!("{MISSISSIPPI} {flags}")).lines().count(), count);
    }
    assert_eq!(
        text(&format!("{MISSISSIPPI} -k 3 --equal")),
        text(&format!("{MISSISSIPPI} --shape 4,4,3"))
    );
    assert_eq!(text("2 2 3 --multiset --by blocks"), "1\t1\n2\t2\n3\t1\n");
    assert_eq!(text("2 2 3 --multiset --by shape"), "3\t1\n2,1\t2\n1,1,1\t1\n");
    let odd = format!("{MISSISSIPPI} --sizes odd -f blocks");
    let all = text(&odd);
    assert_eq!(String::from_iter((0..3).map(|part| text(&format!("{odd} --shard {part}/3")))), all);
    let drawn = text(&format!("{odd} --sample 30")) + &text(&format!("{odd} --find"));
    assert!(drawn.lines().all(|line| all.lines().any(|listed| listed == line)));
}

#[test]
fn rank_reads_back_every_format_and_any_spelling() {
    let ranks: String = (0..6033).map(|rank| format!("{rank}\n")).collect();
    for format in ["rgs", "blocks", "json"] {
        let lines = text(&format!("{MISSISSIPPI} -f {format}"));
        assert_eq!(run(&format!("{MISSISSIPPI} --rank"), &lines).text(), ranks);
        assert_eq!(run(&format!("{MISSISSIPPI} --unrank -f {format}"), &ranks).text(), lines);
    }
    let rank = |line: &str| run("a a b --multiset --rank", line);
    assert_eq!(rank("{a} {b,A}\n1 2 2\nb a|a").text(), "2\n2\n2\n");
    rank("{a,a} {a,b}").says(1, "it has 3 of 'a', and the multiset has 2");
    rank("{a} {b}").says(1, "it has 1 of 'a', and the multiset has 2");
}

#[test]
fn copies_in_a_table_move_up_with_their_rows() {
    let table = "Coin,Year\n5,1990\n2,1991\n5,1992\n1,1993\n";
    assert_eq!(items("--column Coin --multiset", table).names(), "5|5|2|1");
    assert_eq!(items("--column Coin --multiset --exclude 5", table).names(), "2|1");
    assert_eq!(items("--column Coin --multiset --exclude Year=1990", table).names(), "5|2|1");
    let csv = run("--items - --column Coin --multiset --skip 1 --limit 1 -f csv", table).text();
    assert_eq!(csv, "Coin,Year,Group\n5,1990,1\n5,1992,1\n2,1991,1\n1,1993,2\n");
}

#[test]
fn a_repeated_name_is_an_error_that_mentions_the_flag() {
    run("a b a", "").says(2, "add --multiset");
    items("", "a\nb\na\n").says(1, "add --multiset");
}

#[test]
fn a_lone_word_is_refused_with_how_to_give_its_letters() {
    run("banana --multiset", "").says(2, "dpart b a n a …");
}

#[test]
fn what_tells_elements_apart_is_refused() {
    let flags = [
        "--together a,b",
        "--apart a,b",
        "--quota a:1",
        "--weights 1,2,3 --balance",
        "--avoid log",
        "--rounds 1",
        "--groups 2",
    ];
    for flag in flags {
        run(&format!("a a b --multiset {flag}"), "").says(2, "--multiset cannot be used with");
    }
    run("-n 3 --multiset", "").says(2, "does nothing without names");
}
