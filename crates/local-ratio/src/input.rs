//! The JSON form of a problem. The reader keeps its place, so that even a syntax error can name
//! the instance.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::{Error, Instance, Problem, Shape};

const EXAMPLE: &str = r#"{"activities": [[{"interval": [0, 2], "profit": 1}]]}"#;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    interval: Option<Numbers<2>>,
    rect: Option<Numbers<4>>,
    square: Option<Numbers<3>>,
    disc: Option<Numbers<3>>,
    polygon: Option<Vec<Numbers<2>>>,
    cells: Option<Vec<u32>>,
    profit: f64,
    #[serde(default = "whole")]
    width: f64,
}

fn whole() -> f64 {
    1.0
}

#[derive(serde::Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Numbers<const N: usize>([f64; N]);

impl<const N: usize> TryFrom<Vec<f64>> for Numbers<N> {
    type Error = String;

    fn try_from(numbers: Vec<f64>) -> Result<Self, String> {
        let found = numbers.len();
        numbers.try_into().map(Self).map_err(|_| format!("expected {N} numbers but found {found}"))
    }
}

impl Written {
    fn instance(self) -> Option<Instance> {
        let shapes = [
            self.interval.map(|numbers| Shape::Interval(numbers.0)),
            self.rect.map(|numbers| Shape::Rectangle(numbers.0)),
            self.square.map(|Numbers([x, y, side])| Shape::square(x, y, side)),
            self.disc.map(|numbers| Shape::Disc(numbers.0)),
            self.polygon.map(|corners| Shape::Polygon(corners.iter().map(|c| c.0).collect())),
            self.cells.map(Shape::Cells),
        ];
        let mut shapes = shapes.into_iter().flatten();
        let shape = shapes.next().filter(|_| shapes.next().is_none())?;
        Some(Instance::new(shape, self.profit).with_width(self.width))
    }
}

#[derive(Default)]
struct Place {
    format: Cell<Option<u64>>,
    activity: Cell<Option<usize>>,
    instance: Cell<Option<usize>>,
}

struct File<'a>(&'a Place);

/// A list that notes in `place` which of its elements is being read.
#[derive(Clone, Copy)]
struct List<'a, S> {
    name: &'static str,
    place: &'a Cell<Option<usize>>,
    element: S,
}

#[derive(Clone, Copy)]
struct Member;

impl<'de> Visitor<'de> for File<'_> {
    type Value = Vec<Vec<Instance>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an object such as {EXAMPLE}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let name = "an activity, which is a list of instances";
        let one = List { name, place: &self.0.instance, element: Member };
        let all = List { name: "a list of activities", place: &self.0.activity, element: one };
        let mut activities = None;
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "format" => self.0.format.set(Some(map.next_value()?)),
                "activities" if activities.is_some() => {
                    return Err(de::Error::duplicate_field("activities"));
                }
                "activities" => activities = Some(map.next_value_seed(all)?),
                "name" | "comment" => _ = map.next_value::<IgnoredAny>()?,
                _ => {
                    let keys = &["activities", "format", "name", "comment"];
                    return Err(de::Error::unknown_field(&key, keys));
                }
            }
        }
        activities.ok_or_else(|| de::Error::missing_field("activities"))
    }
}

impl<'de, S: DeserializeSeed<'de> + Copy> DeserializeSeed<'de> for List<'_, S> {
    type Value = Vec<S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, text: D) -> Result<Self::Value, D::Error> {
        text.deserialize_seq(self)
    }
}

impl<'de, S: DeserializeSeed<'de> + Copy> Visitor<'de> for List<'_, S> {
    type Value = Vec<S::Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Self::Value, A::Error> {
        let mut values = Vec::new();
        self.place.set(Some(0));
        while let Some(value) = elements.next_element_seed(self.element)? {
            values.push(value);
            self.place.set(Some(values.len()));
        }
        self.place.set(None);
        Ok(values)
    }
}

impl<'de> DeserializeSeed<'de> for Member {
    type Value = Instance;

    fn deserialize<D: Deserializer<'de>>(self, text: D) -> Result<Instance, D::Error> {
        text.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Member {
    type Value = Instance;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"an instance such as {"interval": [0, 2], "profit": 1}"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Instance, A::Error> {
        let written: Written =
            de::Deserialize::deserialize(de::value::MapAccessDeserializer::new(map))?;
        written.instance().ok_or_else(|| {
            de::Error::custom("give exactly one of interval, rect, square, disc, polygon and cells")
        })
    }
}

impl Problem {
    /// Reads `{"activities": [[{"interval": [0, 2], "profit": 1, "width": 0.5}, ...], ...]}`.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            return Err(Error::Malformed(format!("there is no text: write JSON like {EXAMPLE}")));
        }
        let place = Place::default();
        let mut reader = serde_json::Deserializer::from_str(text);
        let read = reader.deserialize_map(File(&place)).and_then(|all| reader.end().map(|()| all));
        if let Some(format) = place.format.get().filter(|&format| format != 1) {
            return Err(Error::Format(format));
        }
        Self::new(read.map_err(|error| {
            let place = match (place.activity.get(), place.instance.get()) {
                (Some(a), Some(i)) => format!("activity {a}, instance {i}: "),
                (Some(a), None) => format!("activity {a}: "),
                (None, _) => String::new(),
            };
            let hint =
                if error.is_syntax() { " (not JSON, which has no NaN or Infinity)" } else { "" };
            Error::Malformed(format!("{place}{error}{hint}"))
        })?)
    }
}
