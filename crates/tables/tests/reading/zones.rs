//! Zones that are stated outside the times, and clocks that change.

use doldrums_tables::Options;

use crate::support::{
    assert_refused, assert_values, assert_warns, counted, counting, hours, read, start,
};

const START: &str = "2031-01-20T00:00";

fn zone(name: &'static str) -> impl Fn(&mut Options) {
    move |options| options.zones.push(name.to_owned())
}

/// Two days of solar, in the ways that publishers say or imply UTC.
fn files_in_utc() -> Vec<String> {
    let satellite = hours("Radiation database:\tPVGIS-X\ntime,solar", START, 48, |time, hour| {
        format!("{},{}", time.strftime("%Y%m%d:%H10"), 1000 + hour)
    });
    let with_local = hours(
        "# Units: time in UTC, local_time in America/New_York\ntime,local_time,solar",
        START,
        48,
        |time, hour| format!("{time},2031-01-19 19:00,{}", 1000 + hour),
    );
    vec![
        counting("Hourly - UTC time\n09:00:00 GMT-0400 (EDT)\ntime,solar", START, 48),
        counting("time,solar", START, 48) + "All times are GMT",
        counting("Source,Time Zone,Local Time Zone\nModel,0,-5\ntime,solar", START, 48),
        satellite,
        with_local,
    ]
}

#[test]
fn a_file_in_utc_is_never_joined_to_local_time_as_if_on_one_clock() {
    for solar in files_in_utc() {
        let files = [counting("time,demand", START, 24), solar];
        assert_refused(read(&files, |_| ()), &["0.csv states no time zone", "in UTC", "--zone"]);
        let first_day = |o: &mut Options| {
            (o.from, o.to) = (Some("2031-01-20".into()), Some("2031-01-20".into()))
        };
        let reading = read(&files, |o| (zone("-05:00")(o), first_day(o)).0).unwrap();
        assert_values(&reading, "solar", &counted(5..29));
        assert_values(&reading, "demand", &counted(0..24));

        let overruled =
            read(&files, |o| (zone("-05:00")(o), zone("1.csv=-05:00")(o), first_day(o)).0);
        assert_values(&overruled.unwrap(), "solar", &counted(0..24));
    }
    let files = [counting("time,demand", START, 24), files_in_utc().pop().unwrap()];
    assert_refused(read(&files, |_| ()), &["--zone America/New_York"]);
}

#[test]
fn what_is_not_about_the_rows_states_no_zone() {
    let market = hours("Time (est.),zone,demand", START, 3, |time, _| format!("{time},EST,1"));
    assert_eq!(read(&[market], |_| ()).unwrap().zone, None);
    for title in [
        "Created 2031-02-01 UTC",
        "Local time and not UTC",
        "EST. 1999",
        "Times in CET\nTimes in EET",
    ] {
        let reading = read(&[counting(&format!("{title}\ntime,demand"), START, 3)], |_| ());
        assert_eq!(reading.unwrap().zone, None, "{title}");
    }
}

#[test]
fn a_zone_may_follow_each_time_or_have_a_column() {
    let autumn = [("12 a.m.", "PDT"), ("1 a.m.", "PDT"), ("1 a.m.", "PST"), ("2 a.m.", "PST")];
    for (head, between) in [("Hour Ending,demand", " "), ("Hour Ending,Time Zone,demand", ",")] {
        let rows = autumn
            .iter()
            .zip(1..)
            .map(|((time, zone), mw)| format!("2024-11-03 {time}{between}{zone},{mw}\n"));
        let reading = read(&[format!("{head}\n{}", rows.collect::<String>())], |_| ()).unwrap();
        assert_values(&reading, "demand", &[1.0, 2.0, 3.0, 4.0]);
        assert_eq!(start(&reading), "2024-11-03T06:00:00Z");
    }
}

#[test]
fn an_abbreviation_means_what_it_does_in_the_zone_that_is_given() {
    let file = [hours("time,demand", START, 3, |time, _| format!("{time} CST,1"))];
    assert_eq!(start(&read(&file, |_| ()).unwrap()), "2031-01-20T06:00:00Z");
    assert_eq!(start(&read(&file, zone("Asia/Shanghai")).unwrap()), "2031-01-19T16:00:00Z");
    let elsewhere = read(&file, zone("Europe/Berlin")).unwrap();
    assert_eq!(start(&elsewhere), "2031-01-20T06:00:00Z");
    assert_warns(&elsewhere, "read as -06:00");
}

