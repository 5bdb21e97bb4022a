//! Redraws an enhanced metafile as a Windows metafile: its lines, areas, text and bitmaps. Clipping, gradients and
//! what only GDI+ draws are left out. [MS-EMF], [MS-WMF].
//!
//! A Windows metafile has coordinates of 16 bits and no transforms. So the records are played one by one, and each
//! point goes through the world transform and the mapping mode to the recording device, and from there into a new
//! window that covers what the crop leaves.

mod bitmap;
mod figures;
mod matrix;
mod records;
mod state;
mod text;
mod wmf;

use figures::{Paint, Path};
use matrix::{Matrix, Point};
use model::{Crop, nearest};
use records::{FIRST, Record, header, kind};
use rustc_hash::FxHashMap;
use state::{Object, State};
use wire::record::saturated;
use wmf::{Wmf, short};

use super::bitmaps::Decoder;

/// The longer side of the new window.
const WINDOW: f64 = 8000.0;
const MOST_SAVED_STATES: usize = 256;
/// A whole side, in the units of a crop.
const WHOLE: f64 = 100_000.0;

/// The part that a crop leaves, unless nothing could be drawn. It is shown at `size`, for which `most_pixels` are enough.
pub fn to_wmf(emf: &[u8], crop: Crop, size: [f64; 2], most_pixels: [u32; 2], decoder: &Decoder) -> Option<Vec<u8>> {
    let first = Record(emf);
    let density =
        [0, 1].map(|axis| first.point(header::DEVICE_PIXELS)[axis] / first.point(header::DEVICE_MILLIMETRES)[axis]);
    let window = size.map(|side| (WINDOW * side / size[0].max(size[1])).max(1.0));
    let mut player = Player {
        decoder,
        out: Wmf::new(window.map(short)),
        state: State::new(),
        saved: Vec::new(),
        objects: FxHashMap::default(),
        path: Path::default(),
        device_to_window: device_to_window(first, density, crop, window),
        density,
        most_pixels: [0, 1].map(|axis| saturated(nearest(f64::from(most_pixels[axis]) * WINDOW / window[axis]))),
    };
    for record in Record::all(emf) {
        player.play(record);
    }
    player.out.finish()
}

/// The transform that lets what a crop leaves of the picture's frame fill the new window.
fn device_to_window(first: Record<'_>, density: Point, crop: Crop, window: Point) -> Matrix {
    let cut_before = [crop.left, crop.top].map(f64::from);
    let cut_after = [crop.right, crop.bottom].map(f64::from);
    let mut scale = [0.0; 2];
    let mut origin = [0.0; 2];
    for axis in [0, 1] {
        let start = first.point(header::FRAME_START)[axis] * density[axis] / 100.0;
        let length = first.point(header::FRAME_END)[axis] * density[axis] / 100.0 - start;
        scale[axis] = window[axis] / (length * (1.0 - (cut_before[axis] + cut_after[axis]) / WHOLE));
        origin[axis] = -(start + length * cut_before[axis] / WHOLE) * scale[axis];
    }
    Matrix::scaling(scale, origin)
}

struct Player<'a> {
    decoder: &'a Decoder,
    out: Wmf,
    state: State,
    saved: Vec<State>,
    /// By their handles.
    objects: FxHashMap<u32, Object>,
    path: Path,
    device_to_window: Matrix,
    /// The device's pixels to a millimetre.
    density: Point,
    /// The most pixels across and down that a bitmap as long as [`WINDOW`] gets.
    most_pixels: [u32; 2],
}

impl Player<'_> {
    /// From the coordinates of a record to the new window.
    fn matrix(&self) -> Matrix {
        self.state.to_device(self.density).followed_by(self.device_to_window)
    }

    fn play(&mut self, record: Record<'_>) {
        match record.kind() {
            kind::SAVEDC if self.saved.len() < MOST_SAVED_STATES => self.saved.push(self.state.clone()),
            kind::RESTOREDC => {
                // It says -1 for the last state that was saved.
                let depth = self.saved.len().saturating_sub(saturated(record.unsigned(FIRST).wrapping_neg()));
                if let Some(state) = self.saved.drain(depth..).next() {
                    self.state = state;
                }
            }
            kind::SELECTOBJECT => {
                let handle = record.unsigned(FIRST);
                self.state.select(self.objects.get(&handle).cloned().or_else(|| Object::stock(handle)));
            }
            kind::MOVETOEX => self.move_to(self.matrix().apply(record.point(FIRST))),
            kind::LINETO => self.line_to(vec![self.matrix().apply(record.point(FIRST))]),
            kind::POLYBEZIER..=kind::POLYPOLYGON | kind::POLYBEZIER16..=kind::POLYPOLYGON16 => self.poly(record),
            kind::ELLIPSE | kind::RECTANGLE | kind::ROUNDRECT => self.shape(record),
            kind::BEGINPATH => self.path = Path { figures: Vec::new(), is_open: true },
            kind::ENDPATH => self.path.is_open = false,
            kind::CLOSEFIGURE => self.path.close_figure(),
            kind::FILLPATH => self.draw_path(Paint::Fill),
            kind::STROKEANDFILLPATH => self.draw_path(Paint::StrokeAndFill),
            kind::STROKEPATH => self.draw_path(Paint::Stroke),
            kind::BITBLT | kind::STRETCHBLT | kind::STRETCHDIBITS | kind::ALPHABLEND | kind::TRANSPARENTBLT => {
                self.bitmap(record)
            }
            kind::EXTTEXTOUTW => self.text(record),
            _ => match Object::read(record) {
                Some(object) => {
                    self.objects.insert(record.unsigned(FIRST), object);
                }
                None => self.state.set(record),
            },
        }
    }
}
