//! Signatures, aliases and tokens, from the Khronos registry and from our header.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use crate::Result;

pub struct Registry {
    pub commands: BTreeMap<String, Command>,
    /// The commands of the API's numbered versions.
    pub core: BTreeSet<String>,
    /// Those of OpenGL 1.1, which are all that Microsoft's library exports.
    pub of_1_1: BTreeSet<String>,
    pub tokens: BTreeMap<String, u32>,
}

pub struct Command {
    pub result: Declaration,
    pub parameters: Vec<Declaration>,
    pub alias_of: Option<String>,
}

/// A C type with a name.
pub struct Declaration {
    pub name: String,
    pub c_type: String,
    /// How many elements a pointer points at, where that is a constant.
    pub len: Option<usize>,
}

impl Declaration {
    /// Reads `const GLfloat *v` or `const GLfloat v[3]`.
    fn parse(text: &str) -> Self {
        let (text, len) = text.trim().trim_end_matches(']').split_once('[').unwrap_or((text.trim(), ""));
        let (c_type, name) = text.split_at(text.rfind([' ', '*']).map_or(0, |at| at + 1));
        let len = len.parse().ok();
        Self { name: name.into(), c_type: format!("{c_type}{}", if len.is_some() { "*" } else { "" }), len }
    }

    fn from_node(node: Node<'_, '_>) -> Self {
        let text: String = node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect();
        Self { len: node.attribute("len").and_then(|len| len.parse().ok()), ..Self::parse(&text) }
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

impl Registry {
    pub fn parse(xml: &[u8]) -> Result<Self> {
        let document = Document::parse(std::str::from_utf8(xml)?)?;
        let root = document.root_element();
        let name_of = |node: Node<'_, '_>| node.attribute("name").map(String::from);
        let command = |node| {
            let result = Declaration::from_node(children(node, "proto").next()?);
            let parameters = children(node, "param").map(Declaration::from_node).collect();
            let alias_of = children(node, "alias").find_map(name_of);
            Some((result.name.clone(), Command { result, parameters, alias_of }))
        };
        let token = |node: Node<'_, '_>| {
            let value = node.attribute("value")?;
            let value = value.strip_prefix("0x").map_or_else(|| value.parse(), |hex| u32::from_str_radix(hex, 16));
            Some((name_of(node)?, value.ok()?))
        };
        let in_versions = |is_wanted: fn(&str) -> bool| {
            let versions = children(root, "feature").filter(|version| version.attribute("name").is_some_and(is_wanted));
            let nodes = versions.flat_map(|version| version.descendants());
            nodes.filter(|node| node.has_tag_name("command")).filter_map(name_of).collect()
        };
        Ok(Self {
            commands: children(root, "commands").flat_map(|all| children(all, "command")).filter_map(command).collect(),
            core: in_versions(|_| true),
            of_1_1: in_versions(|version| ["GL_VERSION_1_0", "GL_VERSION_1_1"].contains(&version)),
            tokens: children(root, "enums").flat_map(|all| children(all, "enum")).filter_map(token).collect(),
        })
    }

    /// Adds each `void APIENTRY glName(...);` of a header.
    pub fn add_prototypes(&mut self, header: &str) {
        for rest in header.split("\nvoid APIENTRY gl").skip(1) {
            let Some((name, (parameters, _))) = rest.split_once('(').and_then(|(a, b)| Some((a, b.split_once(')')?)))
            else {
                continue;
            };
            let result = Declaration::parse(&format!("void gl{name}"));
            let parameters = parameters.split(',').map(Declaration::parse).collect();
            self.commands.insert(result.name.clone(), Command { result, parameters, alias_of: None });
        }
    }
}