#[test]
fn a_named_local_time_is_lent_to_a_file_that_has_none() {
    let spring = |head: &str| {
        format!(
            "{head}\n2024-03-31 00:00,1\n2024-03-31 01:00,2\n2024-03-31 03:00,3\n2024-03-31 04:00,4\n"
        )
    };
    for head in [
        "Time (CET/CEST),demand",
        "mtu (cet/cest),demand",
        "TIME IN CET, LOCAL IN EET\ntime,demand",
        "Times in CET\ntime,demand",
    ] {
        let reading = read(&[spring(head), spring("time,wind")], |_| ()).unwrap();
        assert_values(&reading, "wind", &[1.0, 2.0, 3.0, 4.0]);
        assert_eq!(start(&reading), "2024-03-30T23:00:00Z");
        assert_warns(&reading, "1.csv states no time zone, and is read as Europe/Berlin");
    }
}

#[test]
fn rows_that_pad_the_skipped_hour_are_left_out() {
    let padded = |filler: u8| {
        let mw = [10, 20, filler, 30, 40];
        [hours("time,demand,solar", "2024-03-31T00:00", 5, |time, hour| {
            format!("{time},{},0", mw[hour as usize])
        })]
    };
    for filler in [0, 20, 30] {
        let reading = read(&padded(filler), zone("Europe/Paris")).unwrap();
        assert_values(&reading, "demand", &[10.0, 20.0, 30.0, 40.0]);
        assert_warns(&reading, "line 4: 1 row(s) only pad");
    }
    assert_refused(
        read(&padded(25), zone("Europe/Paris")),
        &["line 4", "--zone +01:00", "delete them"],
    );
}

#[test]
fn the_advice_for_a_file_that_ignores_summer_time_works() {
    for day in ["2024-03-09T00:00", "2024-11-02T00:00"] {
        let row = |time: jiff::civil::DateTime, hour| {
            format!("{},{},{}", time.date(), time.hour() + 1, 1000 + hour)
        };
        let file = [hours("Date,Hour,demand", day, 72, row)];
        assert_refused(
            read(&file, zone("America/Toronto")),
            &["ignores summer time, give --zone -05:00"],
        );
        assert_values(&read(&file, zone("-05:00")).unwrap(), "demand", &counted(0..72));
    }
}

#[test]
fn numbered_hours_may_skip_or_mark_the_hour_of_the_change() {
    for (day, numbers) in [
        ("2024-03-10", ["01", "03", "04", "05"]),
        ("2024-03-10", ["01", "02", "04", "05"]),
        ("2024-11-03", ["01", "02", "02X", "03"]),
    ] {
        let rows = numbers.iter().zip(1..).map(|(hour, mw)| format!("{day},{hour},{mw}\n"));
        let file = [format!("Date,Hr_End,demand\n{}", rows.collect::<String>())];
        assert_values(
            &read(&file, zone("America/New_York")).unwrap(),
            "demand",
            &[1.0, 2.0, 3.0, 4.0],
        );
    }
}

#[test]
fn demand_that_keeps_its_daily_shape_shows_that_the_skipped_hour_is_padded() {
    let month = |hours_earlier: i64| {
        [hours("time,demand", "2024-03-16T00:00", 30 * 24, |time, hour| {
            let by_the_clock = (hour + if hour > 15 * 24 { hours_earlier } else { 0 }) % 24;
            format!("{time},{}", hour + if (7..22).contains(&by_the_clock) { 9000 } else { 5000 })
        })]
    };
    assert_eq!(read(&month(0), zone("Europe/Paris")).unwrap().step_count, 30 * 24 - 1);
    assert_refused(
        read(&month(1), zone("Europe/Paris")),
        &["--zone \"0.csv=UTC\"", "--zone +01:00"],
    );
}

#[test]
fn a_zone_may_follow_a_range_or_have_a_true_minus() {
    let file = "MTU,demand\n20.07.2031 00:00 - 20.07.2031 01:00 (CET/CEST),1\n";
    assert_eq!(start(&read(&[file], |_| ()).unwrap()), "2031-07-19T22:00:00Z");
    let file = counting("time (UTC−5.5),demand", START, 2);
    assert_eq!(start(&read(&[file], |_| ()).unwrap()), "2031-01-20T05:30:00Z");
}

#[test]
fn a_period_with_a_zone_needs_files_with_one() {
    let file = [counting("time,demand", "2031-05-01T00:00", 72)];
    let from = |options: &mut doldrums_tables::Options| {
        options.from = Some("2031-05-02T00:00+09:00".into())
    };
    assert_refused(read(&file, from), &["--from", "--zone"]);
    let in_tokyo = read(&file, |options| {
        from(options);
        options.zones = vec!["Asia/Tokyo".into()];
    });
    assert_values(&in_tokyo.unwrap(), "demand", &counted(24..72));
}
