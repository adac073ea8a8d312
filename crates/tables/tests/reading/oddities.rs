//! What is wrong or ambiguous is refused with its line and its cure, and the cure works.

use std::io::Read;

use doldrums_tables::{DateOrder, Decimal, File, Labels, Need, Wanted};

use crate::support::{assert_refused, assert_values, assert_warns, read, read_as, start};

/// One hour for each cell, under the given column name.
fn hourly(name: &str, cells: &[&str]) -> [String; 1] {
    let rows =
        cells.iter().enumerate().map(|(hour, cell)| format!("2031-05-20 {hour:02}:00;{cell}\n"));
    [format!("time;{name}\n") + &rows.collect::<String>()]
}

#[test]
fn gaps_are_errors_unless_they_are_short_and_filling_is_asked_for() {
    let blank = hourly("wind", &["10", "", "n/a", "40", "-999", "60"]);
    assert_refused(read(&blank, |_| ()), &["line 3", "wind", "2 step(s)", "3 in all", "--fill"]);
    assert_refused(read(&blank, |o| o.fill = Some(3600)), &["line 3"]);
    let filled = read(&blank, |o| o.fill = Some(7200)).unwrap();
    assert_values(&filled, "wind", &[10.0, 20.0, 30.0, 40.0, 50.0, 60.0]);
    assert_warns(&filled, "3 missing steps are interpolated");
    assert_values(
        &read(&hourly("solar", &["-", "5", ""]), |o| o.blank_is_zero = true).unwrap(),
        "solar",
        &[0.0, 5.0, 0.0],
    );

    let skipped =
        ["time,demand\r\n\r\n2031-05-20 00:00,1\r\n2031-05-20 01:00,2\r\n2031-05-20 03:00,4\r\n"];
    assert_refused(read(&skipped, |_| ()), &["line 5", "2031-05-20 02:00"]);
    assert_values(
        &read(&skipped, |o| o.fill = Some(3600)).unwrap(),
        "demand",
        &[1.0, 2.0, 3.0, 4.0],
    );
}

#[test]
fn only_slightly_negative_generation_is_forgiven() {
    let own_use = read(&hourly("wind", &["100", "-2", "50"]), |_| ()).unwrap();
    assert_values(&own_use, "wind", &[100.0, 0.0, 50.0]);
    assert_warns(&own_use, "line 3");
    assert_warns(&own_use, "seasonal storage is understated");
    assert_refused(read(&hourly("wind", &["100", "-60"]), |_| ()), &["line 3", "-60"]);
    assert_refused(read(&hourly("demand", &["100", "-0.1"]), |_| ()), &["line 3", "negative"]);
}

#[test]
fn a_stray_value_and_a_unit_that_does_not_apply_are_pointed_out() {
    let with_cell = |stray: &str| {
        let cells = (0..400).map(|row| if row == 7 { stray } else { "900" });
        let file = format!("demand (MW)\n{}", cells.collect::<Vec<_>>().join("\n"));
        read(&[file], |o| o.step = Some(86_400)).unwrap()
    };
    assert_eq!(with_cell("1800").warnings, [""; 0]);
    assert_warns(&with_cell("900000"), "line 9");
    assert_warns(&with_cell("0"), "line 9");
    let in_mw = read(&hourly("demand (MW)", &["1", "2"]), |o| o.units = vec!["kW".into()]);
    assert_warns(&in_mw.unwrap(), "--unit does not apply");
}

#[test]
fn damaged_rows_are_never_skipped_or_shifted() {
    let with_row = |place: usize, row: &str| {
        let mut lines: Vec<String> =
            (0..6).map(|hour| format!("2031-05-20 0{hour}:00,900,5")).collect();
        lines[place] = row.to_owned();
        read(&[format!("time,demand,wind\n{}", lines.join("\n"))], |o| o.fill = Some(7200))
    };
    assert_refused(with_row(2, "2031-05-20 02:00,1,200,5"), &["line 4", "more cells"]);
    assert_refused(with_row(2, "2031-05-20 02:00,9o0,5"), &["line 4", "9o0"]);
    assert_refused(with_row(2, "2031-05-32 02:00,900,5"), &["line 4", "2031-05-32"]);
    assert_refused(with_row(2, "2031-05-20 02:20,900,5"), &["line 4", "02:20"]);
    assert_refused(with_row(2, "2031-05-20 01:00,800,5"), &["line 4", "line 3", "another value"]);
    assert_refused(with_row(0, "2031-05-2O 00:00,900,5"), &["line 2"]);
    assert_refused(with_row(5, "2031-05-20 05:0,900,5"), &["line 7"]);
    assert_refused(with_row(5, "8031-05-20 05:00,900,5"), &["line 7"]);
}

#[test]
fn a_number_that_reads_two_ways_needs_the_decimal_mark() {
    let file = hourly("demand", &["1.234", "2.500"]);
    assert_refused(read(&file, |_| ()), &["line 2", "1.234", "--decimal"]);
    assert_values(
        &read(&file, |o| o.decimal = Some(Decimal::Comma)).unwrap(),
        "demand",
        &[1234.0, 2500.0],
    );
    assert_values(
        &read(&hourly("demand", &["1.234", "2.5"]), |_| ()).unwrap(),
        "demand",
        &[1.234, 2.5],
    );
    assert_refused(
        read(&hourly("demand", &["1,5", "2,5", "3.5"]), |_| ()),
        &["line 4", "--decimal"],
    );
}

