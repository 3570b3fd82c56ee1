//! An exploration in words.

use super::{Explored, Options};
use crate::terminal::count;

impl Explored<'_> {
    pub(super) fn describe(&mut self, options: &Options) -> String {
        let graph = &self.graph;
        let mut lines =
            vec![format!("{}, {}", count(graph.nodes.len(), "state"), count(graph.steps, "step"))];
        if let Some(goal) = graph.goal {
            lines.extend(self.trace("the condition is met", goal));
        } else {
            lines.extend(self.list(&graph.finals, "final state", options));
            if options.is_final.is_some() {
                lines.extend(self.list(&graph.stuck, "stuck state", options));
            }
            if let Some(&nearest) = graph.stuck.first() {
                lines.extend(self.trace("the nearest is stuck", nearest));
            }
            lines.extend(options.until.map(|_| match self.graph.is_complete() {
                true => "no state meets the condition".to_owned(),
                false => {
                    "undecided: none of these states is known to meet the condition".to_owned()
                }
            }));
        }
        lines.extend(self.limits());
        lines.join("\n") + "\n"
    }

    fn list(&self, nodes: &[usize], noun: &str, options: &Options) -> Vec<String> {
        let so_far = if self.graph.is_complete() { "" } else { " so far" };
        let mut lines = vec![count(nodes.len(), noun) + so_far];
        lines.extend(nodes.iter().take(options.listed).map(|it| format!("  {}", self.state(*it))));
        if nodes.len() > options.listed {
            lines.push(format!("  and {} more; `--list` shows them", nodes.len() - options.listed));
        }
        lines
    }

    fn trace(&mut self, what: &str, node: usize) -> Vec<String> {
        let path = self.graph.path(node);
        let (states, parents): (Vec<_>, Vec<_>) =
            path.iter().map(|it| (it.state, it.parent)).unzip();
        // If the path cannot be replayed, each state is shown with its own numbering of invented
        // names.
        let values = self.graph.space.trace(&states).unwrap_or_else(|_| {
            states.iter().map(|state| self.graph.space.values(*state)).collect()
        });
        let label = |parent: &Option<_>| {
            parent.map_or(String::new(), |(_, it)| format!("[{}]", self.rules(it)))
        };
        let labels: Vec<_> = parents.iter().map(label).collect();
        let width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let mut lines = vec![format!("{what} after {}", count(states.len() - 1, "step"))];
        for (label, parts) in labels.iter().zip(&values) {
            lines.push(format!("  {label:width$} {}", self.show(parts)));
        }
        lines
    }

    fn limits(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.graph.is_full {
            lines.push("incomplete: there are more states; raise `--max-states`".to_owned());
        }
        if let Some((node, limit)) = self.graph.cut_short.first() {
            let others = match self.graph.cut_short.len() - 1 {
                0 => String::new(),
                others => format!(", and a limit {}", count(others, "more time")),
            };
            lines.push(format!("incomplete: {limit} at this state{others}"));
            lines.push(format!("  {}", self.state(*node)));
        }
        lines
    }
}
