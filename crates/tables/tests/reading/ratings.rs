//! The rating of the plant behind a series.

use crate::support::{assert_refused, chosen, counting, hours, read, read_as};

fn rating_kw(heads: &[&str], columns: &str, given: &[&str]) -> Result<Option<f64>, String> {
    let files: Vec<String> =
        heads.iter().map(|head| counting(head, "2031-05-20T00:00", 3)).collect();
    let ratings = given.iter().map(|&setting| setting.to_owned()).collect();
    let reading = read_as(&files, &[chosen("solar", columns)], |o| o.ratings = ratings)?;
    Ok(reading.series[0].rating_mw.map(|mw| (mw * 1e9).round() / 1e6))
}

#[test]
fn a_file_may_state_it() {
    for (head, kw) in [
        ("Nominal power of the PV system (c-Si) (kWp):\t1.5\ntime,P (W)", Some(1.5)),
        ("\"DC System Size (kW)\",\"4\"\n\ntime,P (W)", Some(4.0)),
        ("Installed capacity: 2.5 MW\ntime,P (kW)", Some(2500.0)),
        (
            "# Renewables.ninja\n# {\"params\": {\"lat\": \"4\", \"capacity\": \"3\", \"raw\": false}}\ntime,P (kW)",
            Some(3.0),
        ),
        ("Installed capacity: 2.5 MW\ntime,P", None),
        ("Installed capacity: 2.500 kW\ntime,P (kW)", None),
        ("Grid connection capacity: 9 MW\ntime,P (kW)", None),
        ("Battery capacity: 5 kW\ntime,P (W)", None),
        ("Installed capacity: 2 MW of 3\ntime,P (kW)", None),
    ] {
        assert_eq!(rating_kw(&[head], "column 2", &[]), Ok(kw), "{head}");
    }
    let plants = ["Rated power 2 kW\ntime,a (W)", "Rated power 3 kW\ntime,b (W)"];
    assert_eq!(rating_kw(&plants, "0.csv+1.csv", &[]), Ok(Some(5.0)));
}

#[test]
fn beside_another_plant_a_note_must_say_which_it_is_about() {
    let ratings = |title: &str| {
        let head = format!("{title}\ntime,solar (MW),wind (MW)");
        let file = hours(&head, "2031-05-20T00:00", 3, |time, _| format!("{time},1,2"));
        read(&[file], |_| ())
            .unwrap()
            .series
            .iter()
            .map(|series| series.rating_mw)
            .collect::<Vec<_>>()
    };
    assert_eq!(ratings("Installed capacity: 5 MW"), [None, None]);
    assert_eq!(ratings("Installed wind capacity: 5 MW"), [None, Some(5.0)]);
}

#[test]
fn the_user_may_give_it() {
    let head = ["Rated power 2 kW\ntime,P (W)"];
    for (given, kw) in [("solar=4kW", 4.0), ("solar=1.5 MWp", 1500.0), ("solar=400W", 0.4)] {
        assert_eq!(rating_kw(&head, "P", &[given]), Ok(Some(kw)), "{given}");
    }
    for (given, words) in [
        ("solar=4", "is no power"),
        ("solar=0kW", "is no power"),
        ("solar=4kWh", "is no power"),
        ("solar=3,125kW", "decimal mark"),
        ("wind=4kW", "one of [\"solar\"]"),
        ("4kW", "SOURCE=POWER"),
    ] {
        assert_refused(rating_kw(&head, "P", &[given]), &[words]);
    }
}
