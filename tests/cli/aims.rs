//! Aims, and the fewest or the most blocks.

use crate::{CLASS, Run, run, text};

/// The output of a run whose one note has these words.
#[track_caller]
fn noting(run: Run, words: &str) -> String {
    String::from_utf8(run.says(0, words).stdout.clone()).unwrap()
}

fn table(flags: &str, table: &str) -> Run {
    run(&format!("--items - --column Name {flags}"), table)
}

#[test]
fn the_fewest_blocks_are_settled_first() {
    let jobs = "Name,Mem,Cpu\na,512,16\nb,2048,8\nc,4096,8\nd,8192,28\ne,6144,16\n";
    let packed = table("--sum Mem:0-8192 --sum Cpu:0-28 -k fewest --by blocks", jobs);
    assert_eq!(packed.text(), "3\t1\n");
    let parcels = "--weights 44,6,24,6,24,8,22,8,17,21 --sum 0-60 -k fewest";
    assert_eq!(text(&format!("{parcels} --by blocks")), "3\t1\n");
    let found = noting(run(&format!("{parcels} --find"), ""), "blocks is 3, which is proved least");
    assert_eq!(found, text(parcels));
    assert_eq!(text("-n 7 -d 1 -k most --by shape"), "3,2,2\t105\n");
    assert_eq!(text("a a b b --multiset --max-size 3 -k fewest -c"), "4\n");
    assert_eq!(text("--weights 1,2,3,4 --sum 0-7 -k fewest --balance"), "1 2 2 1\n");
    run("-n 4 --groups A,B -k most", "").says(2, "the groups are the blocks");
}

#[test]
fn level_and_similar_take_a_list() {
    let ties = run("--level 70,72,75,78,80,85,90 -k 2 --equal -c", "");
    assert_eq!(noting(ties, "which is proved best"), "3\n");
    let level = run("--level 1,2,3,6,9,10,15,23,27 --shape 5,2,2", "");
    assert_eq!(noting(level, "mean value is from 9.5 to 11.2"), "1 1 1 2 3 3 2 1 1\n");
    for mode in ["", "--find", "--sample 1"] {
        let similar = run(&format!("--similar 1,2,3,4,10,11,12,13,14 -d 2 {mode}"), "");
        assert_eq!(
            noting(similar, "the score is 0.626289, which is proved best"),
            "1 1 1 1 2 2 2 2 2\n"
        );
    }
}

#[test]
fn a_column_counts_the_same_in_any_unit() {
    let people = |unit: &str| {
        format!(
            "Name,Age,Pay\na,20,1{unit}\nb,21,9{unit}\nc,60,2{unit}\nd,61,3{unit}\ne,22,8{unit}\nf,-5,2{unit}\n"
        )
    };
    let best = |unit| table("--sizes 2 --similar Age,Pay -f blocks", &people(unit));
    for unit in ["", "000000"] {
        assert_eq!(noting(best(unit), "the score is 0.717698,"), "{a,f} {b,e} {c,d}\n");
    }
}

#[test]
fn scores_are_exact_decimals_and_give_the_set() {
    let best = |flags: &str, pairs| run(&format!("--scores - -f blocks {flags}"), pairs);
    let small = "1 2 5\n2 3 4\n1 3 -7\n3 4 1\n";
    assert_eq!(
        noting(best("", small).after_reading(), "the total score is 6, which is proved best"),
        "{1,2} {3,4}\n"
    );
    assert_eq!(
        noting(best("-n 5 -k 2", small).after_reading(), "is 6"),
        "{1,2,5} {3,4}\n{1,2} {3,4,5}\n"
    );
    let tenths = best("--sizes 2", "Di,Cy,0.1\nAl,Bo,0.2\nDi,Al,0.3\n");
    assert_eq!(noting(tenths.after_reading(), "is 0.3,"), "{Di,Cy} {Al,Bo}\n{Di,Al} {Cy,Bo}\n");
    best("", "1 2 5\n2 3 much\n").says(1, "line 2");
    best("", "1 2 3e18\n2 3 -3e18\n").says(2, "limit");
    best("Al Bo", "Al,Bob,1\n").doubts("line 1");
}

#[test]
fn wishes_go_first_to_as_many_as_can_be() {
    let wishes = "Name,With\nA,B;D\nB,C;E\nC,A;F\nD,G;H\nE,A;I\nF,B;G\nG,D;I\nH,C;E\nI,F;H\n";
    let best = table("--sizes 3 --wishes With -f blocks", wishes);
    assert_eq!(
        noting(best, "9 of the 9 who have a wish get one"),
        "{A,B,C} {D,F,G} {E,H,I}\n{A,D,G} {B,C,F} {E,H,I}\n"
    );
}

