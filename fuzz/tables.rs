//! Any bytes are either refused or read into whole, finite series.

#![no_main]

use std::io::{Cursor, Write};

use doldrums_tables::{File, Need, Options, Wanted};

/// Mutations would never get past an archive's checksums, so input that starts like XML is packed
/// as the cells of a sheet.
fn workbook(cells: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let link = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#).into_bytes()
    };
    let parts = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml")),
        (
            "xl/workbook.xml",
            br#"<workbook><sheets><sheet name="a" r:id="a"/></sheets></workbook>"#.to_vec(),
        ),
        (
            "xl/styles.xml",
            br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#
                .to_vec(),
        ),
        (
            "xl/worksheets/a.xml",
            [b"<worksheet><sheetData>", cells, b"</sheetData></worksheet>"].concat(),
        ),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(
            name,
            zip::write::SimpleFileOptions::default()
                .compression_method(zip::CompressionMethod::Stored),
        )?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // A form feed parts one file from the next, and the length chooses the options.
    let files = input.split(|&byte| byte == 0x0c).take(3).map(|bytes| match bytes {
        [b'<', ..] => File::new("file", &workbook(bytes).unwrap()[..]).unwrap(),
        _ => File::new("file", bytes).unwrap(),
    });
    let is_on = |bit: usize| input.len() >> bit & 3 == 3;
    let mut options = Options::default();
    options.fill = is_on(0).then_some(3 * 3600);
    options.step = is_on(1).then_some(3600);
    options.zones.extend(is_on(2).then(|| "Europe/London".to_owned()));
    options.from = is_on(3).then(|| "2031-05-20T01:00".to_owned());
    options.skip_leap_days = is_on(4);
    let wanted = [("demand", Need::IfPresent), ("solar", Need::IfClear), ("wind", Need::IfClear)];

    if let Ok(reading) = doldrums_tables::read(
        files.collect(),
        &wanted.map(|(name, need)| Wanted::new(name, need)),
        &options,
    ) {
        for series in reading.series {
            assert_eq!(series.values.len(), reading.step_count);
            assert!(series.values.iter().all(|value| value.is_finite() && *value >= 0.0));
        }
    }
});
