//! The rectangles that anchor shapes.

use model::{Angle, Twips, nearest};

use crate::record::saturated;

/// A rectangle as its left, top, width and height.
pub type Rectangle = [i64; 4];

/// Between the rectangle of a shape and the one that is stored for it, which is turned by a quarter where the shape
/// is nearer to that.
pub fn turned([x, y, width, height]: Rectangle, rotation: Angle) -> Rectangle {
    let shift = (width - height) / 2;
    if (45..135).contains(&(rotation.0 / 60_000 % 180)) {
        [x + shift, y - shift, height, width]
    } else {
        [x, y, width, height]
    }
}

/// Where a rectangle lies within a group of this size, if it is given in coordinates in which the group is `space`.
pub fn within(rectangle: Rectangle, space: Rectangle, size: [Twips; 2]) -> Rectangle {
    let scaled = |length: i64, axis: usize| match space[axis + 2] {
        0 => 0,
        whole => {
            nearest(f64::from(saturated::<i32>(length)) * f64::from(size[axis].0) / f64::from(saturated::<i32>(whole)))
                .into()
        }
    };
    [
        scaled(rectangle[0] - space[0], 0),
        scaled(rectangle[1] - space[1], 1),
        scaled(rectangle[2], 0),
        scaled(rectangle[3], 1),
    ]
}
