//! An exploration as a graph for Graphviz.

use super::Explored;

impl Explored<'_> {
    pub(super) fn dot(&self) -> String {
        let graph = &self.graph;
        let mut attributes = vec![String::new(); graph.nodes.len()];
        let cut_short = graph.cut_short.iter().map(|(node, _)| *node);
        let kinds = [
            (vec![0], ", penwidth=2"),
            (graph.finals.clone(), ", peripheries=2"),
            (graph.stuck.clone(), ", color=red, xlabel=stuck"),
            (cut_short.chain(graph.visited..graph.nodes.len()).collect(), ", style=dashed"),
            (Vec::from_iter(graph.goal), ", style=filled, xlabel=found"),
        ];
        for (nodes, attribute) in kinds {
            nodes.into_iter().for_each(|node| attributes[node] += attribute);
        }
        let mut text = String::from("digraph states {\n  node [shape=box];\n");
        for (node, attribute) in attributes.iter().enumerate() {
            text += &format!("  {node} [label={}{attribute}];\n", quoted(&self.state(node)));
        }
        for (from, to, rules) in &graph.edges {
            text += &format!("  {from} -> {to} [label={}];\n", quoted(&self.rules(*rules)));
        }
        text + "}\n"
    }
}

/// Characters to a line of a label, give or take a word.
const WIDTH: usize = 60;

/// Graphviz reads escapes and HTML entities in a label, and refuses very long runs of text.
fn quoted(label: &str) -> String {
    let (mut text, mut column) = (String::from('"'), 0);
    for character in label.chars() {
        column += 1;
        if (character == ' ' && column > WIDTH) || column > 4 * WIDTH {
            text += "\\n";
            column = 0;
        }
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            '&' => text += "&amp;",
            _ => text.push(character),
        }
    }
    text + "\""
}
