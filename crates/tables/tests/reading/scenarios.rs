//! A scenario that is given where a profile belongs.

use crate::support::{assert_refused, assert_values, counted, counting, read, read_named, usual};

const SCENARIO: &str = "# Round figures.\ncurrency = \"EUR\"\n\n[[source]]\nname = \"solar\"\n\
    capacity_cost = 50\n\n[[storage]]\nname = \"battery\"\nenergy_cost = 11\n";

#[test]
fn a_scenario_is_named_with_the_option_that_takes_it() {
    let profile = counting("time,demand", "2031-05-20T00:00", 3);
    let files = [("profile.csv", profile.as_str()), ("scenario.toml", SCENARIO)];
    assert_refused(
        read_named(&files, &usual(), |_| ()),
        &["scenario.toml: looks like a scenario", "--scenario FILE"],
    );
}

#[test]
fn it_is_known_by_its_content_however_it_is_saved() {
    let utf16 = format!("\u{feff}{SCENARIO}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spaced = b"  [[ source ]] # the sun\r\nlcoe = 4.7\r\n".to_vec();
    for content in [SCENARIO.as_bytes().to_vec(), utf16, spaced] {
        assert_refused(read(&[content], |_| ()), &["0.csv: looks like a scenario"]);
    }
}

#[test]
fn a_profile_may_quote_a_scenario_and_have_the_name_of_one() {
    let profile =
        counting("# [[source]]\n[[source]] was solar\ntime,demand", "2031-05-20T00:00", 3);
    let reading = read_named(&[("scenario.toml", profile)], &usual(), |_| ()).unwrap();
    assert_values(&reading, "demand", &counted(0..3));
}
