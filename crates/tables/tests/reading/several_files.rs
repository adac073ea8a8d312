//! Chaining, joining and cutting.

use crate::support::{assert_refused, assert_values, assert_warns, read, start};

/// Rows every `minutes` from `first` minutes after midnight.
fn file(name: &str, zone: &str, first: usize, minutes: usize, values: &[f64]) -> String {
    let row = |(index, value): (usize, &f64)| {
        let time = first + index * minutes;
        format!(
            "2031-05-{}T{:02}:{:02}{zone},{value}\n",
            20 + time / 1440,
            time / 60 % 24,
            time % 60
        )
    };
    format!("time,{name}\n") + &values.iter().enumerate().map(row).collect::<String>()
}

#[test]
fn periods_chain_in_any_order_and_may_overlap_if_they_agree() {
    let (early, late) =
        (file("demand", "", 0, 60, &[1.0, 2.0, 3.0]), file("demand", "", 120, 60, &[3.0, 4.0]));
    assert_values(&read(&[&late, &early], |_| ()).unwrap(), "demand", &[1.0, 2.0, 3.0, 4.0]);
    assert_refused(
        read(&[&early, &file("demand", "", 120, 60, &[3.5, 4.0])], |_| ()),
        &["1.csv: line 2", "0.csv: line 4", "disagrees"],
    );
    assert_refused(
        read(&[&early, &file("demand", "", 300, 60, &[6.0, 7.0])], |_| ()),
        &["2 step(s)", "03:00"],
    );
}

#[test]
fn columns_join_at_the_coarser_step() {
    let reading = read(
        &[
            file("demand", "", 0, 60, &[10.0, 20.0]),
            file("wind [MWh]", "", 0, 30, &[1.0, 2.0, 3.0, 5.0]),
        ],
        |_| (),
    )
    .unwrap();
    assert_values(&reading, "wind", &[3.0, 8.0]);
    assert_warns(&reading, "averaged");
    assert_refused(
        read(&[file("demand", "", 0, 60, &[1.0; 2]), file("wind", "", 0, 40, &[1.0; 3])], |_| ()),
        &["does not divide"],
    );
}

#[test]
fn a_file_may_change_its_step_midway() {
    let quarters = file("demand", "", 30 * 60, 15, &[2.0; 40]);
    let both = file("demand", "", 0, 60, &[1.0; 30]) + quarters.split_once('\n').unwrap().1;
    assert_values(
        &read(&[both], |_| ()).unwrap(),
        "demand",
        &[[1.0; 30].as_slice(), &[2.0; 10]].concat(),
    );
}

#[test]
fn a_column_that_fills_only_every_second_row_has_the_longer_step() {
    let sparse = file("demand", "", 0, 15, &[[7.0, f64::NAN]; 30].concat());
    let reading = read(&[sparse], |_| ()).unwrap();
    assert_values(&reading, "demand", &[7.0; 30]);
    assert_eq!(reading.step_seconds, 1800);
}

#[test]
fn zones_are_aligned_or_asked_for() {
    let utc = file("demand", "Z", 0, 60, &[1.0, 2.0]);
    assert_values(
        &read(&[&utc, &file("wind", "+02:00", 120, 60, &[5.0, 6.0])], |_| ()).unwrap(),
        "wind",
        &[5.0, 6.0],
    );
    let files = [&utc, &file("wind", "", 120, 60, &[5.0, 6.0])];
    assert_refused(read(&files, |_| ()), &["1.csv", "--zone"]);
    assert_values(
        &read(&files, |o| o.zones.push("1.csv=Europe/Paris".into())).unwrap(),
        "wind",
        &[5.0, 6.0],
    );
}

#[test]
fn hours_of_a_zone_that_is_half_an_hour_off_are_blended() {
    let wind = file("wind", "Z", 60, 60, &[10.0, 20.0, 40.0]);
    for (minutes, count) in [(60, 3), (15, 12)] {
        let demand = file("demand", "", 360, minutes, &vec![1.0; count]);
        let reading = read(&[&demand, &wind], |o| o.zones.push("Asia/Kolkata".into())).unwrap();
        assert_values(&reading, "wind", &[10.0, 15.0, 30.0]);
        assert_eq!(start(&reading), "2031-05-20T00:30:00Z");
        assert_warns(&reading, "blended");
    }
}

#[test]
fn times_in_the_middle_of_their_steps_join_round_ones() {
    let files = [file("demand", "", 0, 60, &[1.0; 2]), file("wind", "", 30, 60, &[5.0, 6.0])];
    let reading = read(&files, |_| ()).unwrap();
    assert_values(&reading, "wind", &[5.0, 6.0]);
    assert_warns(&reading, "moved 30 minutes back");
}

#[test]
fn columns_that_cover_different_periods_need_one_to_be_picked() {
    let files = [
        file("demand", "", 0, 720, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]),
        file("wind", "", 1440, 720, &[7.0, 8.0]),
    ];
    assert_refused(read(&files, |_| ()), &["wind is missing", "--from"]);
    let reading =
        read(&files, |o| (o.from, o.to) = (Some("2031-05-21".into()), Some("2031-05-21".into())))
            .unwrap();
    assert_values(&reading, "demand", &[3.0, 4.0]);
    assert_eq!(start(&reading), "2031-05-21T00:00:00Z");
    assert_refused(read(&files, |o| o.from = Some("2040-01-01".into())), &["--from"]);
}
