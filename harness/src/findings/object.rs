//! A JSON object that is written back with all that it had: every key, in order, and each value
//! as it was spelt.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeOwned, MapAccess, Visitor},
};
use serde_json::value::RawValue;

#[derive(Default)]
pub(super) struct Object(Vec<(String, Box<RawValue>)>);

impl Object {
    pub(super) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(name, _)| name == key)
    }

    /// A key that is absent gives the default.
    pub(super) fn get<T: DeserializeOwned + Default>(&self, key: &str) -> serde_json::Result<T> {
        let member = self.0.iter().find(|(name, _)| name == key);
        member.map_or_else(|| Ok(T::default()), |(_, value)| serde_json::from_str(value.get()))
    }

    /// `depth` is how many levels the key is indented by.
    pub(super) fn set(
        &mut self,
        key: &str,
        value: &impl Serialize,
        depth: usize,
    ) -> serde_json::Result<()> {
        let text = serde_json::to_string_pretty(value)?;
        let value =
            RawValue::from_string(text.replace('\n', &format!("\n{}", "  ".repeat(depth))))?;
        match self.0.iter_mut().find(|(name, _)| name == key) {
            Some(member) => member.1 = value,
            None => self.0.push((key.to_owned(), value)),
        }
        Ok(())
    }

    /// The object as pretty JSON, with `list` as the value of `key`.
    pub(super) fn with_list(&self, key: &str, list: &[Self]) -> serde_json::Result<String> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Member<'m> {
            Kept(&'m RawValue),
            List(&'m [Object]),
        }
        let members = self.0.iter().map(|(name, value)| {
            (name, if name == key { Member::List(list) } else { Member::Kept(value) })
        });
        let mut text = Vec::new();
        serde_json::Serializer::pretty(&mut text).collect_map(members)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Object {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
