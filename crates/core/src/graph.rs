//! The recursive groups of things that mention each other.

use petgraph::graph::{DiGraph, NodeIndex};

pub fn graph(count: usize, edges: impl Fn(usize) -> Vec<usize>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    (0..count).for_each(|_| _ = graph.add_node(()));
    for from in 0..count {
        let mut targets = edges(from);
        targets.sort_unstable();
        targets.dedup();
        // Neighbours are visited last first, and source order reads best.
        graph.extend_with_edges(targets.into_iter().rev().map(|to| (from as u32, to as u32)));
    }
    graph
}

pub fn components<Id: Ord>(graph: &DiGraph<(), ()>, id: fn(u32) -> Id) -> Vec<Vec<Id>> {
    let sorted = |nodes: Vec<NodeIndex>| {
        let mut group: Vec<Id> = nodes.into_iter().map(|it| id(it.index() as u32)).collect();
        group.sort();
        group
    };
    petgraph::algo::tarjan_scc(graph).into_iter().map(sorted).collect()
}

/// The mutually recursive groups of `count` things; a group comes after those that it mentions.
pub fn groups<Id: Ord>(
    count: usize,
    edges: impl Fn(usize) -> Vec<usize>,
    id: fn(u32) -> Id,
) -> Vec<Vec<Id>> {
    components(&graph(count, edges), id)
}
