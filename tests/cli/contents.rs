//! Quotas, spreads, weights and balance.

use crate::{CLASS, run, text};

fn weighed(cells: &[&str], flags: &str) -> crate::Run {
    let rows = cells.iter().enumerate().map(|(row, cell)| format!("p{row},\"{cell}\"\n"));
    run(
        &format!("--items - --column Name --weights W {flags}"),
        format!("Name,W\n{}", rows.collect::<String>()),
    )
}

#[test]
fn known_counts_and_their_first_lines() {
    let class = format!("{CLASS} --sizes 4");
    let counts = [
        ("-n 6 --sizes 3 --quota 1-3:1-2".into(), "9"),
        ("-n 24 --sizes 3 --quota 1-12:1-2".into(), "1556006760000"),
        ("-n 8 --shape 4,4 --quota 1-3:1-".into(), "30"),
        (format!("{class} --spread Gender"), "460188999270000"),
        (format!("{class} --quota Gender=M:1-2"), "460188999270000"),
        (format!("{class} --spread Gender --spread Level"), "1499337216000"),
        (format!("{class} --within Club"), "7074375"),
        (
            "--weights 1400,1450,1500,1550,1600,1650,1700,1750,1800,1850 --shape 5,5 --balance"
                .into(),
            "20",
        ),
        ("--weights 1,2,3,4,5,6,7,8,9 -k 3 --sum 15".into(), "9"),
        (format!("{class} --weights Score --balance"), "82804"),
        (format!("{class} --weights Score --sum 277"), "82804"),
        (format!("{class} --weights Score --balance --spread Gender --spread Level"), "7"),
    ];
    for (args, count) in counts {
        assert_eq!(text(&format!("{args} --count")).trim(), count, "{args}");
        assert_eq!(
            run(&format!("{args} --rank"), text(&format!("{args} --limit 2"))).text(),
            "0\n1\n"
        );
    }
}

#[test]
fn a_few_shapes_are_found_among_billions_that_have_no_partition() {
    assert_eq!(text("-n 200 --together 1-199 --by shape"), "200\t1\n199,1\t1\n");
    let ones = |count| ",1".repeat(count);
    let rows = format!("2{}\t99\n1{}\t1\n", ones(98), ones(99));
    assert_eq!(text("-n 100 --apart 1-99 --by shape"), rows);
    let weights = format!("--weights 1{} --sum 60", ones(119));
    assert_eq!(text(&format!("{weights} --connected line --by shape")), "60,60\t1\n");
}

#[test]
fn every_mode_agrees_on_a_balanced_class() {
    let args =
        format!("{CLASS} --sizes 4 --weights Score --balance --spread Gender --spread Level");
    let all = text(&args);
    assert_eq!((0..3).map(|i| text(&format!("{args} --shard {i}/3"))).collect::<String>(), all);
    assert_eq!(text(&format!("{args} --by shape")), "4,4,4,4,4,4,4\t7\n");
    assert!(text(&format!("{args} --sample 20")).lines().all(|line| all.contains(line)));
    let table = text(&format!("{args} --sample 1 -f csv"));
    let mut sums = [0; 7];
    for cells in table.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
        sums[cells[6].parse::<usize>().unwrap() - 1] += cells[5].parse::<u32>().unwrap();
    }
    assert_eq!(sums, [277; 7]);
}

#[test]
fn weights_are_exact_decimals() {
    assert_eq!(text("--weights 0.1,0.2,0.3 --sum 0.3"), "1 1 2\n");
    assert_eq!(text("a b c --weights 1,2.50,1.5 --sum 2.45-2.55 -f blocks"), "{a,c} {b}\n");
    assert_eq!(text("a b c --exclude b --weights 1,9,1 --sum 1"), "1 2\n");
    assert_eq!(text("--weights 1,2,3 --sum 3- --count"), "2\n");
    for none in ["2.1-2.9", "99999999999999999999999999999999999999999"] {
        assert_eq!(text(&format!("--weights 1,2,3 --sum {none} --count -q")), "0\n");
    }
    let columns: [&[&str]; 7] = [
        &["1234.5", "1234", ".5"],
        &["1234,5", "1234", "0,5"],
        &["1,234.5", "1,234", "0.5"],
        &["1.234,5", "1.234", "0,5"],
        &["1 234,50", "1\u{a0}234", "+0,5"],
        &["1'234.5", "1234.000", "0.50"],
        &["1.2345E+3", "1.234e3", "5E-1"],
    ];
    for cells in columns {
        assert_eq!(weighed(cells, "--sum 1234.5").text(), "1 2 2\n", "{cells:?}");
    }
    assert_eq!(weighed(&["1.234", "1", "0.234"], "--sum 1.234").text(), "1 2 2\n");
    assert_eq!(weighed(&["1,234", "1", "0,234"], "--sum 1.234").text(), "1 2 2\n");
}

