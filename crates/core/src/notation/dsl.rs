//! Values in the syntax of the DSL.

use crate::ir::{Calculus, Ctor, Type, Value};
use crate::syntax::is_keyword;

/// `name` as the DSL writes it: raw, if it is a keyword.
pub fn identifier(name: &str) -> String {
    if is_keyword(name) { format!("r#{name}") } else { name.to_owned() }
}

/// `value`, of type `ty`, as an expression that can be pasted where that type is expected.
pub fn dsl(calculus: &Calculus, ty: &Type, value: &Value) -> String {
    let mut writer = Writer { calculus: calculus.as_written(), text: String::new() };
    writer.value(ty, &calculus.with_bound_names(value, ty));
    writer.text
}

struct Writer<'a> {
    calculus: &'a Calculus,
    text: String,
}

impl Writer<'_> {
    fn value(&mut self, ty: &Type, value: &Value) {
        let arguments = ty.arguments();
        let argument = |index: usize| arguments.get(index).copied().unwrap_or(ty);
        match value {
            Value::Nat(number) => self.text += &number.to_string(),
            Value::Atom(name) => {
                self.text += &format!("{}({})", self.calculus.type_name(ty), quoted(name));
            }
            Value::Make(ctor, fields) => {
                match (self.calculus.as_int(value), self.calculus.as_string(value)) {
                    (Some(number), _) => self.text += &number.to_string(),
                    (_, Some(points)) => self.text += &string_literal(&points),
                    _ => self.constructed(ty, *ctor, fields),
                }
            }
            Value::List(members) => {
                self.each("[", members, "]", |this, it| this.value(argument(0), it));
            }
            Value::Set(members) if members.is_empty() => self.text += "Set::new()",
            Value::Set(members) => {
                self.each("Set::from([", members, "])", |this, it| this.value(argument(0), it));
            }
            Value::Map(entries) if entries.is_empty() => self.text += "Map::new()",
            Value::Map(entries) => self.each("Map::from([", entries, "])", |this, (key, value)| {
                let pair = [(argument(0), key), (argument(1), value)];
                this.each("(", pair, ")", |this, (ty, it)| this.value(ty, it));
            }),
        }
    }

    fn constructed(&mut self, ty: &Type, ctor: Ctor, fields: &[Value]) {
        let calculus = self.calculus;
        let declared = calculus.constructor(ctor);
        if let Some(element) = declared.filter(|it| !it.components.is_empty()) {
            return self.each("(", &element.components, ")", |this, part| {
                this.constructed(ty, *part, &[]);
            });
        }
        match ctor {
            Ctor::True => self.text += "true",
            Ctor::False => self.text += "false",
            Ctor::Tuple => {}
            _ => self.text += &identifier(&calculus.constructor_name(ctor)),
        }
        if fields.is_empty() {
            return;
        }
        let name = |index: usize| declared?.fields.get(index)?.name.as_deref();
        let (open, close) = if name(0).is_some() { (" { ", " }") } else { ("(", ")") };
        let typed = calculus.field_types(ctor, ty).into_iter().zip(fields).enumerate();
        self.each(open, typed, close, |this, (index, (ty, field))| {
            if let Some(name) = name(index) {
                this.text += &format!("{}: ", identifier(name));
            }
            this.value(&ty, field);
        });
    }

    fn each<T>(
        &mut self,
        open: &str,
        members: impl IntoIterator<Item = T>,
        close: &str,
        write: impl Fn(&mut Self, T),
    ) {
        self.text += open;
        for (index, member) in members.into_iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            write(self, member);
        }
        self.text += close;
    }
}

/// `name` as a string literal.
pub(super) fn quoted(name: &str) -> String {
    format!("{name:?}")
}

/// The string with these code points, in quotes. A number that is no character gets an escape too.
pub fn string_literal(points: &[u64]) -> String {
    let written = |&point: &u64| match u32::try_from(point).ok().and_then(char::from_u32) {
        Some('\'') => "'".to_owned(),
        Some(character) => character.escape_debug().to_string(),
        None => format!("\\u{{{point:x}}}"),
    };
    format!("\"{}\"", points.iter().map(written).collect::<String>())
}
