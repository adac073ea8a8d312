//! Series from other years, and from none.

use doldrums_tables::Options;
use jiff::civil::DateTime;

use crate::support::{
    assert_refused, assert_values, assert_warns, counted, counting, hours, read, start,
};

const FEBRUARY_28: i64 = 58 * 24;
const MARCH_1: i64 = 59 * 24;

fn year(head: &str, year: i16) -> String {
    counting(head, &format!("{year}-01-01T00:00"), if year % 4 == 0 { 8784 } else { 8760 })
}

fn aligned(zone: &'static str) -> impl Fn(&mut Options) {
    move |options| (options.align_years, options.zones) = (true, vec![zone.to_owned()])
}

#[test]
fn files_that_do_not_overlap_get_advice_that_works() {
    let files = [year("time,demand", 2031), year("time,wind", 2026)];
    let error = read(&files, |_| ()).unwrap_err();
    assert!(
        error.contains("2026-01-01")
            && error.contains("--align-years")
            && !error.contains("--fill"),
        "{error}"
    );
    let reading = read(&files, |o| o.align_years = true).unwrap();
    assert_values(&reading, "wind", &counted(0..8760));
    assert_eq!(start(&reading), "2031-01-01T00:00:00Z");
    assert_warns(&reading, "1.csv: 2026 is laid on 2031");

    let seasons = [
        counting("time,demand", "2031-01-10T00:00", 48),
        counting("time,wind", "2026-02-10T00:00", 48),
    ];
    for is_aligned in [false, true] {
        let error = read(&seasons, |o| o.align_years = is_aligned).unwrap_err();
        assert!(error.contains("the same days") && !error.contains("--"), "{error}");
    }
}

#[test]
fn the_hours_that_a_zone_leaves_over_wrap_round() {
    for weather_year in [2031, 2026] {
        let files = [year("time,demand", 2031), year("time (UTC),wind", weather_year)];
        assert_refused(read(&files, |o| o.zones.push("-05:00".into())), &["--align-years"]);
        let west = read(&files, aligned("-05:00")).unwrap();
        assert_values(&west, "wind", &counted((5..8760).chain(0..5)));
        assert_warns(&west, "5 h from its other end wrap round");
        assert_values(
            &read(&files, aligned("+09:00")).unwrap(),
            "wind",
            &counted((8751..8760).chain(0..8751)),
        );
    }
}

#[test]
fn the_shared_period_that_is_advised_can_be_read() {
    let files = [
        counting("time,demand", "2031-01-10T00:00", 48),
        counting("time,wind", "2031-01-10T05:00", 48),
    ];
    assert_refused(read(&files, |_| ()), &["--from 2031-01-10T05:00 --to 2031-01-12T00:00"]);
    let shared = read(&files, |o| {
        (o.from, o.to) = (Some("2031-01-10T05:00".into()), Some("2031-01-12T00:00".into()))
    });
    assert_values(&shared.unwrap(), "wind", &counted(0..43));
}

#[test]
fn a_leap_day_is_dropped_or_repeated() {
    let dropped =
        read(&[year("time,demand", 2031), year("time,wind", 2024)], aligned("UTC")).unwrap();
    assert_values(&dropped, "wind", &counted((0..MARCH_1).chain(MARCH_1 + 24..8784)));
    assert_warns(&dropped, "29 February is dropped");
    let repeated =
        read(&[year("time,demand", 2024), year("time,wind", 2031)], aligned("UTC")).unwrap();
    assert_values(&repeated, "wind", &counted((0..MARCH_1).chain(FEBRUARY_28..8760)));
    assert_warns(&repeated, "29 February repeats");
}

#[test]
fn a_calendar_year_of_weather_fits_a_fiscal_year_of_demand() {
    let files = [counting("time,demand", "2030-04-01T00:00", 8760), year("time,wind", 2026)];
    let april = 90 * 24;
    assert_values(
        &read(&files, aligned("UTC")).unwrap(),
        "wind",
        &counted((april..8760).chain(0..april)),
    );
}

