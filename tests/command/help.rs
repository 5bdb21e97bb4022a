//! What the command says about itself. A change to a snapshot here is a change to its interface.

use crate::Folder;

fn commands(help: &str) -> Vec<&str> {
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect()
}

#[test]
fn each_help_is_as_recorded() {
    let folder = Folder::new();
    let help = folder.run("--help").stdout.replace("wordwright.exe", "wordwright");
    insta::with_settings!({ snapshot_path => "../../golden/help", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("wordwright", &help);
        for name in commands(&help) {
            insta::assert_snapshot!(name, folder.run(&format!("{name} --help")).stdout.replace("wordwright.exe", "wordwright"));
        }
    });
}

#[test]
fn the_man_page_the_completions_and_the_manual_have_every_command_and_flag() {
    let folder = Folder::new();
    let help = folder.run("--help").stdout;
    let page = folder.run("man").stdout.replace("\\-", "-");
    let scripts = ["bash", "zsh", "fish", "powershell"].map(|shell| folder.run(&format!("completions {shell}")).stdout);
    let manual = include_str!("../../docs/command.md");
    assert!(page.contains("\n.TH wordwright 1") && commands(&help).len() > 5);
    for name in commands(&help) {
        assert!(page.contains(&format!("WORDWRIGHT {}", name.to_uppercase())), "{name}");
        assert!(manual.contains(&format!("`{name}")), "{name}");
        let own = folder.run(&format!("{name} --help")).stdout;
        for flag in
            own.lines().filter_map(|line| line.split_whitespace().take(2).find_map(|word| word.strip_prefix("--")))
        {
            assert!(
                page.contains(&format!("--{flag}")) && scripts.iter().all(|script| script.contains(flag)),
                "{flag}"
            );
            assert!(manual.contains(&format!("--{flag}")), "docs/command.md lacks --{flag}");
        }
    }
}
