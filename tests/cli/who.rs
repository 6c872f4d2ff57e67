//! The elements that `--together`, `--apart` and `--exclude` pick.

use crate::{CLASS, items, run, text};

const TABLE: &str = "Name,Club,a=b\nAnn,Art,1\nBob,\"art, music\",\nCy,ART,2\nDi,chess,2\n";

/// The block that `--together WHO` makes when all others are left alone.
#[track_caller]
fn picked(set: &str, who: &str, file: &str) -> String {
    let listing = run(&format!("{set} --together {who} -f blocks"), file).text();
    let finest = listing.lines().last().unwrap();
    finest.split_inclusive('}').map(str::trim).filter(|block| block.contains(',')).collect()
}

#[test]
fn spans_and_rows_stand_for_their_elements() {
    assert_eq!(picked("-n 6", "1,3-5", ""), "{1,3,4,5}");
    assert_eq!(picked("-n 6", "1-3,2-4,3", ""), "{1,2,3,4}");
    assert_eq!(picked("-n 3 --zero-based", "0-1", ""), "{0,1}");
    let table = "--items - --column Name";
    assert_eq!(picked(table, "club=art", TABLE), "{Ann,Cy}");
    assert_eq!(picked(table, "Club=art,Cy,4", TABLE), "{Ann,Cy,Di}");
    assert_eq!(picked(table, "Club=art,␣music,Di", TABLE), "{Bob,Di}");
    assert_eq!(picked(table, "Club=\"art,␣music\",Di", TABLE), "{Bob,Di}");
    assert_eq!(picked(table, "a=b=2", TABLE), "{Cy,Di}");
    assert_eq!(picked(table, "a=b=,Ann", TABLE), "{Ann,Bob}");
    assert_eq!(picked(table, "Club=chess", TABLE), "");
    assert_eq!(picked("--items - --column 1", "2=x", "Ann,x\nBob,y\nCy,x\n"), "{Ann,Cy}");
    assert_eq!(
        text(&format!(
            "{CLASS} -k 3 --together Club=art --together Club=music --together Club=drama -c"
        )),
        "1\n"
    );
}

#[test]
fn a_word_that_is_a_name_means_that_element() {
    assert_eq!(picked("Ann a=b 1-2 Di", "a=b,1-2", ""), "{a=b,1-2}");
    assert_eq!(picked("ann Ann ANN", "ann,ANN", ""), "{ann,ANN}");
    // Where names are numbers, a number is never a position.
    assert_eq!(picked("30 20 1", "1,20", ""), "{20,1}");
    assert_eq!(picked("7 9 8 1", "7-8", ""), "{7,8}");
    assert_eq!(picked("08 09 10", "09-10", ""), "{09,10}");
    run("30 20 1 --together 1,2", "").says(2, "'2' is not one of the names");
    run("30 20 1 --together 1-20", "").says(2, "'2' is not one of the names");
}

#[test]
fn names_match_forgivingly_and_print_as_given() {
    let list = "Zoe\u{308}\nO’Neil\nStrauß\nΟΔΥΣΣΕΑΣ\nAnn\u{a0}Lee\nBob\n";
    let cases = [
        ("Zoë", "Zoe\u{308}"),
        ("o'neil", "O’Neil"),
        ("STRAUSS", "Strauß"),
        ("οδυσσεας", "ΟΔΥΣΣΕΑΣ"),
        ("ann␣␣lee", "\"Ann\u{a0}Lee\""),
    ];
    for (word, name) in cases {
        assert_eq!(picked("--items -", &format!("{word},bob"), list), format!("{{{name},Bob}}"));
    }
    assert_eq!(picked("--items - --force", "A␣B,Cy", "a b\nA\u{a0}B\nCy\n"), "{\"A\u{a0}B\",Cy}");
    run("ann Ann Cy --apart ANN,Cy", "").says(2, "'ann' (number 1) or 'Ann' (number 2)");
}

#[test]
fn names_with_commas_need_no_quotes_unless_they_are_ambiguous() {
    assert_eq!(text("Lee,␣Ann Ray,␣Bob --apart Lee,␣Ann,Ray,␣Bob"), "1 2\n");
    assert_eq!(text("Lee,␣Ann Cy --apart cy,lee,␣ann"), "1 2\n");
    run("a,␣b c a b,␣c --apart a,␣b,␣c", "").says(2, "several ways; quote the names");
    run("Lee,␣Ann Bob --apart Lee,␣Ann", "").says(2, "two or more");
    run("Lee,␣Ann Bobby --apart Lee,␣Ann,Boby", "").says(2, "did you mean 'Bobby'?");
}

