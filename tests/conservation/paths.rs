//! Chooses the paths that lead from a package to its marked word, and finds simpler ones.

use std::collections::VecDeque;
use std::fmt;

use crate::places::{self, Level, Step};
use crate::sight::{Effect, Sight};

/// Steps of which each stands within the one before.
#[derive(Clone)]
pub struct Path(pub Vec<&'static Step>);

impl Path {
    /// The shortest path through these steps, unless there is none or its sight is in doubt.
    pub fn through(steps: &[&'static Step]) -> Option<Self> {
        let mut path = Self(Vec::new());
        for step in steps {
            path.extend_to(step.from)?;
            path.0.push(step);
        }
        path.extend_to(&[Level::Word])?;
        (!path.sight().is_in_doubt).then_some(path)
    }

    fn level(&self) -> Level {
        self.0.iter().rev().find_map(|step| step.to).unwrap_or(Level::Package)
    }

    /// Goes on to one of these levels by the fewest and plainest steps.
    fn extend_to(&mut self, wanted: &[Level]) -> Option<()> {
        let mut reached = vec![self.level()];
        let mut waiting = VecDeque::from([self.clone()]);
        loop {
            let path = waiting.pop_front()?;
            let level = path.level();
            if wanted.contains(&level) {
                *self = path;
                return Some(());
            }
            for step in places::all().filter(|step| step.from.contains(&level) && is_on_the_way(step, level)) {
                if let Some(to) = step.to.filter(|to| !reached.contains(to)) {
                    reached.push(to);
                    waiting.push_back(Self([path.0.as_slice(), &[step]].concat()));
                }
            }
        }
    }

    pub fn sight(&self) -> Sight {
        self.0.iter().fold(Sight::default(), |sight, step| sight.after(step.effect))
    }

    /// Paths with fewer or plainer steps.
    pub fn simpler(&self) -> Vec<Self> {
        let mut all = Vec::new();
        for length in (1..self.0.len()).rev() {
            for start in 0..=self.0.len() - length {
                let rest = [&self.0[..start], &self.0[start + length..]].concat();
                all.extend(Self::through(&rest).filter(|path| path.weight() < self.weight()));
            }
        }
        all
    }

    /// The number of steps, and then how far from the plainest they are.
    fn weight(&self) -> (usize, usize) {
        let rank = |step: &&Step| places::all().position(|other| other.name == step.name).unwrap();
        (self.0.len(), self.0.iter().map(rank).sum())
    }

    /// Whether it has all the steps of another, in their order.
    pub fn includes(&self, other: &Self) -> bool {
        let mut own = self.0.iter();
        other.0.iter().all(|wanted| own.any(|step| step.name == wanted.name))
    }
}

/// Whether a step may be taken only to get to another. It hides nothing, and ends only in ordinary text.
fn is_on_the_way(step: &Step, level: Level) -> bool {
    let is_odd_end = step.to == Some(Level::Word) && !matches!(level, Level::Run | Level::MathRun);
    let is_outside_paragraph = matches!(level, Level::Story | Level::Blocks | Level::Rows | Level::Cells)
        && matches!(step.to, Some(Level::Tracked | Level::Math));
    step.effect != Effect::Hides && !is_odd_end && !is_outside_paragraph
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.0.iter().map(|step| step.name).collect();
        f.write_str(&names.join(" > "))
    }
}

/// A path through each step, at each level where it may stand.
pub fn each_place() -> Vec<Path> {
    let mut all = Vec::new();
    for step in places::all() {
        // These are only narrower forms of `Story` and `Math`, which the random paths reach.
        let repeats = |level: &&Level| matches!(level, Level::Blocks | Level::TrackedMath);
        for &level in step.from.iter().filter(|level| !repeats(level)) {
            let mut start = Path(Vec::new());
            start.extend_to(&[level]).unwrap();
            start.0.push(step);
            all.push(Path::through(&start.0).unwrap_or_else(|| panic!("no path leads through {start}")));
        }
    }
    all
}

/// The path of a seed, which leads through two to five steps that are drawn at random.
pub fn random(seed: u64) -> Path {
    let mut numbers = Numbers(seed);
    loop {
        let mut steps = Vec::new();
        for _ in 0..2 + numbers.below(4) {
            // A family comes first, so that the many parts of equations don't crowd out the rest.
            let family = places::FAMILIES[numbers.below(places::FAMILIES.len())];
            steps.push(&family[numbers.below(family.len())]);
        }
        steps.sort_by_key(|step| (step.from != [Level::Package], step.to == Some(Level::Word)));
        if let Some(path) = Path::through(&steps) {
            return path;
        }
    }
}

/// SplitMix64.
struct Numbers(u64);

impl Numbers {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        usize::try_from((mixed ^ (mixed >> 31)) % u64::try_from(bound).unwrap()).unwrap()
    }
}