#[test]
fn a_weight_that_cannot_be_trusted_is_an_error_that_names_its_line() {
    let faults: [(&[&str], &str); 9] = [
        (&["1", ""], "line 3 is missing"),
        (&["1", "-2"], "line 3 is negative"),
        (&["absent", "2"], "line 2 is no number"),
        (&["1", "NaN"], "line 3 is no number"),
        (&["1", "inf"], "line 3 is no number"),
        (&["70", "85%"], "line 3 has '85%', and line 2 has '70'"),
        (&["1", "1,23,4"], "line 3 is no number"),
        (&["5", "1,234"], "'1,234' on line 3 may be thousands or a decimal"),
        (&["1,5", "2.5"], "line 2 has a decimal comma"),
    ];
    for (cells, reason) in faults {
        weighed(cells, "--balance").says(1, reason);
    }
    run("--items - --column a --weights b --balance", "a;b\nx;1.234\n").says(1, "thousands");
    for cells in [["4e18", "1"], ["1e30000", "1"], [&"9".repeat(99), "0"]] {
        weighed(&cells, "--balance").says(2, "limit of 4e18");
    }
    weighed(&["1", "1e-19"], "--balance").says(2, "leave room for 18 decimal places");
    assert_eq!(weighed(&["3999999999999999999", "1"], "--balance -k 2").text(), "1 2\n");
}

#[test]
fn bad_arguments_are_refused() {
    let cases = [
        ("--weights -1,2 --balance", "entry 1 is negative"),
        ("--weights 1,x --balance", "entry 2 is no number"),
        ("--weights 1,,2 --balance", "entry 2 is missing"),
        ("--weights 1,2 -n 3 --balance", "2 numbers for 3 elements"),
        ("--weights 1,2", "--sum RANGE, --mean RANGE or --balance"),
        ("--weights 1 2 3 --balance", "--weights 1,2,3"),
        ("-n 2 --weights Score --balance", "needs a table"),
        ("-n 2 --balance", "without --weights"),
        ("--weights 1,2 --sum 3-2.5", "did you mean 2.5-3"),
        ("--weights 1,2 --sum 1,5", "such as 15"),
        ("-n 4 --quota 1-2", "WHO:RANGE"),
        ("-n 4 --quota 1-5:1", "from 1 to 4"),
        ("-n 4 --spread Gender", "without a table"),
        ("-n 2001 --quota 1:0", "limit of 2000"),
    ];
    for (args, reason) in cases {
        run(args, "").says(2, reason);
    }
    run(&format!("{CLASS} --spread Gender"), "")
        .says(2, "fixed number of blocks, not 1 to 28; give one with -k");
    run(&format!("{CLASS} --within Team"), "").says(2, "no column is headed 'Team'");
    assert_eq!(text("-n 2000 --sizes 2 --quota 1-1000:1 --limit 1").split(' ').count(), 2000);
}

#[test]
fn restrictions_that_nothing_meets_give_an_empty_listing_and_a_reason() {
    run("-n 6 --sizes 2 --quota 1-2:1", "").says(0, "--quota 1-2:1 cannot hold with --sizes 2");
    run("--weights 1,2,4 -k 2 --sum 3", "").says(0, "cannot be shared");
    run("--weights 1,1,4 -k 2 --sum 3", "").says(0, "--sum 3 cannot hold in blocks of any sizes");
    run("-n 29 --sizes 4", "").says(0, "-k 7 --equal");
}

#[test]
fn an_empty_cell_leaves_its_element_free() {
    let table = "Name,Club\nAnn,art\nBob,\nCy,ART\nDi,chess\n";
    let listed =
        |flag| run(&format!("--items - --column Name --sizes 2 -f blocks {flag} club"), table);
    assert_eq!(
        listed("--within").says(0, "'Bob' has an empty cell").stdout,
        b"{Ann,Cy} {Bob,Di}\n"
    );
    assert_eq!(
        listed("--spread").says(0, "'Bob'").stdout,
        b"{Ann,Bob} {Cy,Di}\n{Ann,Di} {Bob,Cy}\n"
    );
}

#[test]
fn a_line_outside_the_family_is_told_what_it_breaks() {
    run("-n 4 --quota 1,2:1 --rank", "1 1 2 2").says(1, "has 2 of them, and the most is 1");
    run("--weights 1,2,3 --sum 3 --rank", "1 2 2").says(1, "has a sum of 1, which is too low");
    run("--weights 1,2,3 -k 2 --balance --rank -q", "1 2 2").says(1, "gap");
}

#[test]
fn a_range_of_sums_may_reach_below_zero() {
    let count = |range| run(&format!("--weights 1,2,3,4 --sizes 2 --sum={range} -c"), "");
    assert_eq!(count("-1..100").text(), "3\n");
    assert_eq!(count("..-1").notes(&[]).stdout, b"0\n");
    count("-5").says(2, "start the range at 0");
}
