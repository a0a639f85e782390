//! Objects from the worker and the scripts, read where they lie, which costs the page no parser.

use js_sys::{Array, JSON, Object, Reflect};
use wasm_bindgen::{JsCast, JsValue};

/// Whatever is missing reads as nothing.
#[derive(Clone, Default)]
pub struct Data(JsValue);

impl From<JsValue> for Data {
    fn from(value: JsValue) -> Self {
        Self(value)
    }
}

impl Data {
    pub fn get(&self, name: &str) -> Self {
        Self(if self.exists() { Reflect::get(&self.0, &name.into()).unwrap_or_default() } else { JsValue::NULL })
    }

    pub fn exists(&self) -> bool {
        self.0.is_object()
    }

    pub fn maybe(&self, name: &str) -> Option<String> {
        self.get(name).0.as_string()
    }

    pub fn text(&self, name: &str) -> String {
        self.maybe(name).unwrap_or_default()
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name).0.as_f64()
    }

    pub fn as_number(&self) -> f64 {
        self.0.as_f64().unwrap_or_default()
    }

    pub fn is(&self, name: &str) -> bool {
        self.get(name).0.is_truthy()
    }

    pub fn list(&self, name: &str) -> Vec<Self> {
        self.get(name).0.dyn_ref::<Array>().map(|items| items.iter().map(Self).collect()).unwrap_or_default()
    }
}

pub fn object(fields: &[(&str, JsValue)]) -> Object {
    let object = Object::new();
    for (name, value) in fields {
        Reflect::set(&object, &(*name).into(), value).ok();
    }
    object
}

pub fn request(kind: &str, fields: &[(&str, JsValue)]) -> String {
    let request = object(fields);
    Reflect::set(&request, &"kind".into(), &kind.into()).ok();
    JSON::stringify(&request).map(String::from).unwrap_or_default()
}
