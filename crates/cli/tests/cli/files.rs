//! Load from one publisher, and weather from another.

use crate::desk::Desk;

#[test]
fn every_command_says_when_it_takes_a_column_as_megawatts() {
    let desk = Desk::new();
    desk.write("bare.csv", desk.read("synthetic.csv").replace("demand (MW)", "demand"));
    desk.write("design.json", desk.json("size bare.csv --to 2029-01-09").to_string());
    for command in ["size", "ranges", "frontier", "study", "evaluate --design design.json"] {
        let notes = desk.notes(&format!("{command} bare.csv --to 2029-01-09"));
        assert!(notes.contains("demand = \"demand\" with no unit, taken as MW"), "{notes}");
    }
}