#[test]
fn an_unknown_word_gets_a_suggestion_only_if_one_is_near() {
    run("Anna Bob Cy --apart Bob,Ana", "")
        .says(2, "'Ana' is not one of the names; did you mean 'Anna'?");
    run("Ann␣Lee Dan Cy --apart ann,Cy", "").says(2, "did you mean 'Ann Lee'?");
    for far in ["Gender", "Al", "Xavier"] {
        assert!(
            !run(&format!("Ann Bob Ed --apart {far}"), "").says(2, far).stderr.contains("mean")
        );
    }
    let errors = [
        ("Gender=X", "it has 'M', 'F'"),
        ("Sex=M", "no column is headed 'Sex'"),
        ("3-1", "did you mean 1-3"),
        ("1-99999999999999999999", "from 1 to 28"),
        ("2-2", "two or more"),
        ("Ann␣Lee,1", "'Ann Lee' twice"),
    ];
    for (who, reason) in errors {
        run(&format!("{CLASS} --apart {who}"), "").says(2, reason);
    }
    run(&format!("{CLASS} --apart Gender"), "").says(1, "write 'Gender=*'");
    run("Ann Bob --apart Club=art", "").says(2, "needs a table");
}

#[test]
fn exclude_leaves_elements_out() {
    let left = |flags: &str| items(&format!("--column Name {flags}"), TABLE);
    assert_eq!(left("--exclude bob").is_silent().names(), "Ann|Cy|Di");
    assert_eq!(left("--exclude 1 --exclude 2-3").is_silent().names(), "Di");
    assert_eq!(left("--exclude Club=art,Cy -n 2").is_silent().names(), "Bob|Di");
    assert_eq!(items("--exclude Lee,␣Ann", "Lee\nAnn\nLee, Ann\n").is_silent().names(), "Lee|Ann");
    left("--exclude 1-4").says(2, "every name");
    left("--exclude Ed").says(2, "--exclude 'Ed': 'Ed' is not one of the names");
    run("-n 4 --exclude 2", "").says(2, "does nothing without names");

    let twins = "Id,Name\n1,Ann\n2,Ann\n3,Bob\n";
    assert_eq!(
        items("--column Name --exclude Id=1 --together Ann,Bob", twins).is_silent().names(),
        "Ann|Bob"
    );
    items("--column Name --exclude Ann", twins).says(2, "give the number");
}

#[test]
fn rules_pass_over_those_who_are_left_out() {
    let set = "Ann Bob Cy --exclude Bob";
    assert_eq!(
        run(&format!("{set} --apart Ann,Bob,Cy"), "").says(0, "not apply to 'Bob'").stdout,
        b"1 2\n"
    );
    assert_eq!(run(&format!("{set} --apart Ann,Bob -c"), "").says(0, "'Bob'").stdout, b"2\n");
    assert_eq!(run(&format!("{set} --apart 1,2"), "").says(0, "2 is 'Cy'").stdout, b"1 2\n");
    run(&format!("{set} --rank"), "{Ann,Bob} {Cy}").says(1, "'Bob' is left out");
}

#[test]
fn values_that_are_spelled_nearly_alike_are_a_doubt() {
    let table = "Name,Gender\na,F\nb,Female\nc,female \nd,M\n";
    let with = |flags| run(&format!("--items - --column Name -k 2 -c {flags}"), table);
    with("--quota Gender=F:0-1").doubts("'F' on line 2 and 'Female' on line 3");
    with("--apart Gender=female").doubts("'F' on line 2 and 'Female' on line 3");
    with("--spread Gender").doubts("'F' on line 2 and 'Female' on line 3");
    with("--quota Gender=M:0-1").is_silent();
}

#[test]
fn a_star_stands_for_each_value_of_a_column() {
    let count = |flags: &str| {
        run(
            &format!("--items - --column Name -k 2 -c {flags}"),
            "Name,Home\na,x\nb,x\nc,y\nd,y\ne,z\nf,z\ng,\n",
        )
        .text()
    };
    assert_eq!(count("--together Home=* --exclude g"), "3\n");
    assert_eq!(count("--apart Home=* --exclude g"), "4\n");
    assert_eq!(count("--apart Home=*"), "8\n");
    assert_eq!(count("--quota Home=*:0,2-"), count("--together Home=*"));
}