#[test]
fn one_year_of_demand_repeats_in_each_year_of_weather() {
    let files =
        [year("time,demand", 2031), year("time (UTC),wind", 2023), year("time (UTC),wind", 2024)];
    let reading = read(&files, aligned("-05:00")).unwrap();
    assert_eq!(start(&reading), "2023-01-01T05:00:00Z");
    assert_values(
        &reading,
        "demand",
        &counted((0..8760).chain(0..MARCH_1).chain(FEBRUARY_28..8760)),
    );
    assert_values(&reading, "wind", &counted((5..8760).chain(0..8784).chain(0..5)));

    let one = read(&files, |o| (aligned("UTC")(o), o.to = Some("2023-12-31".into())).0).unwrap();
    assert_values(&one, "wind", &counted(0..8760));
}

/// One typical year in each of the ways that it is written.
fn typical_years(series: &str) -> Vec<String> {
    let written = |head: &str, time: &dyn Fn(DateTime) -> String| {
        hours(&format!("{head}{series}"), "2027-01-01T00:00", 8760, |start, hour| {
            format!("{}{}", time(start), 1000 + hour)
        })
    };
    let stitched = |time: DateTime| 2004 + i16::from(time.month()) * 7 % 12;
    vec![
        written("Month,Day,Hour,", &|time| time.strftime("%-m,%-d,%-H,").to_string()),
        written("Date/Time,", &|time| {
            format!(" {}  {:02}:00:00,", time.strftime("%m/%d"), time.hour() + 1)
        }),
        written("Time stamp,", &|time| time.strftime("\"%b %-d, %I:%M %P\",").to_string()),
        written("time,", &|time| format!("{}{},", stitched(time), time.strftime("%m%d:%H%M"))),
        written("Date,Time,", &|time| {
            format!("{}/{},{:02}:00,", time.strftime("%m/%d"), stitched(time), time.hour() + 1)
        }),
        written("", &|_| String::new()),
    ]
}

#[test]
fn a_typical_year_joins_dated_files_without_an_option() {
    for solar in typical_years("solar") {
        let reading =
            read(&[counting("time,demand", "2031-12-31T00:00", 48), solar], |_| ()).unwrap();
        assert_values(&reading, "solar", &counted((8736..8760).chain(0..24)));
        assert_eq!(start(&reading), "2031-12-31T00:00:00Z");
        assert_warns(&reading, "its typical year is laid on");
    }
    let files = [typical_years("demand").remove(1), year("time (UTC),wind", 2031)];
    let reading = read(&files, |o| o.zones.push("America/New_York".into())).unwrap();
    assert_values(&reading, "demand", &counted((8755..8760).chain(0..8755)));
}

#[test]
fn a_typical_year_keeps_standard_time_beside_a_file_with_summer_time() {
    let load = "time,demand\n2025-03-30 00:00,1\n2025-03-30 01:00,1\n2025-03-30 03:00,1\n2025-03-30 04:00,1\n";
    let files = [load.to_owned(), typical_years("solar").remove(0)];
    for zones in [vec![], vec!["Europe/Berlin".to_owned()]] {
        assert_values(
            &read(&files, |o| o.zones = zones).unwrap(),
            "solar",
            &counted(88 * 24..88 * 24 + 4),
        );
    }
}

#[test]
fn a_typical_year_is_read_alone_and_with_step_has_no_dates() {
    let file = [typical_years("solar").remove(0)];
    let reading = read(&file, |_| ()).unwrap();
    assert_values(&reading, "solar", &counted(0..8760));
    assert_warns(&reading, "shown as 2001");
    assert_eq!(read(&file, |o| o.step = Some(3600)).unwrap().start, None);
    assert_refused(
        read(&[year("time,demand", 2031), "solar\n1\n2\n".to_owned()], |_| ()),
        &["1.csv", "no whole year"],
    );
}

#[test]
fn a_period_can_be_picked_from_two_real_months_of_different_years() {
    let file =
        counting("time,demand", "2022-01-31T00:00", 24) + &counting("", "2023-02-01T00:00", 24);
    let reading = read(&[file], |o| o.to = Some("2022-01-31".into())).unwrap();
    assert_eq!((start(&reading).as_str(), reading.step_count), ("2022-01-31T00:00:00Z", 24));
}
