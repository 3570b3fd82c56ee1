//! The Hasse diagram of a finite order. Lengths are in ems, and `y` grows downwards.

use super::names::width;
use layout::adt::dag::{DAG, NodeHandle};
use layout::topo::optimizer::EdgeCrossOptimizer;
use obligato_core::typeset::Phrase;

/// Half the height of a label: lines stop this far short of its middle.
const CLEARANCE: f64 = 0.8;
const GAP: f64 = 1.2;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub struct Diagram {
    /// The algebra's.
    pub name: String,
    pub size: Point,
    pub nodes: Vec<(Phrase, Point)>,
    pub edges: Vec<Edge>,
}

/// `upper` covers `lower`.
pub struct Edge {
    pub lower: usize,
    pub upper: usize,
    pub path: Vec<Point>,
}

impl Diagram {
    /// `below` must be a strict order on the indices of `labels`, which are not empty.
    pub fn new(name: &str, labels: Vec<Phrase>, below: impl Fn(usize, usize) -> bool) -> Self {
        let all = || 0..labels.len();
        let pairs = all().flat_map(|lower| all().map(move |upper| (lower, upper)));
        let covers: Vec<(usize, usize)> = pairs
            .filter(|&(a, c)| below(a, c) && !all().any(|b| below(a, b) && below(b, c)))
            .collect();
        let mut upwards: Vec<usize> = all().collect();
        upwards.sort_by_key(|&upper| all().filter(|&lower| below(lower, upper)).count());
        let mut rank = vec![0; labels.len()];
        for node in upwards {
            let beneath = covers.iter().filter(|(_, upper)| *upper == node);
            rank[node] = beneath.map(|(lower, _)| rank[*lower] + 1).max().unwrap_or(0);
        }

        // An edge that spans several ranks gets a bend in each, so that it misses the labels there.
        let mut graph = DAG::new();
        graph.set_validate(false);
        graph.new_nodes(labels.len());
        let mut route = |&(lower, upper): &(usize, usize)| {
            let bends = (rank[lower] + 1..rank[upper]).map(|_| graph.new_node().get_index());
            let route: Vec<usize> = [lower].into_iter().chain(bends).chain([upper]).collect();
            for link in route.windows(2) {
                graph.add_edge(NodeHandle::new(link[0]), NodeHandle::new(link[1]));
            }
            route
        };
        let routes: Vec<Vec<usize>> = covers.iter().map(&mut route).collect();
        graph.recompute_node_ranks();
        EdgeCrossOptimizer::new(&mut graph).optimize();

        let (size, places) = place(&graph, &labels);
        let edge = |route: &Vec<usize>| {
            let mut path: Vec<Point> = route.iter().map(|node| places[*node]).collect();
            let last = path.len() - 1;
            (path[0], path[last]) = (clear(path[0], path[1]), clear(path[last], path[last - 1]));
            Edge { lower: route[0], upper: route[last], path }
        };
        let edges = routes.iter().map(edge).collect();
        Self { name: name.to_owned(), size, nodes: labels.into_iter().zip(places).collect(), edges }
    }
}

/// Centres each rank, which keeps the symmetry that a lattice has.
fn place(graph: &DAG, labels: &[Phrase]) -> (Point, Vec<Point>) {
    let widest = labels.iter().map(width).max().unwrap_or(0);
    let pitch = (0.56 * widest as f64 + GAP).max(3.4);
    let across = pitch * graph.ranks().iter().map(Vec::len).max().unwrap_or(1) as f64;
    let rise = (across / 5.0).clamp(2.7, 5.0);
    let top = graph.num_levels() - 1;
    let mut places = vec![Point::default(); graph.len()];
    for (rank, row) in graph.ranks().iter().enumerate() {
        for (column, node) in row.iter().enumerate() {
            let x = across / 2.0 + pitch * (column as f64 - (row.len() - 1) as f64 / 2.0);
            places[node.get_index()] = Point { x, y: CLEARANCE + rise * (top - rank) as f64 };
        }
    }
    (Point { x: across, y: rise * top as f64 + 2.0 * CLEARANCE }, places)
}

/// Where the line from `label` to `towards` leaves the label.
fn clear(label: Point, towards: Point) -> Point {
    let share = CLEARANCE / (towards.y - label.y).abs();
    Point { x: label.x + share * (towards.x - label.x), y: label.y + share * (towards.y - label.y) }
}
