//! The options of an embed, which follow `?` in its address. docs/embedding.md lists them.

use serde::{Deserialize, Serialize};

use super::run::Run;

/// A part of the playground that a presenter or an embedding page can leave out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Panel {
    Scene,
    Narration,
    Code,
    Variables,
    Timeline,
    Verdicts,
    Controls,
}

impl Panel {
    pub const ALL: [Self; 7] =
        [Self::Scene, Self::Narration, Self::Code, Self::Variables, Self::Timeline, Self::Verdicts, Self::Controls];

    pub fn title(self) -> &'static str {
        ["Scene", "Narration", "Code", "Variables", "Timeline", "Verdicts", "Controls"][self as usize]
    }

    pub fn key(self) -> String {
        self.title().to_lowercase()
    }

    /// The chosen ones, in their usual order, with this one added or taken out.
    pub fn toggled(self, chosen: &[Self]) -> Vec<Self> {
        Self::ALL.into_iter().filter(|panel| chosen.contains(panel) != (*panel == self)).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// Without a choice, all of them show.
    pub panels: Option<Vec<Panel>>,
    /// `light` or `dark`.
    pub theme: Option<String>,
    /// The moment to start at.
    pub step: Option<usize>,
    /// Counts from 1.
    pub scenario: Option<usize>,
    pub settings: Option<String>,
    pub autoplay: bool,
    pub editable: bool,
}

fn among<Word: AsRef<str>>(name: &str, word: &str, words: &[Word]) -> Result<usize, String> {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    let unknown = || format!("The option `{name}` can be {}, but not `{word}`.", words.join(", "));
    words.iter().position(|known| *known == word).ok_or_else(unknown)
}

impl Options {
    /// `given` has each option's value by its name. Options that it does not know are ignored.
    pub fn read(given: impl Fn(&str) -> Option<String>) -> Result<Self, String> {
        let flag = |name| match given(name).as_deref() {
            None => Ok(false),
            Some("") => Ok(true),
            Some(word) => among(name, word, &["0", "1", "false", "true"]).map(|index| index % 2 == 1),
        };
        let count = |name| {
            let read = |text: String| match text.parse() {
                Ok(count @ 1..1_000_000_000) => Ok(count),
                _ => Err(format!("The option `{name}` is a whole number from 1, but not `{text}`.")),
            };
            given(name).map(read).transpose()
        };
        let words = |name| {
            given(name).map(|text| text.replace(',', " ").split_whitespace().map(str::to_owned).collect::<Vec<_>>())
        };
        let panel = |word: &String| among("panels", word, &Panel::ALL.map(Panel::key)).map(|index| Panel::ALL[index]);
        let theme = given("theme").filter(|theme| theme != "auto");
        theme.as_ref().map(|theme| among("theme", theme, &["auto", "light", "dark"])).transpose()?;
        Ok(Self {
            panels: words("panels").map(|words| words.iter().map(panel).collect()).transpose()?,
            theme,
            step: count("step")?,
            scenario: count("scenario")?,
            settings: words("settings").map(|words| words.join(" ")),
            autoplay: flag("autoplay")?,
            editable: flag("editable")?,
        })
    }

    /// With its `?`, unless there is nothing to say.
    pub fn query(&self) -> String {
        let panels = self.panels.as_ref().filter(|panels| panels.len() < Panel::ALL.len());
        let parts = [
            panels.map(|panels| format!("panels={}", panels.iter().map(|it| it.key()).collect::<Vec<_>>().join(","))),
            self.theme.as_ref().map(|theme| format!("theme={theme}")),
            self.step.map(|step| format!("step={step}")),
            self.autoplay.then(|| "autoplay=1".to_owned()),
            self.editable.then(|| "editable=1".to_owned()),
        ];
        parts
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, part)| format!("{}{part}", if index == 0 { '?' } else { '&' }))
            .collect()
    }

    pub fn adjust(&self, run: &mut Run) {
        run.moment = self.step.or(run.moment);
        run.scenario = self.scenario.map(|scenario| scenario - 1).or(run.scenario);
        run.settings =
            Some([&run.settings, &self.settings].into_iter().flatten().cloned().collect::<Vec<_>>().join(" "));
    }
}
