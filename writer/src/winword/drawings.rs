//! Raises the floating shapes.

use model::*;
use rustc_hash::FxHashMap;
use wire::art::mapping::shape::Art;
use wire::art::options::{Options, Value, id, switch};
use wire::art::rectangle::{Rectangle, turned};
use wire::art::spt;
use wire::art::{self, atom, blip, container, flag, kind};
use wire::record::{Put, Wire, fitted};
use wire::winword::Cp;
use wire::winword::fib::Table;
use wire::winword::plc::{Plc, Spa};
use wire::winword::stored::Stored;

/// Shape ids are given out in clusters of this size.
const CLUSTER: usize = 1024;

/// What a shape has in the part of the text boxes.
pub enum BoxContent<'a> {
    /// Its text, and how many boxes that flows through.
    Text(&'a [Block], usize),
    Object(&'a Picture),
}

/// The drawings under construction.
#[derive(Default)]
pub struct Drawings<'a> {
    /// For the body and the headers: the id of each shape that has a text, with that text.
    pub boxes: [Vec<(u32, BoxContent<'a>)>; 2],
    /// Each image with the number of shapes that show it.
    images: Vec<(Image, u32)>,
    image_numbers: FxHashMap<Image, usize>,
    /// The drawing that owns each cluster of ids, and how many of them are used.
    clusters: Vec<[u32; 2]>,
    shapes: usize,
    /// Which drawing is being written: that of the body, or of the headers.
    label: usize,
    /// The next shape is the ground of a canvas, which is a frame without a picture.
    is_ground: bool,
    /// The id of each shape, by its address.
    ids: FxHashMap<usize, u32>,
    /// For each chain: the number of its text, and the ids of its boxes by their place.
    chains: FxHashMap<u16, (usize, FxHashMap<u16, u32>)>,
}

fn sides([x, y, width, height]: Rectangle) -> [i32; 4] {
    [x, y, x + width, y + height].map(fitted)
}

fn stored_rectangle(shape: &Shape, x: Twips, y: Twips) -> [i32; 4] {
    sides(turned([x, y, shape.width, shape.height].map(|length| length.0.into()), shape.rotation))
}

/// Stores the drawings of the body and of the headers, whose anchors are given from the start of their part.
pub fn raise<'a>(
    anchors: &[Vec<(Cp, &'a Drawing)>; 2],
    background: Option<Color>,
    stored: &mut Stored,
) -> Drawings<'a> {
    let (mut all, mut drawings, mut count) = (Drawings::default(), Vec::new(), 0_u32);
    if anchors.iter().all(Vec::is_empty) && background.is_none() {
        return all;
    }
    for (label, table) in [Table::PlcSpaMom, Table::PlcSpaHdr].into_iter().enumerate() {
        if label == 0 || !anchors[label].is_empty() {
            (all.label, count) = (label, count + 1);
            drawings.push(fitted(label));
            let places = all.drawing(&anchors[label], background.filter(|_| label == 0), &mut drawings);
            stored.set_table(table, places.encode(Cp(stored.text.len() + 1)));
        }
    }
    let mut table = Vec::new();
    container(kind::DGG_CONTAINER, 0, &mut table, |out| {
        let clusters = all.clusters.len() + 1;
        let mut group = [fitted::<u32>(clusters * CLUSTER), fitted(clusters), fitted(all.shapes), count].to_bytes();
        all.clusters.iter().for_each(|&cluster| group.put(cluster));
        art::Record { kind: kind::FDGG, version: 0, instance: 0, body: &group }.encode(out);
        if !all.images.is_empty() {
            container(kind::BSTORE_CONTAINER, fitted(all.images.len()), out, |out| {
                for (image, references) in &all.images {
                    let (entry, picture) =
                        blip::encode_delayed(image, *references, fitted(stored.attachments.len())).unwrap_or_default();
                    out.extend(entry);
                    stored.attachments.push(picture);
                }
            });
        }
    });
    stored.set_table(Table::DggInfo, [table, drawings].concat());
    all
}

impl<'a> Drawings<'a> {
    fn next_id(&mut self) -> u32 {
        let owner = fitted(self.label + 1);
        if self.clusters.last().is_none_or(|cluster| cluster[0] != owner || cluster[1] == fitted(CLUSTER)) {
            self.clusters.push([owner, 0]);
        }
        let number = self.clusters.len();
        self.clusters[number - 1][1] += 1;
        self.shapes += 1;
        fitted::<u32>(number * CLUSTER) + self.clusters[number - 1][1] - 1
    }

    /// Gives a shape its id, and its text a number.
    fn enrol(&mut self, shape: &'a Shape) {
        let id = self.next_id();
        self.ids.insert(std::ptr::from_ref(shape).addr(), id);
        let (boxes, link) = (&mut self.boxes[self.label], shape.text.as_ref().and_then(|text| text.chain));
        match (&shape.figure, &shape.text) {
            (Figure::Picture(picture), _) if picture.object.is_some() => boxes.push((id, BoxContent::Object(picture))),
            (_, Some(text)) if link.is_none_or(|link| link.index == 0) => {
                boxes.push((id, BoxContent::Text(&text.blocks, 1)))
            }
            _ => {}
        }
        if let Some(link) = link {
            let chain = self.chains.entry(link.chain).or_default();
            chain.0 = if link.index == 0 { boxes.len() } else { chain.0 };
            chain.1.insert(link.index, id);
        }
    }

    fn drawing(&mut self, anchors: &[(Cp, &'a Drawing)], background: Option<Color>, out: &mut Vec<u8>) -> Plc<Spa> {
        let (before, patriarch) = (self.shapes, self.next_id());
        // Word gives the background the id 1025 and doesn't count it. LibreOffice looks for it under no other.
        let background = background.map(|color| (self.next_id(), color));
        self.shapes = before + 1;
        let mut places = Plc::default();
        for (cp, Drawing { shape, placement, .. }) in anchors {
            shape.visit(&mut |shape| self.enrol(shape));
            let placement = placement.clone().unwrap_or_else(in_line);
            let [x, y] = [placement.x, placement.y]
                .map(|position| if let Position::At(offset) = position { offset } else { Twips::ZERO });
            places.push(
                *cp,
                Spa {
                    lid: self.id(shape),
                    rca: stored_rectangle(shape, x, y),
                    flags: Spa::flags(&placement),
                    c_txbx: 0,
                },
            );
        }
        for (number, boxes) in self.chains.values() {
            if let Some((_, BoxContent::Text(_, count))) = self.boxes[self.label].get_mut(number.wrapping_sub(1)) {
                *count = boxes.len();
            }
        }
        let count = self.shapes - before;
        let last_id =
            self.clusters.last().map_or(0, |cluster| fitted::<u32>(self.clusters.len() * CLUSTER) + cluster[1] - 1);
        let mut from_the_back: Vec<(usize, &Drawing)> = anchors.iter().map(|anchor| anchor.1).enumerate().collect();
        from_the_back
            .sort_by_key(|(_, drawing)| drawing.placement.as_ref().map_or(u32::MAX, |placement| placement.order));
        container(kind::DG_CONTAINER, 0, out, |out| {
            atom(kind::FDG, 0, fitted(self.label + 1), [fitted(count), last_id], out);
            container(kind::SPGR_CONTAINER, 0, out, |out| {
                container(kind::SP_CONTAINER, 0, out, |out| {
                    atom(kind::FSPGR, 1, 0, [0_i32; 4], out);
                    atom(kind::FSP, 2, 0, [patriarch, flag::GROUP | flag::PATRIARCH], out);
                });
                from_the_back
                    .into_iter()
                    .for_each(|(index, drawing)| self.shape(&drawing.shape, Some((index, drawing)), out));
            });
            background.into_iter().for_each(|(id, color)| encode_background(id, color, out));
        });
        self.chains.clear();
        places
    }

    fn id(&self, shape: &Shape) -> u32 {
        self.ids[&std::ptr::from_ref(shape).addr()]
    }

    /// Appends a shape: that of a drawing with the index of its anchor, or else a member of a group.
    fn shape(&mut self, shape: &Shape, top: Option<(usize, &Drawing)>, out: &mut Vec<u8>) {
        if matches!(shape.figure, Figure::Group(_) | Figure::Canvas(_)) {
            container(kind::SPGR_CONTAINER, 0, out, |out| {
                self.records(shape, true, top, out);
                for (index, member) in shape.members().iter().enumerate() {
                    self.is_ground = index == 0 && matches!(shape.figure, Figure::Canvas(_));
                    self.shape(member, None, out);
                }
            });
        } else {
            self.records(shape, false, top, out);
        }
    }

    fn records(&mut self, shape: &Shape, is_group: bool, top: Option<(usize, &Drawing)>, out: &mut Vec<u8>) {
        let (Art { kind: spt, flips, mut options, image, fill_image }, own_id) = (Art::new(shape), self.id(shape));
        let spt = if std::mem::take(&mut self.is_ground) { spt::PICTURE_FRAME } else { spt };
        for (id, image) in [(id::PIB, image), (id::FILL_BLIP, fill_image)] {
            options.0.extend(image.map(|image| (id, Value::Blip(self.image_number(image)))));
        }
        if let Some((_, drawing)) = top {
            options.set_placement(&drawing.placement.clone().unwrap_or_else(in_line));
            drawing.placement.is_none().then(|| options.set_switch(switch::PSEUDO_INLINE, true));
        }
        let is_object = matches!(&shape.figure, Figure::Picture(picture) if picture.object.is_some());
        let text_id = self.text_id(shape, own_id, &mut options);
        text_id
            .into_iter()
            .for_each(|text_id| options.set(if is_object { id::PICTURE_ID } else { id::TEXT_ID }, text_id));
        #[rustfmt::skip]
        let flags = [
            (is_group, flag::GROUP), (top.is_none(), flag::CHILD), (is_object, flag::OLE_SHAPE), (flips[0], flag::FLIP[0]),
            (flips[1], flag::FLIP[1]), (true, flag::HAS_ANCHOR), (!is_group, flag::HAS_TYPE),
        ];
        container(kind::SP_CONTAINER, 0, out, |out| {
            if is_group {
                atom(kind::FSPGR, 1, 0, [0, 0, shape.width.0, shape.height.0], out);
            }
            atom(kind::FSP, 2, spt, [own_id, flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).sum()], out);
            options.encode(out);
            match top {
                Some((index, _)) => atom(kind::CLIENT_ANCHOR, 0, 0, fitted::<u32>(index), out),
                None => atom(kind::CHILD_ANCHOR, 0, 0, stored_rectangle(shape, shape.x, shape.y), out),
            }
            atom(kind::CLIENT_DATA, 0, 0, 1_u32, out);
            text_id
                .filter(|_| !is_object)
                .into_iter()
                .for_each(|text_id| atom(kind::CLIENT_TEXT_BOX, 0, 0, text_id, out));
        });
    }

    /// The id of a shape's text. A box in a chain is also told the next one.
    fn text_id(&self, shape: &Shape, own_id: u32, options: &mut Options) -> Option<u32> {
        let Some(link) = shape.text.as_ref().and_then(|text| text.chain) else {
            return self.boxes[self.label]
                .binary_search_by_key(&own_id, |entry| entry.0)
                .ok()
                .map(|index| fitted((index + 1) << 16));
        };
        let (number, boxes) = self.chains.get(&link.chain)?;
        boxes.get(&link.index.wrapping_add(1)).into_iter().for_each(|&next| options.set(id::NEXT_SHAPE, next));
        Some(fitted(number << 16 | usize::from(link.index)))
    }

    fn image_number(&mut self, image: Image) -> u32 {
        let index = *self.image_numbers.entry(image).or_insert_with_key(|image| {
            self.images.push((image.clone(), 0));
            self.images.len() - 1
        });
        self.images[index].1 += 1;
        fitted(index + 1)
    }
}

/// A shape in the line floats at its own character, over a blank picture that makes room for it.
fn in_line() -> Placement {
    let mut placement = Placement::default().wrap(Wrap::None);
    (placement.x_origin, placement.y_origin, placement.locked) = (Origin::Character, Origin::Character, true);
    // It keeps no distance from the text. LibreOffice takes the usual one off its width.
    (placement.gaps.left, placement.gaps.right) = (Some(Twips::ZERO), Some(Twips::ZERO));
    placement
}

/// The blank picture under a shape in the line.
pub fn blank_picture() -> Art {
    let mut art = Art { kind: spt::PICTURE_FRAME, ..Art::default() };
    art.options.set_switch(switch::PSEUDO_INLINE, true);
    art
}

fn encode_background(id: u32, color: Color, out: &mut Vec<u8>) {
    let mut options = Options::default();
    options.set_fill(Some(&color.into()));
    options.set_line(None);
    options.set_switch(switch::BACKGROUND, true);
    container(kind::SP_CONTAINER, 0, out, |out| {
        atom(kind::FSP, 2, spt::RECTANGLE, [id, flag::HAS_ANCHOR | flag::BACKGROUND | flag::HAS_TYPE], out);
        options.encode(out);
        atom(kind::CLIENT_DATA, 0, 0, 1_u32, out);
    });
}
