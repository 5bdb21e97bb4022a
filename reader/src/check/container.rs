//! The compound file. [MS-CFB].

use model::Result;
use wire::compound::Storage;
use wire::compound::sectors::{Entry, Layout, MINI_CUTOFF, NOTHING, STORAGE, STREAM, Sectors};
use wire::record::{Wire, fitted};
use wire::winword::stored::MAIN_STREAM;

use super::{Findings, Rule};

pub fn check(bytes: &[u8], findings: &mut Findings) -> Result<()> {
    let layout = Layout::decode(bytes)?;
    let (header, at) = (&layout.header, ("compound file header", 0));
    let is_known = matches!((header.major_version, header.sector_shift), (3, 9) | (4, 12));
    let message =
        format_args!("Version {} doesn't go with sectors of {} bytes.", header.major_version, layout.sectors.size);
    findings.expect(is_known, Rule::ContainerHeader, at, message);
    let is_fixed = (header.byte_order, header.mini_sector_shift, header.mini_stream_cutoff) == (0xFFFE, 6, MINI_CUTOFF);
    findings.expect(
        is_fixed,
        Rule::ContainerHeader,
        at,
        "The byte order or the sizes of the mini stream are not the fixed ones.",
    );

    let mut owned = [&layout.sectors, &layout.mini_sectors].map(|sectors| vec![false; sectors.count()]);
    let size = layout.entries.len() * Entry::SIZE;
    chain(&layout.sectors, &mut owned[0], header.first_directory_sector, size, ("directory", 0), findings);
    chain(
        &layout.sectors,
        &mut owned[0],
        layout.entries[0].start,
        fitted(layout.entries[0].size),
        ("mini stream", 0),
        findings,
    );
    for (index, entry) in tree(&layout, findings).into_iter().filter(|entry| entry.1.kind == STREAM) {
        let (owned, name) = (&mut owned[usize::from(entry.size < MINI_CUTOFF)], format!("stream {:?}", entry.name()));
        chain(
            layout.sectors_of(&entry),
            owned,
            entry.start,
            fitted(entry.size),
            (&name, index * Entry::SIZE),
            findings,
        );
    }
    Ok(())
}

fn chain(
    sectors: &Sectors<'_>,
    owned: &mut [bool],
    start: u32,
    size: usize,
    at: super::At<'_>,
    findings: &mut Findings,
) {
    let mut found = 0;
    for number in sectors.chain(start).take(size.div_ceil(sectors.size)) {
        if std::mem::replace(&mut owned[fitted::<usize>(number)], true) {
            return findings.add(Rule::ContainerChain, at, format_args!("Its sector {number} is used twice."));
        }
        found += sectors.sector(number).len();
    }
    findings.expect(
        found >= size,
        Rule::ContainerChain,
        at,
        format_args!("It has {size} bytes, but its sectors hold {found}."),
    );
}

/// How names are ordered: by length, and then without regard to case.
fn key(entry: &Entry) -> (u16, String) {
    (entry.name_size, entry.name().to_uppercase())
}

/// The entries that can be reached from the root, with their indexes.
fn tree(layout: &Layout<'_>, findings: &mut Findings) -> Vec<(usize, Entry)> {
    let (mut reached, mut visited) = (Vec::new(), vec![false; layout.entries.len()]);
    // Each link with the entry that has it, and the entries that its subtree must lie between.
    let mut links = vec![(layout.entries[0].child, 0, None, None)];
    while let Some((link, from, lower, upper)) = links.pop() {
        let (index, at) = (fitted::<usize>(link), ("directory", from * Entry::SIZE));
        let entry = layout.entries.get(index).filter(|entry| matches!(entry.kind, STORAGE | STREAM) && !visited[index]);
        let Some(entry) = entry else {
            findings.expect(
                link == NOTHING,
                Rule::ContainerLink,
                at,
                format_args!("Entry {link} is missing, unused or linked twice."),
            );
            continue;
        };
        visited[index] = true;
        let is_in_order =
            lower.is_none_or(|lower| key(lower) < key(entry)) && upper.is_none_or(|upper| key(entry) < key(upper));
        findings.expect(
            is_in_order,
            Rule::ContainerOrder,
            at,
            format_args!("A search by name won't find {:?}.", entry.name()),
        );
        links.extend([(entry.left, index, lower, Some(entry)), (entry.right, index, Some(entry), upper)]);
        links.extend((entry.kind == STORAGE).then_some((entry.child, index, None, None)));
        reached.push((index, *entry));
    }
    reached
}

/// What is special about the root of a Word document.
pub fn check_root(root: &Storage, findings: &mut Findings) {
    let is_word = root.clsid[1..] == [0x09, 0x02, 0, 0, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46];
    findings.expect(
        is_word,
        Rule::ContainerClass,
        ("directory", 0),
        "The root doesn't have the class of a Word document.",
    );
    let size = root.stream(MAIN_STREAM).map_or(0, <[u8]>::len);
    findings.expect(size >= 4096, Rule::StreamShort, (MAIN_STREAM, 0), format_args!("It has only {size} bytes."));
}
