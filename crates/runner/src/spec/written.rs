//! A spec as it is written, with the place of each setting kept for messages.

use std::fmt;
use std::path::PathBuf;

use calvaria_anatomy::IdealShape;
use calvaria_anatomy::intake::{Axes, HeadInput, MeshSource, Units};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::manifest::{Pictures, Resources};

pub(super) type Section = std::collections::BTreeMap<Spanned<String>, toml::Value>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Written {
    #[serde(rename = "format")]
    _format: Option<u32>,
    pub name: Option<String>,
    pub description: String,
    pub ideal: Option<Spanned<MeshOrHead>>,
    pub ideals: Vec<Spanned<MeshOrHead>>,
    pub skulls: Vec<Spanned<MeshOrHead>>,
    pub grid: Section,
    pub variants: Vec<Spanned<Section>>,
    pub model: Section,
    pub solver: Section,
    pub refine: Section,
    pub limits: Option<Spanned<Resources>>,
    pub report: Report,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Report {
    pub pictures: Pictures,
    pub skulls: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenHead {
    name: Option<String>,
    mesh: MeshSource,
    axes: Option<Axes>,
    units: Option<Units>,
    landmarks: Option<PathBuf>,
    landmark_axes: Option<Axes>,
    landmark_units: Option<Units>,
    #[serde(default)]
    regions: Vec<PathBuf>,
    base_offset: Option<f64>,
    #[serde(default)]
    shape: IdealShape,
}

/// A head, written as its mesh alone or as a table.
pub(super) struct MeshOrHead {
    pub name: Option<String>,
    pub input: HeadInput,
}

// By hand, because an untagged enum would lose the line and the name of a misspelt key.
impl<'de> Deserialize<'de> for MeshOrHead {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(HeadVisitor)
    }
}

struct HeadVisitor;

impl<'de> Visitor<'de> for HeadVisitor {
    type Value = MeshOrHead;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a mesh's path, \"synthetic:KIND\", or a table with a `mesh` key")
    }

    fn visit_str<E: Error>(self, mesh: &str) -> Result<MeshOrHead, E> {
        Ok(MeshOrHead { name: None, input: HeadInput::new(mesh.parse().map_err(E::custom)?) })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<MeshOrHead, A::Error> {
        let head = WrittenHead::deserialize(MapAccessDeserializer::new(map))?;
        let mut input = HeadInput::new(head.mesh);
        input.axes = head.axes;
        input.units = head.units;
        input.landmarks = head.landmarks;
        input.landmark_axes = head.landmark_axes;
        input.landmark_units = head.landmark_units;
        input.regions = head.regions;
        input.base_offset = head.base_offset;
        input.shape = head.shape;
        Ok(MeshOrHead { name: head.name, input })
    }
}
