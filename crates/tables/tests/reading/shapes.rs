//! Files that are not one table with time down its rows.

use doldrums_tables::DateOrder;

use crate::support::{
    assert_refused, assert_values, assert_warns, chosen, counted, counting, read, read_as, start,
};

/// Two days of `count` intervals, with the numbers from 1000, and then `rest`.
fn day_rows(count: i64, label: impl Fn(i64) -> String, (heads, rest): (&str, &str)) -> [String; 1] {
    let labels: Vec<String> = (0..count).map(label).collect();
    let day = |day: i64| {
        (0..count).map(|step| format!(",{}", 1000 + day * count + step)).collect::<String>()
    };
    [format!(
        "Demand (MW)\nDate,{}{heads}\n2031-05-20{}{rest}\n2031-05-21{}{rest}\n",
        labels.join(","),
        day(0),
        day(1)
    )]
}

#[test]
fn a_row_may_hold_a_whole_day() {
    let clock = |half: i64| format!("{:02}:{:02}", half / 2, half % 2 * 30);
    for (file, count) in [
        (day_rows(48, clock, ("", "")), 48),
        (day_rows(48, |half| clock(half + 1), (",Total", ",9")), 48),
        (day_rows(48, |half| clock((half + 1) % 48), (",Quality,Peak", ",good,9")), 48),
        (day_rows(48, |half| format!("{} - {}", clock(half), clock(half + 1)), ("", "")), 48),
        (day_rows(24, |hour| format!("HE{:02}", hour + 1), (",HE25", ",")), 24),
        (day_rows(24, |hour| hour.to_string(), ("", "")), 24),
        (day_rows(96, |quarter| (quarter + 1).to_string(), ("", "")), 96),
    ] {
        let reading = read(&file, |_| ()).unwrap();
        assert_values(&reading, "demand", &counted(0..2 * count));
        assert_eq!(
            (start(&reading).as_str(), reading.step_seconds),
            ("2031-05-20T00:00:00Z", 86_400 / count)
        );
    }
    let [whole] = day_rows(48, clock, ("", ""));
    let with_total = format!("{whole}Total{}\n", ",9".repeat(48));
    assert_values(&read(&[with_total], |_| ()).unwrap(), "demand", &counted(0..96));
    assert_refused(read(&[whole.replace(",1050,", ",,")], |_| ()), &["line 4", "2031-05-21 01:00"]);
}

#[test]
fn numbered_columns_beside_a_time_are_no_intervals() {
    let numbers: String = (1..=24).map(|bus| format!(",{bus}")).collect();
    let values: String = (1..=24).map(|bus| format!(",{}", bus * 7)).collect();
    let file = format!("time{numbers}\n2031-05-20 00:00{values}\n2031-05-20 01:00{values}\n");
    assert_values(
        &read_as(&[file], &[chosen("demand", "3")], |_| ()).unwrap(),
        "demand",
        &[21.0; 2],
    );
}

#[test]
fn a_file_may_hold_two_tables() {
    let table = |head: &str| counting(head, "2031-05-20T00:00", 24);
    let reading =
        read(&[table("Use\ntime,demand (GW)") + "\n" + &table("Supply in kW\ntime,wind")], |_| ())
            .unwrap();
    assert_values(
        &reading,
        "demand",
        &counted(0..24).iter().map(|gw| gw * 1e3).collect::<Vec<_>>(),
    );
    assert_values(&reading, "wind", &counted(0..24).iter().map(|kw| kw / 1e3).collect::<Vec<_>>());

    let next_day = counting("time,price", "2031-05-21T00:00", 24);
    let reading = read(&[table("time,demand") + &next_day], |_| ()).unwrap();
    assert_values(&reading, "demand", &counted(0..24));
    assert_warns(&reading, "none of the columns at line 27 is used");
}

/// Two tables of one day, which tabs lay out for the eye.
fn daily_report(date: &str) -> String {
    let rows = |first: i64| {
        (0..24).map(|hour| format!("\t{}\t\t{}\t\t7\n", hour + 1, first + hour)).collect::<String>()
    };
    format!(
        "{date}\t\t\tOutput (MW)\n\tHour\t\tWIND TOTAL\tSOLAR PV\n{}\n\t\t\tUse\n\tHour\t\tLOAD\t\tLOSS\n{}",
        rows(1000),
        rows(1024)
    )
}

#[test]
fn a_daily_report_has_its_date_in_the_title() {
    let reading = read(&[daily_report("05/20/2031")], |_| ()).unwrap();
    assert_eq!(start(&reading), "2031-05-20T00:00:00Z");
    assert_values(&reading, "wind", &counted(0..24));
    assert_values(&reading, "solar", &[7.0; 24]);
    assert_values(&reading, "demand", &counted(24..48));
}

#[test]
fn daily_files_show_each_other_the_order_of_their_dates() {
    let doubtful = daily_report("05/12/2031");
    assert_refused(read(&[&doubtful], |_| ()), &["the date in its title", "--date-order"]);
    for reading in [
        read(&[&doubtful], |o| o.date_order = Some(DateOrder::MonthFirst)),
        read(&[&doubtful, &daily_report("05/13/2031")], |_| ()),
    ] {
        assert_eq!(start(&reading.unwrap()), "2031-05-12T00:00:00Z");
    }
}

#[test]
fn a_remark_between_rows_starts_no_new_table() {
    for remark in ["# meter replaced, see log", "Page break,continued"] {
        let file = counting("time,demand", "2031-05-20T00:00", 24)
            + &counting(remark, "2031-05-21T00:00", 24);
        assert_values(&read(&[file], |_| ()).unwrap(), "demand", &counted((0..24).chain(0..24)));
    }
}

#[test]
fn a_days_total_gives_the_unit_of_its_intervals() {
    let [file] = day_rows(24, |hour| format!("{hour}:00"), (",Total kWh", ",9"));
    let reading = read(&[file.replace(" (MW)", "")], |_| ()).unwrap();
    assert_eq!(reading.series[0].units, ["kWh"]);
}
