//! The flags that decide how a run treats losses and how much it says. They hold for all its files and threads.

use std::sync::OnceLock;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wordwright::{Impact, Loss, LossKind, Options};

static MANNER: OnceLock<Manner> = OnceLock::new();

#[derive(Default)]
pub struct Manner {
    pub strict: bool,
    pub tolerance: Tolerance,
    pub quiet: bool,
    /// A folder's JSON ends with a line of totals.
    pub totals: bool,
}

/// The flags that grade what `--strict` refuses. Each command declares that one itself, in its own words.
#[derive(Args, Clone, Default)]
pub struct Tolerance {
    /// Write nothing if a loss has this impact or a worse one
    #[arg(long, value_name = "IMPACT", value_parser = impact(), conflicts_with = "strict")]
    fail_on: Option<Impact>,
    /// Let --strict and --fail-on pass the losses with this code, such as picture; repeat it, or list codes with commas
    #[arg(long, value_name = "CODE", value_parser = kind, value_delimiter = ',')]
    allow: Vec<LossKind>,
}

impl Tolerance {
    pub fn added_to(&self, mut options: Options) -> Options {
        if let Some(impact) = self.fail_on {
            options = options.fail_on(impact);
        }
        for &kind in &self.allow {
            options = options.allow(kind);
        }
        options
    }
}

fn impact() -> impl TypedValueParser<Value = Impact> {
    let codes = Impact::ALL.iter().map(|impact| impact.code());
    PossibleValuesParser::new(codes).try_map(|code| Impact::from_code(&code).ok_or("it is no impact"))
}

fn kind(code: &str) -> Result<LossKind, String> {
    LossKind::from_code(code.trim()).ok_or_else(|| {
        let mut codes: Vec<&str> = LossKind::ALL.iter().map(|kind| kind.code()).collect();
        codes.sort_unstable();
        format!("no loss has that code; the codes are {}", codes.join(", "))
    })
}

/// Sets the manner of this run, before any work.
pub fn set(manner: Manner) {
    _ = MANNER.set(manner);
}

fn current() -> &'static Manner {
    MANNER.get_or_init(Manner::default)
}

pub fn is_quiet() -> bool {
    current().quiet
}

pub fn wants_totals() -> bool {
    current().totals
}

/// The flag under which a file can be refused, as it was given.
pub fn refusing_flag() -> Option<String> {
    match current().tolerance.fail_on {
        Some(impact) => Some(format!("--fail-on {impact}")),
        None => current().strict.then(|| "--strict".into()),
    }
}

/// Whether a file is refused for this loss.
pub fn forbids(loss: &Loss) -> bool {
    let Manner { strict, tolerance, .. } = current();
    tolerance.added_to(Options::new().strict(*strict)).forbids(loss)
}
