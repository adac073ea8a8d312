//! The files that the page can ask about, by number. No request ever names a path.

use std::collections::BTreeMap;

use doldrums_tables::{File, MAX_FILE_BYTES};

use super::trouble::{FILES, Trouble};

/// Beyond this, the oldest uploads make room.
const MOST_UPLOADED_BYTES: usize = 4 * MAX_FILE_BYTES as usize;
const MOST_UPLOADS: usize = 4096;

pub(super) struct Shelf {
    /// From the command line. They have the first numbers, and stay.
    given: Vec<File>,
    uploads: BTreeMap<usize, File>,
    next_id: usize,
}

impl Shelf {
    pub(super) fn new(given: Vec<File>) -> Self {
        Self { next_id: given.len(), given, uploads: BTreeMap::new() }
    }

    pub(super) fn add(&mut self, file: File) -> usize {
        let id = self.next_id;
        self.next_id += 1;
        self.uploads.insert(id, file);
        while self.uploads.len() > MOST_UPLOADS
            || self.uploads.values().map(File::size).sum::<usize>() > MOST_UPLOADED_BYTES
        {
            self.uploads.pop_first();
        }
        id
    }

    pub(super) fn find(&self, ids: &[usize]) -> Result<Vec<&File>, Trouble> {
        if ids.is_empty() {
            return Err(Trouble::at(FILES, "Give at least one file."));
        }
        if !ids.is_sorted_by(|earlier, later| earlier < later) {
            return Err(Trouble::at(
                FILES,
                "Each file must be named once, in the order of adding.",
            ));
        }
        let find = |id: &usize| self.given.get(*id).or_else(|| self.uploads.get(id));
        let gone = || {
            let most = MOST_UPLOADED_BYTES >> 20;
            Trouble::at(
                FILES,
                format!(
                    "Only the newest {most} MiB of files are kept; remove the oldest, or add it again."
                ),
            )
        };
        ids.iter().map(|id| find(id).ok_or_else(gone)).collect()
    }
}
