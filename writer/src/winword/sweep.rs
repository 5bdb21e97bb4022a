//! Drops from a stored document what nothing refers to: pictures, properties in the Data stream, and objects.

use std::ops::Range;

use model::{Error, Limit, Limits, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use wire::art::blip::Fbse;
use wire::art::options::{Options, Value, id};
use wire::art::{self, kind};
use wire::compound::Storage;
use wire::record::{Put, Wire, count_filled, gaps, narrow};
use wire::winword::fib::Table;
use wire::winword::grpprl::{Grpprl, Prls, find};
use wire::winword::links::{self, BEYOND, NOWHERE, is_link, linked, sized};
use wire::winword::picture::Picf;
use wire::winword::sprm;
use wire::winword::stored::{OBJECT_POOL, Stored, split_papx};

/// The property by which a shape names its embedded object. pictureId.
const SHAPE_OBJECT: u16 = 0x010B;

/// Something in the old Data stream, by its offset.
#[derive(PartialEq, Eq, Hash)]
enum Content {
    /// A picture or a field's data.
    Block(usize),
    /// Modifiers that a link leads to.
    Modifiers(usize),
}

/// Copies what is referred to into a new Data stream.
struct Sweep<'a> {
    old: &'a [u8],
    new: Vec<u8>,
    limits: &'a Limits,
    /// The new offset of what has been copied.
    moved: FxHashMap<Content, u32>,
    used: Vec<Range<usize>>,
    /// The numbers of the objects that something may refer to.
    objects: FxHashSet<u32>,
    dead: usize,
}

/// Sweeps a document. Returns how many bytes went, without those that were zero.
pub fn sweep(stored: &mut Stored, limits: &Limits) -> Result<usize> {
    let old = std::mem::take(&mut stored.data);
    let mut sweep = Sweep {
        old: &old,
        new: Vec::new(),
        limits,
        moved: FxHashMap::default(),
        used: Vec::new(),
        objects: FxHashSet::default(),
        dead: 0,
    };
    sweep.document(stored)?;
    if let Some(glossary) = &mut stored.glossary {
        sweep.document(glossary)?;
    }
    let Sweep { new, used, objects, mut dead, .. } = sweep;
    dead += gaps(used, old.len()).map(|gap| count_filled(&old[gap])).sum::<usize>();
    stored.data = new;
    if let Some(pool) = stored.storage.storages.get_mut(OBJECT_POOL) {
        pool.storages.retain(|name, object| {
            let number = name.strip_prefix('_').and_then(|number| number.parse::<i64>().ok());
            let is_live = number.is_none_or(|number| objects.contains(&narrow(number & 0xFFFF_FFFF)));
            dead += if is_live { 0 } else { filled_bytes(object) };
            is_live
        });
    }
    Ok(dead)
}

fn filled_bytes(storage: &Storage) -> usize {
    storage.streams.values().map(|stream| count_filled(stream)).chain(storage.storages.values().map(filled_bytes)).sum()
}

/// The properties of all shapes in some records, however deep.
fn all_options(bytes: &[u8]) -> Vec<Options> {
    let mut found = Vec::new();
    let mut containers = vec![bytes];
    while let Some(container) = containers.pop() {
        found.push(Options::decode(art::records(container)));
        let inner = art::records(container)
            .filter(|record| record.version == art::CONTAINER && record.kind != kind::BSTORE_CONTAINER);
        containers.extend(inner.map(|record| record.body));
    }
    found
}

