//! Each file in `tests/files` holds the same four steps, in the awkward way that its name says.

use std::path::Path;

use crate::support::{assert_values, read};

#[test]
fn every_layout_gives_the_same_profile() {
    let files: Vec<_> =
        std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files"))
            .unwrap()
            .collect();
    assert!(files.len() > 20);
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        eprintln!("{name}");
        let reading = read(&[std::fs::read(&path).unwrap()], |_| ()).unwrap();
        assert_values(&reading, "demand", &[1200.0, 1100.5, 1300.0, 1400.0]);
        assert_values(&reading, "solar", &[0.0, 10.0, 250.0, 40.0]);
        assert_values(&reading, "wind", &[30.0, 35.0, 20.0, 25.0]);
        let step = [("quarter-hour", 900), ("settlement", 1800)]
            .into_iter()
            .find(|(word, _)| name.contains(word));
        assert_eq!(reading.step_seconds, step.map_or(3600, |(_, seconds)| seconds));
        // That one file is in Central European time, and says so.
        let start =
            if name == "ranges.csv" { "2031-05-19T22:00:00Z" } else { "2031-05-20T00:00:00Z" };
        assert_eq!(reading.start.unwrap().to_string(), start);
    }
}
