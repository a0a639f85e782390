//! The user's few lasting choices. Where storage is refused, each lasts for this visit.

use interleave_syntax::Style;
use serde::Serialize;
use serde_json::Value;

use super::embed::Panel;
use crate::browser::storage::{recall, remember};

const STYLE: &str = "interleave-style";
/// web/boot.ts reads this too, before anything is drawn.
const THEME: &str = "interleave-theme";
const WELCOMED: &str = "interleave-welcomed";
const PRESENTER: &str = "interleave-presenter";

pub fn style() -> Option<Style> {
    match recall(STYLE)?.as_str() {
        "c" => Some(Style::C),
        "pascal" => Some(Style::Pascal),
        _ => None,
    }
}

pub fn keep_style(style: Style) {
    remember(STYLE, if style == Style::C { "c" } else { "pascal" }).ok();
}

pub fn keep_theme(theme: &str) {
    remember(THEME, theme).ok();
}

pub fn was_welcomed() -> bool {
    recall(WELCOMED).is_some()
}

pub fn keep_welcomed() {
    remember(WELCOMED, "yes").ok();
}

/// What the lecturer has chosen.
#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Presenter {
    version: u32,
    pub panels: Vec<Panel>,
    /// In percent of what suits the screen.
    pub size: i32,
    pub ask_first: bool,
}

impl Presenter {
    const VERSION: u32 = 1;

    /// The defaults stand in for what cannot be read.
    pub fn recall() -> Self {
        let stored = recall(PRESENTER).and_then(|text| serde_json::from_str::<Value>(&text).ok());
        let stored = stored.filter(|stored| stored["version"] == Self::VERSION).unwrap_or_default();
        let chosen = |keys: &Vec<Value>| Panel::ALL.into_iter().filter(|it| keys.contains(&it.key().into())).collect();
        let usual = || vec![Panel::Scene, Panel::Narration, Panel::Code, Panel::Timeline];
        let panels = stored["panels"].as_array().map_or_else(usual, chosen);
        let mut choices = Self { version: Self::VERSION, panels, size: 0, ask_first: stored["askFirst"] == true };
        choices.resize(stored["size"].as_f64().map_or(100, |size| size.round() as i32));
        choices
    }

    pub fn resize(&mut self, size: i32) {
        self.size = size.clamp(70, 150);
    }

    pub fn keep(&self) {
        serde_json::to_string(self).map(|text| remember(PRESENTER, &text)).ok();
    }
}