impl Sweep<'_> {
    fn document(&mut self, stored: &mut Stored) -> Result<()> {
        let locations = stored.characters.iter().filter_map(|span| find(stored.pool.get(span.set), sprm::CPicLocation));
        self.objects.extend(locations.map(|prl| prl.unsigned()));
        stored.relocate(|location, _| self.block(location))?;
        let mut relinked = FxHashMap::default();
        for span in &mut stored.paragraphs {
            if let Some(&known) = relinked.get(&span.set) {
                span.set = known;
                continue;
            }
            let (istd, grpprl) = split_papx(stored.pool.get(span.set));
            let papx = self.relink(grpprl, istd.to_bytes(), 0)?;
            span.set = *relinked.entry(span.set).or_insert(stored.pool.add(&papx));
        }
        self.drawings(stored);
        Ok(())
    }

    fn append(&mut self, key: Content, parts: [&[u8]; 2]) -> Result<u32> {
        let location = narrow(self.new.len());
        for part in parts {
            self.new.extend_from_slice(part);
        }
        self.limits.check(Limit::InflatedSize, self.new.len())?;
        self.moved.insert(key, location);
        Ok(location)
    }

    /// Moves a picture or a field's data.
    fn block(&mut self, location: usize) -> Result<u32> {
        if let Some(&moved) = self.moved.get(&Content::Block(location)) {
            return Ok(moved);
        }
        let Some(block) = sized(self.old, location) else {
            if Picf::at(self.old, location)
                .is_some_and(|picf| usize::from(picf.cb_header) == Picf::SIZE && picf.lcb > 0)
            {
                return Err(Error::damaged("PICF", location, "it runs past the end of the Data stream"));
            }
            return Ok(BEYOND);
        };
        self.used.push(location..location + block.len());
        self.append(Content::Block(location), [block, &[]])
    }

    /// Appends modifiers, and moves what their links lead to.
    fn relink(&mut self, grpprl: &[u8], mut out: Vec<u8>, depth: usize) -> Result<Vec<u8>> {
        for prl in Prls(grpprl) {
            if !is_link(&prl) {
                out.prl(prl.sprm, prl.operand);
                continue;
            }
            let location = narrow(prl.unsigned());
            let moved = match (self.moved.get(&Content::Modifiers(location)), linked(prl, self.old)) {
                (Some(&moved), _) => moved,
                (None, Some(_)) if depth == links::MOST_LINKS => {
                    return Err(Error::damaged("PrcData", location, "its links go round in a loop"));
                }
                (None, Some(behind)) => {
                    self.used.push(location..location + 2 + behind.len());
                    let behind = self.relink(behind, Vec::new(), depth + 1)?;
                    self.append(Content::Modifiers(location), [&narrow::<u16>(behind.len()).to_le_bytes(), &behind])?
                }
                (None, None) => BEYOND,
            };
            out.number(prl.sprm, moved);
        }
        Ok(out)
    }

    /// Empties the entries of the picture store that no shape uses. They keep their places, since shapes count them.
    fn drawings(&mut self, stored: &mut Stored) {
        let mut table = stored.table(Table::DggInfo).to_vec();
        let group = art::records(&table).take(1);
        let containers = group.chain(links::drawings(&table).map(|(_, drawing)| drawing));
        let options: Vec<Options> = containers.flat_map(|container| all_options(container.body)).collect();
        let numbers = options.iter().flat_map(|options| &options.0).filter_map(|(id, value)| match value {
            Value::Blip(number) => Some(narrow(*number)),
            Value::Simple(number) if id::PICTURES.contains(id) => Some(narrow(*number)),
            _ => None,
        });
        for (id, value) in options.iter().flat_map(|options| &options.0) {
            if let (SHAPE_OBJECT, Value::Simple(number)) = (*id, value) {
                self.objects.insert(narrow(*number));
            }
        }
        let shown: FxHashSet<usize> = numbers.collect();
        let unused = (1..).zip(links::picture_store(&table)).filter(|(number, _)| !shown.contains(number));
        let unused: FxHashSet<usize> = unused.map(|(_, entry)| entry.offset_in(&table)).collect();
        for attachment in links::attachments(Table::DggInfo, &table) {
            if let links::Attachment::Picture(entry) = attachment
                && unused.contains(&entry)
            {
                let old = Fbse::decode(&table[entry..]);
                self.dead +=
                    stored.attachments.get(narrow::<usize>(old.fo_delay)).map_or(0, |bytes| count_filled(bytes));
                table.set(entry, Fbse { size: 0, references: 0, fo_delay: NOWHERE, uid: [0; 16], ..old });
            }
        }
        // A picture within its entry becomes zeros after its headers, so that no record changes its size.
        let mut within = Vec::new();
        for entry in links::picture_store(&table) {
            let start = entry.offset_in(&table);
            if let Some(fbse) = Fbse::at(entry.body, 0).filter(|_| unused.contains(&start)) {
                within.push(start + Fbse::SIZE + usize::from(fbse.name_size)..start + entry.body.len());
            }
        }
        for picture in within.into_iter().filter(|picture| !picture.is_empty()) {
            self.dead += art::blip::erase(&mut table[picture]);
        }
        stored.set_table(Table::DggInfo, table);
        let mut old = std::mem::take(&mut stored.attachments);
        let mut kept = Vec::new();
        stored.visit_attachments(|_, index| {
            kept.push(std::mem::take(old.get_mut(index)?));
            Some(kept.len() - 1)
        });
        stored.attachments = kept;
    }
}
