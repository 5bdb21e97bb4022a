//! The command `check`.

use std::path::Path;

use serde_json::{Value, json};
use wordwright::{Finding, Severity};

use crate::arguments::Check;
use crate::failure::{Failure, Outcome};
use crate::streams;

pub fn run(arguments: &Check) -> Outcome {
    let (options, mut failed) = (arguments.reading.options("-".as_ref())?, 0);
    for file in &arguments.files {
        let findings =
            streams::read(file).and_then(|bytes| options.check_bytes(&bytes)).map_err(Failure::in_file(file));
        let passes = findings.as_ref().is_ok_and(|all| all.iter().all(|finding| finding.severity != Severity::Error));
        failed += usize::from(!passes);
        match findings {
            _ if arguments.json => streams::print(format!("{}\n", as_json(file, passes, &findings)).as_bytes())?,
            Ok(findings) => streams::print(lines(file, &findings).as_bytes())?,
            Err(failure) => streams::say(&format!("wordwright: {}", failure.message)),
        }
    }
    if failed == 0 {
        Ok(())
    } else {
        Err(Failure::failed(format!("{failed} of {} files did not pass", arguments.files.len())))
    }
}

fn lines(file: &Path, findings: &[Finding]) -> String {
    let line = |text: String| streams::one_line(&format!("{}: {text}", streams::name(file))) + "\n";
    if findings.is_empty() {
        line("ok".into())
    } else {
        findings.iter().map(|finding| line(finding.to_string())).collect()
    }
}

fn as_json(file: &Path, passes: bool, findings: &Outcome<Vec<Finding>>) -> Value {
    let each = findings.iter().flatten().map(|finding| {
        json!({
            "rule": finding.rule.name(),
            "severity": finding.severity.to_string(),
            "structure": finding.structure,
            "offset": finding.offset,
            "message": finding.message,
        })
    });
    let error = findings.as_ref().err().map(|failure| &failure.message);
    json!({ "input": file.to_string_lossy(), "ok": passes, "error": error, "findings": each.collect::<Value>() })
}