#[test]
fn a_misspelt_wish_is_a_doubt_and_a_form_may_have_a_column_for_each_name() {
    let form = "Name,With\nAnna,Dina\nBert,Dinna\nCyd,No\nDina,\n";
    table("--sizes 2 --wishes With", form)
        .doubts("line 3: 'Dinna' is not one of the names; did you mean 'Dina'");
    let forced = table("--sizes 2 --wishes With -f blocks --force", form);
    assert_eq!(
        forced.notes(&["1 of the 2 who", "no wish is met for 'Bert'"]).stdout,
        b"{Anna,Dina} {Bert,Cyd}\n"
    );

    let ticks = "Name,With [Al],With [Cy]\nAl,No,No\nBo,No,Yes\nCy,,\nDi,x,No\n";
    let best = table("--sizes 2 --wishes With␣[Al],With␣[Cy] -f blocks", ticks);
    assert_eq!(noting(best, "2 of 2 wishes"), "{Al,Di} {Bo,Cy}\n");
}

#[test]
fn choices_have_a_column_for_each_rank_or_for_each_group() {
    let orders = ["ABC", "ABC", "ACB", "ABC", "BAC", "CAB", "CBA"];
    let (mut by_rank, mut by_group) = ("Name,X,Y,Z\n".to_owned(), "Name,A,B,C\n".to_owned());
    for (row, order) in orders.iter().enumerate() {
        let [a, b, c] = ["A", "B", "C"].map(|group| order.find(group).unwrap() + 1);
        by_rank += &format!("p{row},{},{},{}\n", &order[..1], &order[1..2], &order[2..]);
        by_group += &format!("p{row},{a},{b}nd,{c}\n");
    }
    for (columns, rows) in [("X,Y,Z", by_rank), ("A,B,C", by_group)] {
        let best =
            table(&format!("--groups A:0/3-4,B:0/3-4,C:0/3-4 --choices {columns} -f rgs"), &rows);
        assert_eq!(
            noting(best, "7 of the 7 who chose get a choice, and their ranks add up to 9"),
            "1 1 1 1 3 3 3\n1 1 3 1 1 3 3\n"
        );
    }
}

#[test]
fn stray_text_among_choices_is_a_doubt_and_a_blank_row_is_free() {
    let form = "Name,Project [Art],Project [Lab]\na,1st choice,maybe\nb,,\nc,1,1\n";
    let flags = "--groups Art,Lab --choices Project␣[Art],Project␣[Lab] -c";
    table(flags, form).doubts("line 2: 'maybe' is no rank");
    assert_eq!(table(&format!("{flags} --force"), form).stdout, b"3\n");
    table("--choices Project␣[Art]", form).says(2, "--choices does nothing without --groups");
}

#[test]
fn an_aim_that_decides_nothing_gets_a_note() {
    let has_note = |run: Run, words: &str| {
        assert!(run.status == Some(0) && run.stderr.contains(words), "{}", run.stderr);
    };
    let rows = "Name,Same,Blank,Word\na,1,,x\nb,1,,2\nc,1,,3\nd,1,,4\n";
    has_note(table("--sizes 2 --level Same", rows), "'Same' is the same for all");
    has_note(table("--sizes 2 --wishes Blank", rows), "all partitions tie");
    table("--sizes 2 --level Blank", rows).says(1, "every cell is empty");
    table("-k 2 --similar Word", rows).says(1, "line 2 is no number");
}

#[test]
fn an_aim_is_for_one_partition_of_a_set() {
    run("--level 1,2 --rounds 2", "")
        .says(2, "--level cannot be used with --rounds: an aim is for one");
    run("a a --multiset --level 1,2", "").says(2, "copies are alike");
}

#[test]
fn an_aim_that_would_choose_the_sizes_is_refused() {
    let rows = "Name,Pal,Score\na,b,1\nb,a,2\nc,d,3\nd,c,5\n";
    for flags in ["--wishes Pal", "--level Score", "--similar Score", "--weights Score --balance"] {
        table(flags, rows).says(2, "add -k 4 --equal or sizes");
        for sizes in ["--sizes 1-", "-d 1", "-k 2 --equal", "--shape 3,1", "--groups A:2,B"] {
            table(&format!("{flags} {sizes}"), rows).notes(&[]);
        }
        for count in ["-k 2", "-k fewest", "--groups A,B"] {
            let run = table(&format!("{flags} {count}"), rows);
            match flags.contains("--wishes") || flags.contains("--level") {
                true => run.says(2, "add --equal or sizes"),
                false => run.notes(&[]),
            };
        }
    }
    assert_eq!(text("--weights 90,90,60,60 -k 2 --equal --balance -c"), "2\n");
}

#[test]
fn a_partition_that_is_not_best_has_no_rank() {
    let ranked = run("--level 1,2,3,4 --sizes 2 --rank -q", "1 2 2 1\n1 1 2 2\n");
    assert_eq!(ranked.says(1, "line 2").stdout, b"0\n");
}

#[test]
fn what_cannot_be_proved_is_refused_and_names_find() {
    let scores = Vec::from_iter((0..400).map(|row| (row * row % 97).to_string())).join(",");
    run(&format!("--level {scores} -k 4 --equal -c"), "").says(2, "--find gives the best");
    let found = run(&format!("{CLASS} --sizes 4 --level Score --find --seed 1 -f rgs"), "");
    assert_eq!(noting(found, "each block's mean Score is 69.25").split(' ').count(), 28);
}
