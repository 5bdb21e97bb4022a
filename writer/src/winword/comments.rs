//! Writes the comments.

use model::{Comment, Name};
use rustc_hash::FxHashMap;
use wire::record::{Put, Wire, narrow};
use wire::winword::Cp;
use wire::winword::dop::dttm;
use wire::winword::fib::Table;
use wire::winword::plc::{Atnbe, Atrd, AtrdExtra, Fbkf, Plc, Sttb};
use wire::winword::stored::Stored;

/// The class of bookmark that is the range of a comment.
const ANNOTATION: u16 = 0x0100;

/// Stores all about the comments but their text. Their ids are their indexes.
pub fn write(comments: &[(Cp, &Comment)], starts: &[(Cp, u32)], main_end: Cp, stored: &mut Stored) {
    let tag = |id: u32| narrow::<i32>(id) + 1;
    let mut ranged: Vec<u32> = starts.iter().map(|&(_, id)| id).collect();
    ranged.sort_unstable();
    let mut references = Plc::default();
    let mut limits = Plc::default();
    let mut owners = Vec::new();
    let mut extras = Vec::<AtrdExtra>::new();
    let mut authors: FxHashMap<&Name, usize> = FxHashMap::default();
    for &(cp, comment) in comments {
        let next = authors.len();
        let ibst = *authors.entry(&comment.author).or_insert_with(|| {
            owners.put_xst(&comment.author);
            next
        });
        let mut initials = Vec::new();
        initials.put_xst(&comment.initials);
        initials.resize(size_of::<[u16; 10]>(), 0);
        let has_range = ranged.binary_search(&comment.id).is_ok();
        if has_range {
            limits.push(cp, ());
        }
        references.push(
            cp,
            Atrd {
                initials: Wire::decode(&initials),
                ibst: narrow(ibst),
                unused: 0,
                tag: if has_range { tag(comment.id) } else { -1 },
            },
        );
        let depth =
            comment.reply_to.and_then(|id| extras.get(narrow::<usize>(id))).map_or(0, |parent| parent.depth + 1);
        let parent = comment.reply_to.map_or(0, |id| tag(id) - tag(comment.id));
        extras.push(AtrdExtra { dttm: dttm(comment.time), depth, parent, ..AtrdExtra::default() });
    }
    let mut firsts = Plc::default();
    for (cp, id) in starts.iter() {
        firsts.push(*cp, Fbkf { ibkl: narrow(ranged.partition_point(|other| other < id)), bkc: 0 });
    }
    let tags = starts
        .iter()
        .map(|&(_, id)| (String::new(), Atnbe { class: ANNOTATION, tag: tag(id), old_tag: -1 }.to_bytes()));
    stored.set_table(Table::PlcfandRef, references.encode(main_end));
    stored.set_table(Table::GrpXstAtnOwners, owners);
    stored.set_table(Table::SttbfAtnBkmk, Sttb(tags.collect()).encode());
    stored.set_table(Table::PlcfAtnBkf, firsts.encode(main_end + 1));
    stored.set_table(Table::PlcfAtnBkl, limits.encode(main_end + 1));
    stored.set_table(Table::AtrdExtra, extras.iter().flat_map(Wire::to_bytes).collect());
}
