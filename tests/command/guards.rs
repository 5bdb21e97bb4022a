//! What keeps a slip or a strange file from doing harm.

use crate::support::files::docx;
use crate::{COMMAND, Folder, SAMPLE, json_lines};

/// A C1 control that starts a terminal's command, and an override of the direction.
const UNSAFE: [char; 2] = ['\u{9B}', '\u{202E}'];
const NAME: &str = "a\u{9B}\u{202E}.docx";

fn folder() -> Folder {
    let folder = Folder::new();
    let body = "<w:tbl><w:tr><w:tc><w:p><w:r><w:t>red\u{9B}31m\u{202E}</w:t></w:r></w:p></w:tc></w:tr></w:tbl><w:p/>";
    folder.put(NAME, &docx(body, &[]));
    folder.put("t.md", "---\ntitle: red\u{9B}31m\u{202E}\n---\n![a](b\u{9B}\u{202E}.png)\n".as_bytes());
    folder
}

#[test]
fn an_empty_output_password_gets_a_warning() {
    let folder = Folder::new();
    let by_flag = folder.command("convert letter.docx a.docx --output-password=").output().unwrap();
    let mut command = folder.command("convert letter.docx a.docx");
    for output in [by_flag, command.env("WORDWRIGHT_OUTPUT_PASSWORD", "").output().unwrap()] {
        assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("isn't encrypted"));
    }
    assert!(!folder.run("convert letter.docx a.docx --output-password x").stderr.contains("encrypted"));
}

#[test]
fn no_message_listing_or_json_holds_a_control() {
    let folder = folder();
    folder.run("convert t.md t.doc");
    let commands = "convert @ b.wri,convert @ b.wri --json,convert @ - --to write --strict --json,check @,check @ --json,\
                    info t.md,info t.md --json,dump @,dump t.doc,text missing-@,info @ @";
    for command in commands.split(',') {
        let finished = folder.run(&command.replace('@', NAME));
        let all = finished.stdout + &finished.stderr;
        assert!(!all.is_empty() && !all.contains(UNSAFE), "{command}: {all:?}");
    }
    assert_eq!(json_lines(&folder.run(&format!("check {NAME} --json")).stdout)[0]["input"], NAME);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs the script of util-linux")]
fn a_pipe_gets_the_controls_of_a_text_and_a_terminal_does_not() {
    let folder = folder();
    assert!(folder.text(NAME).contains("red\u{9B}31m"));
    let on_terminal = |arguments: &str| {
        let mut script = std::process::Command::new("script");
        script.args(["-qc", &format!("'{COMMAND}' {arguments}"), "/dev/null"]).current_dir(folder.path(""));
        String::from_utf8(script.output().unwrap().stdout).unwrap()
    };
    for arguments in [format!("text {NAME}"), format!("convert {NAME} - --to text")] {
        let shown = on_terminal(&arguments);
        assert!(shown.contains("red\u{FFFD}31m") && !shown.contains('\u{9B}'), "{shown:?}");
    }
    assert!(on_terminal("convert letter.docx - --to word97").contains("it is a terminal"));
}

#[test]
fn the_same_file_is_known_through_a_folder_that_is_yet_to_be_made() {
    let folder = Folder::new();
    folder.put("in/a.docx", SAMPLE);
    folder.put("t.txt", b"{{name}}");
    folder.put("d.csv", b"name\nt\n");
    for command in
        ["convert in new/../in --to docx", "convert t.txt new/../t.txt", "fill t.txt d.csv new/../{name}.txt"]
    {
        folder.fails(command, 1, "both input and output");
    }
    assert_eq!(folder.get("t.txt").unwrap(), b"{{name}}");
}

#[test]
#[cfg(unix)]
fn an_output_is_no_more_readable_than_its_inputs() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder.put("in/a.docx", SAMPLE);
    folder.put("t.txt", b"{{name}}");
    folder.put("d.csv", b"name\nAda\n");
    for name in ["in/a.docx", "d.csv"] {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o600)).unwrap();
    }
    for command in [
        "convert in/a.docx a.doc",
        "convert in out --to word97",
        "fill t.txt d.csv all.txt",
        "fill t.txt d.csv {name}.txt",
    ] {
        assert_eq!(folder.run(command).status, 0);
    }
    wordwright::convert(folder.path("in/a.docx"), folder.path("b.doc"), wordwright::Format::Word97).unwrap();
    for name in ["a.doc", "out/a.doc", "all.txt", "Ada.txt", "b.doc"] {
        assert_eq!(std::fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o077, 0, "{name}");
    }
}
