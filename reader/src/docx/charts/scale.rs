//! Chooses the ends and the steps of an axis of values.

use wire::record::fitted;

use crate::docx::tree::Node;

const MOST_STEPS: u8 = 100;

pub fn real(count: usize) -> f64 {
    fitted::<u32>(count).into()
}

pub struct Scale {
    least: f64,
    most: f64,
    step: f64,
    is_reversed: bool,
}

impl Scale {
    /// The scale of `valAx` for some values, where there is room for so many steps. Shares end at the whole.
    pub fn new(axis: &Node<'_>, values: impl Iterator<Item = f64>, room: f64, is_relative: bool) -> Option<Self> {
        let stated = |path: &str| axis.value(path)?.parse().ok().filter(|number: &f64| number.abs() < 1e100);
        let [low, high] = values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
        // An axis starts at zero unless the values lie close together, and leaves a twentieth free beyond them.
        let is_close = !is_relative && high > low && high - low < high.abs().max(low.abs()) / 6.0;
        let [low, high] = if is_close { [low, high] } else { [low.min(0.0), high.max(0.0)] };
        let spare = if is_relative { 0.0 } else { (high - low) / 20.0 };
        let low = stated("scaling/min").unwrap_or(if low == 0.0 { low } else { low - spare });
        let high = stated("scaling/max").unwrap_or(if high == 0.0 { f64::from(low == 0.0) } else { high + spare });
        let finest = Some((high - low) / room.floor().clamp(2.0, 10.0)).filter(|&step| step > 1e-100)?;
        let power = 10_f64.powf(finest.log10().floor());
        let usual =
            [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power).into_iter().find(|&step| step >= finest * 0.999_999)?;
        let step = stated("majorUnit").filter(|&step| step * f64::from(MOST_STEPS) >= high - low).unwrap_or(usual);
        let least = stated("scaling/min").unwrap_or((low / step + 1e-9).floor() * step);
        let most = stated("scaling/max").unwrap_or((high / step - 1e-9).ceil() * step);
        (most > least).then(|| Self { least, most, step, is_reversed: is_reversed(axis) })
    }

    /// The values that get a label and a line.
    pub fn ticks(&self) -> impl Iterator<Item = f64> {
        let all = (0..=MOST_STEPS).map(|index| self.least + self.step * f64::from(index));
        let exact = all.map(|tick| if tick.abs() < self.step * 1e-9 { 0.0 } else { tick });
        exact.take_while(|&tick| tick <= self.most + self.step * 1e-6)
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let share = ((value - self.least) / (self.most - self.least)).clamp(0.0, 1.0);
        if self.is_reversed { 1.0 - share } else { share }
    }
}

pub fn is_reversed(axis: &Node<'_>) -> bool {
    axis.value("scaling/orientation").is_some_and(|orientation| orientation == "maxMin")
}
