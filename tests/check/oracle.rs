//! Finite algebras and their laws, worked out from the manual with nothing of the product's.

use std::collections::BTreeMap;

/// An algebra as an author writes it. `None` is `-`.
#[derive(Clone)]
pub struct Written {
    pub size: usize,
    pub links: Vec<(usize, usize)>,
    pub unit: usize,
    pub seq: Vec<Option<usize>>,
    pub join: Option<Vec<Option<usize>>>,
    pub star: Vec<Option<usize>>,
}

/// What it means. A value is an element, or `None` for `Undefined`.
pub struct Algebra {
    size: usize,
    below: Vec<bool>,
    unit: usize,
    seq: Vec<Option<usize>>,
    join: Vec<Option<usize>>,
    star: Vec<Option<usize>>,
}

type Value = Option<usize>;

impl Written {
    pub fn text(&self, name: &str) -> String {
        let cell = |it: &Value| it.map_or("-".to_owned(), |it| format!("E{it}"));
        let elements: Vec<String> = (0..self.size).map(|it| cell(&Some(it))).collect();
        let table = |keyword: &str, cells: &[Value]| {
            let rows = elements.iter().zip(cells.chunks(self.size)).map(|(element, row)| {
                format!("{element}: {};\n", Vec::from_iter(row.iter().map(cell)).join(" "))
            });
            format!("{keyword} {{\n{};\n{}}}\n", elements.join(" "), String::from_iter(rows))
        };
        let links: Vec<_> = self.links.iter().map(|(a, b)| format!("E{a} < E{b}")).collect();
        let stars = elements.iter().zip(&self.star).map(|(a, b)| format!("{a}: {}", cell(b)));
        format!(
            "#[lattice] algebra {name} {{\nelements {};\norder {};\nunit E{};\n{}{}star {{ {} }}\n}}\n",
            elements.join(", "),
            links.join(", "),
            self.unit,
            table("seq", &self.seq),
            self.join.as_ref().map_or(String::new(), |it| table("join", it)),
            Vec::from_iter(stars).join(", "),
        )
    }

    pub fn meaning(&self) -> Algebra {
        let size = self.size;
        let mut below: Vec<bool> =
            pairs(size).map(|(a, b)| a == b || self.links.contains(&(a, b))).collect();
        for middle in 0..size {
            for (a, b) in pairs(size) {
                below[a * size + b] |= below[a * size + middle] && below[middle * size + b];
            }
        }
        let least_upper_bound = |(a, b): (usize, usize)| {
            let upper: Vec<usize> =
                (0..size).filter(|c| below[a * size + c] && below[b * size + c]).collect();
            let mut least = upper.iter().filter(|&c| upper.iter().all(|d| below[c * size + d]));
            least.next().copied().filter(|_| least.next().is_none())
        };
        let join =
            self.join.clone().unwrap_or_else(|| pairs(size).map(least_upper_bound).collect());
        Algebra {
            size,
            below,
            unit: self.unit,
            seq: self.seq.clone(),
            join,
            star: self.star.clone(),
        }
    }
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size * size).map(move |at| (at / size, at % size))
}

impl Algebra {
    pub fn times(&self, other: &Algebra) -> Algebra {
        let size = self.size * other.size;
        let split = |it: usize| (it / other.size, it % other.size);
        let both = |first: Value, second: Value| Some(first? * other.size + second?);
        let places = || {
            let split = pairs(size).map(|(a, b)| (split(a), split(b)));
            split.map(|(a, b)| (a.0 * self.size + b.0, a.1 * other.size + b.1))
        };
        Algebra {
            size,
            below: places().map(|(i, j)| self.below[i] && other.below[j]).collect(),
            unit: self.unit * other.size + other.unit,
            seq: places().map(|(i, j)| both(self.seq[i], other.seq[j])).collect(),
            join: places().map(|(i, j)| both(self.join[i], other.join[j])).collect(),
            star: (0..size).map(split).map(|(i, j)| both(self.star[i], other.star[j])).collect(),
        }
    }

    pub fn is_partial(&self) -> bool {
        [&self.seq, &self.join, &self.star].iter().any(|table| table.contains(&None))
    }

    /// Whether each of the 18 laws of every algebra holds.
    pub fn laws(&self) -> BTreeMap<&'static str, bool> {
        let le = |a: Value, b: Value| match (a, b) {
            (Some(a), Some(b)) => self.below[a * self.size + b],
            _ => b.is_none(),
        };
        let seq = |a: Value, b: Value| self.seq[a? * self.size + b?];
        let join = |a: Value, b: Value| self.join[a? * self.size + b?];
        let star = |a: Value| self.star[a?];
        let unit = Some(self.unit);
        let at = |a, b, c| {
            let is_least = !le(a, c) || !le(b, c) || le(join(a, b), c);
            [
                ("order_refl", le(a, a)),
                ("order_trans", !le(a, b) || !le(b, c) || le(a, c)),
                ("order_antisym", !le(a, b) || !le(b, a) || a == b),
                ("join_lub", le(a, join(a, b)) && le(b, join(a, b)) && is_least),
                ("join_comm", join(a, b) == join(b, a)),
                ("join_assoc", join(join(a, b), c) == join(a, join(b, c))),
                ("join_idem", join(a, a) == a),
                ("seq_assoc", seq(seq(a, b), c) == seq(a, seq(b, c))),
                ("seq_unit", seq(unit, a) == a && seq(a, unit) == a),
                ("seq_mono_left", !le(a, b) || le(seq(a, c), seq(b, c))),
                ("seq_mono_right", !le(a, b) || le(seq(c, a), seq(c, b))),
                ("seq_join_left", seq(join(a, b), c) == join(seq(a, c), seq(b, c))),
                ("seq_join_right", seq(c, join(a, b)) == join(seq(c, a), seq(c, b))),
                ("star_extensive", le(a, star(a))),
                ("star_unit", le(unit, star(a))),
                ("star_mono", !le(a, b) || le(star(a), star(b))),
                ("star_idem", star(star(a)) == star(a)),
                ("star_fold", le(seq(star(a), star(a)), star(a))),
            ]
        };
        let values: Vec<Value> =
            (0..self.size).map(Some).chain(self.is_partial().then_some(None)).collect();
        let mut laws = at(unit, unit, unit);
        for (a, b) in pairs(values.len()) {
            for &c in &values {
                laws.iter_mut()
                    .zip(at(values[a], values[b], c))
                    .for_each(|(all, here)| all.1 &= here.1);
            }
        }
        laws.into()
    }

    /// Whether each of the laws that `#[lattice]` adds holds.
    pub fn lattice_laws(&self) -> [(&'static str, bool); 3] {
        let le = |a: usize, b: Value| b.is_none_or(|b| self.below[a * self.size + b]);
        let is_meet = |meet: usize, a: usize, b: Value| {
            let is_lower = |c| le(c, Some(a)) && le(c, b);
            is_lower(meet) && (0..self.size).all(|c| !is_lower(c) || le(c, Some(meet)))
        };
        let join = |a: usize, b: usize| self.join[a * self.size + b];
        let meets = |a, b| (0..self.size).filter(move |&meet| is_meet(meet, a, Some(b)));
        let absorbs =
            |a, b| meets(a, b).all(|it| join(a, it) == Some(a)) && is_meet(a, a, join(a, b));
        [
            ("join_total", !self.join.contains(&None)),
            ("meet_glb", pairs(self.size).all(|(a, b)| meets(a, b).next().is_some())),
            ("absorption", pairs(self.size).all(|(a, b)| absorbs(a, b))),
        ]
    }
}
