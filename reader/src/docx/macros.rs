//! Reads the project of macros.

use model::kept::{KeptLink, KeptMacros};
use model::{Document, Macros, Result, make};

use super::package::{Package, Part};
use super::tree::Node;

pub fn read(package: &mut Package<'_>, main: &Part, document: &mut Document) -> Result<()> {
    let Some(name) = main.relationships.find("vbaProject") else { return Ok(()) };
    let Some(project) = package.keep_part(name)? else { return Ok(()) };
    let mut names = Vec::new();
    let mut has_events = false;
    let links = package.relationships(name)?;
    if let Some(part) = package.part(links.find("wordVbaData"))? {
        let data = Node::of_part(&part)?;
        names.extend(data.find("mcd").iter().map(|command| command.string("name")));
        has_events = data.children.iter().any(|child| child.name() != "mcds" && !child.children.is_empty());
    }
    document.macros = Some(make!(Macros { project: project.bytes.clone(), names: names.clone() }));
    let is_modelled = |link: &KeptLink| link.kind() == "wordVbaData" && !has_events;
    if !project.links.iter().all(is_modelled) {
        document.kept.macros = Some(KeptMacros { project, names });
    }
    Ok(())
}
