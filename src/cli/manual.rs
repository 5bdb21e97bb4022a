//! The commands `completions` and `man`.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::failure::{Failure, Outcome};
use crate::streams;

pub fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "wordwright", &mut script);
    Ok(streams::print(&script)?)
}

pub fn page() -> Outcome {
    let page = roff().map_err(|error| Failure::failed(error.to_string()))?;
    Ok(streams::print(page.as_bytes())?)
}

/// Defines the apostrophe. Each part comes with it, and the page needs it once.
const PREAMBLE: &str = ".ie \\n(.g .ds Aq \\(aq\n.el .ds Aq '\n";

/// One page, with a section for each command.
fn roff() -> io::Result<String> {
    type Part = fn(&Man, &mut dyn io::Write) -> io::Result<()>;
    let render = |man: &Man, parts: &[Part]| {
        let mut bytes = Vec::new();
        parts.iter().try_for_each(|part| part(man, &mut bytes))?;
        Ok::<_, io::Error>(String::from_utf8_lossy(&bytes).replace(PREAMBLE, ""))
    };
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let whole = Man::new(command.clone());
    let mut page = String::from(PREAMBLE)
        + &render(&whole, &[Man::render_title, Man::render_name_section, Man::render_synopsis_section])?;
    for own in command.get_subcommands() {
        let parts: [Part; 3] =
            [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section];
        page += &format!(".SH \"WORDWRIGHT {}\"\n", own.get_name().to_uppercase());
        page += &render(&Man::new(own.clone()), &parts)?.replace(".SH DESCRIPTION\n", "").replace("\n.SH ", "\n.SS ");
    }
    Ok(page + &render(&whole, &[Man::render_extra_section])?.replace(".SH EXTRA", ".SH \"EXIT STATUS\""))
}