#[test]
fn the_order_of_a_date_comes_from_the_whole_column() {
    let days = |dates: &[&str]| {
        [format!(
            "date,demand\n{}",
            dates.iter().map(|date| format!("{date},1\n")).collect::<String>()
        )]
    };
    assert_eq!(
        start(&read(&days(&["01/02/2031", "02/02/2031"]), |_| ()).unwrap()),
        "2031-02-01T00:00:00Z"
    );
    assert_eq!(
        start(&read(&days(&["01/02/2031", "01/03/2031"]), |_| ()).unwrap()),
        "2031-01-02T00:00:00Z"
    );
    let one_day = days(&["01/02/2031 00:00", "01/02/2031 01:00"]);
    assert_refused(read(&one_day, |_| ()), &["line 2", "--date-order"]);
    assert_eq!(
        start(&read(&one_day, |o| o.date_order = Some(DateOrder::MonthFirst)).unwrap()),
        "2031-01-02T00:00:00Z"
    );
}

#[test]
fn steps_may_be_labelled_by_their_end() {
    for last in ["2031-05-20 24:00", "2031-05-21 00:00"] {
        let file = [format!("time,demand\n2031-05-20 08:00,1\n2031-05-20 16:00,2\n{last},3")];
        assert_eq!(start(&read(&file, |_| ()).unwrap()), "2031-05-20T00:00:00Z");
        assert_eq!(
            start(&read(&file, |o| o.labels = Some(Labels::Start)).unwrap()),
            "2031-05-20T08:00:00Z"
        );
    }
}

#[test]
fn a_skipped_or_repeated_hour_is_summer_time_only_where_clocks_change() {
    let night = |date: &str, hours: &[(u8, &str)]| {
        [format!(
            "time,demand\n{}",
            hours
                .iter()
                .map(|(hour, value)| format!("{date} 0{hour}:00,{value}\n"))
                .collect::<String>()
        )]
    };
    let (spring, autumn) =
        ([(0, "1"), (1, "2"), (3, "3"), (4, "4")], [(1, "1"), (2, "2"), (2, "3"), (3, "4")]);
    let with_blank = [(0, "1"), (1, "2"), (2, ""), (3, "3"), (4, "4")];
    for file in [
        night("2024-03-31", &spring),
        night("2024-03-10", &spring),
        night("2024-03-31", &with_blank),
        night("2024-10-27", &autumn),
    ] {
        assert_values(&read(&file, |_| ()).unwrap(), "demand", &[1.0, 2.0, 3.0, 4.0]);
    }
    assert_refused(read(&night("2024-05-12", &spring), |_| ()), &["missing", "02:00"]);
    assert_refused(read(&night("2024-05-12", &autumn), |_| ()), &["repeats"]);
    let standard_time = night("2024-03-31", &[(1, "1"), (2, "2"), (3, "3")]);
    assert_refused(
        read(&standard_time, |o| o.zones.push("Europe/Berlin".into())),
        &["line 3", "+01:00"],
    );
}

#[test]
fn a_missing_leap_day_is_a_gap_unless_leap_days_are_skipped() {
    let file = ["date,demand\n2024-02-27,1\n2024-02-28,2\n2024-03-01,3\n2024-03-02,4"];
    assert_refused(read(&file, |_| ()), &["--skip-leap-days"]);
    assert_values(
        &read(&file, |o| o.skip_leap_days = true).unwrap(),
        "demand",
        &[1.0, 2.0, 3.0, 4.0],
    );
}

#[test]
fn a_file_without_dates_needs_its_step_and_may_need_its_unit() {
    let file = ["hour,demand\n1,500\n2,250\nTotal,750\n"];
    assert_refused(read(&file, |_| ()), &["--step"]);
    let reading =
        read(&file, |o| (o.step, o.units) = (Some(900), vec!["demand=kWh".into()])).unwrap();
    assert_values(&reading, "demand", &[2.0, 1.0]);
    assert_eq!(reading.start, None);
}

#[test]
fn several_candidates_are_listed_and_can_be_chosen_or_added() {
    let file = hourly("Wind onshore;Wind offshore;P;PV", &["1;10;5;6", "2;20;7;8"]);
    assert_refused(read(&file, |_| ()), &["Wind onshore", "Wind offshore", "--source wind="]);
    let choose = |columns: &str| {
        let mut wind = Wanted::new("wind", Need::Required);
        wind.columns = Some(columns.to_owned());
        read_as(&file, &[wind], |_| ())
    };
    assert_values(&choose("onsh+offsh").unwrap(), "wind", &[11.0, 22.0]);
    assert_values(&choose("P").unwrap(), "wind", &[5.0, 7.0]);
    assert_refused(choose("shore"), &["several"]);
    assert_refused(choose("tide"), &["tide", "Wind onshore"]);
}

#[test]
fn what_is_not_a_table_is_refused() {
    for (bytes, words) in [
        (&b""[..], "no table"),
        (b"time,demand\n", "no table"),
        (b"\xd0\xcf\x11\xe0", ".xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "CSV"),
    ] {
        assert_refused(read(&[bytes], |_| ()), &["0.csv", words]);
    }
    let unclosed = format!(
        "time,demand,note\n2031-05-20 00:00,1,\"oops\n{}",
        "2031-05-20 01:00,1,\n".repeat(20)
    );
    assert_refused(read(&[unclosed], |_| ()), &["line 2", "quotation"]);
    assert!(
        File::new("endless", std::io::repeat(b'1').take(u64::MAX))
            .unwrap_err()
            .to_string()
            .contains("128 MiB")
    );
}
