//! `--groups-file` gives what `--groups` would.

use crate::{Run, run, run_among, text};

fn with(table: &str) -> Run {
    run("-n 5 --groups-file - -f blocks", table)
}

#[test]
fn each_way_to_give_sizes_means_what_it_does_in_the_flag() {
    for (table, groups) in [
        ("Group,Size\nBus,0/2-3\nCar,\n", "Bus:0/2-3,Car"),
        ("Vehicle;Capacity\r\nBus;4\r\nCar;2\r\n", "Bus:0-4,Car:0-2"),
        ("Our trip\n\nVehicle,max,MIN\nBus,,3\nCar,2.0,1.0\n", "Bus:3-,Car:1-2"),
        (",,\n,Vehicle,Size\n,Bus,3\n,Car,2\n", "Bus:3,Car:2"),
        ("Group\nBus\nCar\n", "Bus,Car"),
        ("Bus\nCar\n", "Bus,Car"),
        ("Group,Min,Maximum\nBus,1,3\nCar,1,2\n", "Bus:1-3,Car:1-2"),
        ("Van,Driver,Max size\nBus,Ann,5\nCar,Bob,2\n", "Bus:0-5,Car:0-2"),
        ("Name,Size\n\"9:00, late\",2\n7,3\n", "\"9:00,␣late\":2,7:3"),
    ] {
        assert_eq!(
            with(table).text(),
            text(&format!("-n 5 --groups {groups} -f blocks")),
            "{table}"
        );
    }
    let with_total = with("Group,Max\nBus,3\nCar,2\nTotal,5\n");
    assert_eq!(
        with_total.says(0, "line 4 is no group").stdout,
        with("Group,Max\nBus,3\nCar,2\n").stdout
    );
    with("Group,Seats\nBus,4\nCar,2\n").doubts("the numbers under 'Seats'");
    let plain = with("Group,Min,Max\nBus,1,4\nCar,1,2\n").text();
    assert_eq!(with("Min,Max,Group\n1,4,Bus\n1,2,Car\n").text(), plain);
    assert_eq!(with("Group,Min,Max\nBus,1E+00,4.0\nCar,1,2\n").text(), plain);
    let open = with("Group,Min,Max\nBus,0,4\nCar,1,2\nVan,1,2\n").text();
    assert_eq!(with("Group,Min,Max\nBus,,4\nCar,1,2\nVan,1,2\n").text(), open);
    with("Group,Min,Höchstens\nBus,1,4\nCar,1,2\n").doubts("the numbers under 'Höchstens'");
    let files = [("groups", &b"Group,Size\nA,1\nB,2\n"[..]), ("values", b"{a} 1\n{b,c} 2\n")];
    assert_eq!(
        crate::run_with(&files, "--groups-file groups --values values -q -f blocks").text(),
        "A={a} B={b,c}\n"
    );
}

#[test]
fn a_table_that_could_be_misread_is_refused() {
    for (table, reason) in [
        ("Bus,4\nCar,2\n", "no column is headed Size, Min, Max or Capacity"),
        ("Size,Driver,Make\n4,Ann,Ford\n", "a column of the groups' names"),
        ("Group,Max,Capacity\nBus,4,4\n", "both Max and Capacity"),
        ("Group,Size,Max\nBus,4,4\n", "line 2: it has both a size and"),
        ("Group,Min,Max\nBus,4,2\n", "line 2: '4-2': the range runs backwards"),
        ("Group,Max\nBus,2.5\n", "line 2: '2.5' is no whole number"),
        ("Group,Size\nBus,2024-03-04\n", "line 2: '2024-03-04'"),
        ("Group,Size\nBus,2\nBus,3\n", "line 3: 'Bus' names two groups"),
        ("Group,Size\n", "no names"),
    ] {
        with(table).says(1, reason);
    }
    run("-n 5 --groups 2 --groups-file -", "").says(2, "cannot be used with --groups-file");
    run("--items - --groups-file -", "").says(2, "both read standard input");
}

#[test]
fn a_file_given_to_the_other_flag_is_refused() {
    run("-n 2 --groups caps.csv", "").says(2, "use --groups-file caps.csv");
    run_among(("caps", "Bus"), "-n 2 --groups caps").says(2, "use --groups-file caps");
}

#[test]
fn too_many_groups_are_refused_before_they_are_read() {
    with(&"a,\"\n".repeat(3_000)).says(2, "limit of 2100 lines");
}
