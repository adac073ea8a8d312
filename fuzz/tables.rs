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
    zip(parts)
}

fn zip(
    parts: impl IntoIterator<Item = (impl ToString, Vec<u8>)>,
) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(
            name.to_string(),
            zip::write::SimpleFileOptions::default()
                .compression_method(zip::CompressionMethod::Stored),
        )?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// The first byte may ask for a container, in which a vertical tab parts the members.
fn packed(bytes: &[u8]) -> Vec<u8> {
    match bytes {
        [b'<', ..] => workbook(bytes).unwrap(),
        [b'Z', rest @ ..] => {
            zip((0..4).zip(rest.split(|&byte| byte == 0x0b).map(<[u8]>::to_vec))).unwrap()
        }
        [b'G', rest @ ..] => {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
            encoder.write_all(rest).unwrap();
            encoder.finish().unwrap()
        }
        _ => bytes.to_vec(),
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // A form feed parts one file from the next, and the length chooses the options.
    let names = ["load.csv", "pv.csv", "third.csv"];
    let files = names.into_iter().zip(input.split(|&byte| byte == 0x0c));
    let files = files.map(|(name, bytes)| File::new(name, &packed(bytes)[..]).unwrap());
    let mut choices = fastrand::Rng::with_seed(input.len() as u64);
    let mut is_on = || choices.u8(..5) == 0;
    let mut options = Options::default();
    options.fill = is_on().then_some(3 * 3600);
    options.step = is_on().then_some(3600);
    options.zones.extend(is_on().then(|| "Europe/London".to_owned()));
    options.zones.extend(is_on().then(|| "pv=+05:30".to_owned()));
    options.from = is_on().then(|| "2031-05-20T01:00".to_owned());
    options.skip_leap_days = is_on();
    options.align_years = is_on() || is_on();
    options.ratings.extend(is_on().then(|| "solar=4kW".to_owned()));
    let has_areas = input.windows(4).any(|word| word == b"Area");
    options.filters.extend((has_areas && is_on()).then(|| "Area=A".to_owned()));
    options.sum_over.extend((has_areas && is_on()).then(|| "Area".to_owned()));
    let needs = [("demand", Need::IfPresent), ("solar", Need::IfClear), ("wind", Need::IfClear)];
    let mut wanted = needs.map(|(name, need)| Wanted::new(name, need));
    wanted[1].columns = is_on().then(|| "pv.csv:P".to_owned());

    if let Ok(reading) = doldrums_tables::read(files.collect(), &wanted, &options) {
        assert!(reading.skips.iter().all(|skip| (1..reading.step_count).contains(&skip.next_step)));
        for series in reading.series {
            assert_eq!(series.values.len(), reading.step_count);
            assert!(series.values.iter().all(|value| value.is_finite() && *value >= 0.0));
            assert!(series.rating_mw.is_none_or(|mw| mw > 0.0));
        }
    }
});
