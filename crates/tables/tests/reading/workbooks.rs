//! xlsx files, written here by a spreadsheet library.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::support::{assert_refused, assert_values, read, start};

fn add_table(workbook: &mut Workbook, name: &str, demand: f64) {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    let plain = Format::new();
    sheet.write(0, 0, "Invented figures").unwrap().write(1, 5, "(Unit: GW)").unwrap();
    sheet.write_row(2, 1, ["Date", "Time", "Demand"]).unwrap();
    sheet
        .merge_range(2, 4, 2, 5, "Wind", &plain)
        .unwrap()
        .write_row(3, 4, ["Curtailed", "Output"])
        .unwrap();
    for hour in 0..3_u8 {
        let (date, row) = (ExcelDateTime::from_ymd(2031, 5, 20).unwrap(), 4 + u32::from(hour));
        sheet
            .write_with_format(row, 1, &date, &Format::new().set_num_format("dd/mm/yyyy"))
            .unwrap();
        sheet
            .write_with_format(
                row,
                2,
                f64::from(hour) / 24.0 + 1e-8,
                &Format::new().set_num_format("hh:mm"),
            )
            .unwrap();
        sheet.write_row(row, 3, [demand, 9.0, 0.001 * f64::from(hour)]).unwrap();
    }
    sheet
        .write(5, 1, "2031-05-20")
        .unwrap()
        .write(7, 1, "Total")
        .unwrap()
        .write_row(7, 3, [99, 99, 99])
        .unwrap();
}

#[test]
fn the_sheet_with_the_table_is_found_or_asked_for() {
    let mut workbook = Workbook::new();
    workbook
        .add_worksheet()
        .set_name("Notes")
        .unwrap()
        .write(0, 0, "See the other sheets")
        .unwrap();
    add_table(&mut workbook, "North", 1.234);
    let reading = read(&[workbook.save_to_buffer().unwrap()], |_| ()).unwrap();
    assert_values(&reading, "demand", &[1234.0; 3]);
    assert_values(&reading, "wind", &[0.0, 1.0, 2.0]);
    assert_eq!(start(&reading), "2031-05-20T00:00:00Z");

    add_table(&mut workbook, "South", 2.0);
    let file = [workbook.save_to_buffer().unwrap()];
    assert_refused(read(&file, |_| ()), &["--sheet", "North", "South"]);
    assert_refused(read(&file, |o| o.sheet = Some("East".into())), &["East", "South"]);
    assert_values(
        &read(&file, |o| o.sheet = Some("South".into())).unwrap(),
        "demand",
        &[2000.0; 3],
    );
}

#[test]
fn a_stray_cell_far_away_costs_nothing() {
    let mut workbook = Workbook::new();
    add_table(&mut workbook, "North", 1.0);
    workbook.worksheet_from_index(0).unwrap().write(1_000_000, 4000, "x").unwrap();
    assert_values(
        &read(&[workbook.save_to_buffer().unwrap()], |_| ()).unwrap(),
        "demand",
        &[1000.0; 3],
    );
}

#[test]
fn a_small_workbook_that_unpacks_to_a_huge_one_is_refused_even_if_it_lies() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    (0..260).for_each(|_| archive.write_all(&vec![b' '; 1 << 20]).unwrap());
    let honest = archive.finish().unwrap().into_inner();
    assert!(honest.len() < 1 << 20);
    assert_refused(read(&[&honest], |_| ()), &["unpacks to over 256 MiB"]);

    let (mut lying, size) = (honest, (260_u32 << 20).to_le_bytes());
    while let Some(place) = lying.windows(4).position(|bytes| bytes == size) {
        lying[place..place + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert_refused(read(&[&lying], |_| ()), &["0.csv"]);
}
