//! A JSON value that keeps repeated keys. A map would drop one of two points of one name unseen.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::status::is_blank;

pub(super) enum Json {
    Null,
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// A key in lower case and without punctuation.
pub(super) fn plain(key: &str) -> String {
    key.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

impl Json {
    /// An object's members, with their keys in lower case and without punctuation.
    pub fn members(&self) -> impl Iterator<Item = (String, &Self)> {
        let members = if let Self::Object(members) = self { members.as_slice() } else { &[] };
        members.iter().map(move |(key, value)| (plain(key), value))
    }

    /// The member with the earliest of these keys.
    pub fn get(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().find_map(|wanted| Some(self.members().find(|(key, _)| key == wanted)?.1))
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => self.text()?.trim().parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }

    /// A single value as text. Slicer may write a list of code, scheme and meaning instead.
    pub fn code(&self) -> Option<String> {
        match self {
            Self::Null | Self::Object(_) => None,
            Self::Flag(_) | Self::Number(_) => Some(self.to_string()),
            Self::Text(text) => Some(text.clone()),
            Self::List(items) => items.first()?.code(),
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Null) || self.text().is_some_and(is_blank)
    }

    fn shallow(&self) -> String {
        match self {
            Self::List(_) | Self::Object(_) => "…".into(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Flag(flag) => flag.fmt(out),
            Self::Number(number) => number.fmt(out),
            Self::Text(text) => write!(out, "{text:?}"),
            // A message has room for no more.
            Self::List(items) => {
                let items = Vec::from_iter(items.iter().take(9).map(Self::shallow));
                write!(out, "[{}]", items.join(","))
            }
            Self::Object(members) => {
                let member = |(key, value): &(String, Self)| format!("{key}:{}", value.shallow());
                write!(out, "{{{}}}", Vec::from_iter(members.iter().take(9).map(member)).join(","))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder)
    }
}

struct Builder;

impl<'de> Visitor<'de> for Builder {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(Json::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Json, A::Error> {
        let members = std::iter::from_fn(|| members.next_entry().transpose());
        members.collect::<Result<_, _>>().map(Json::Object)
    }
}
