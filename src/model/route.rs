//! Addresses. They are public: people link to them.

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Lesson(String),
    Lessons,
    Unknown(String),
}

impl Route {
    /// Reads the part of an address from `#` on.
    pub fn parse(address: &str) -> Self {
        let path = address.trim_start_matches('#').trim_matches('/');
        match path.split_once('/').unwrap_or((path, "")) {
            ("", _) => Self::Lesson(interleave_lesson::OPENING.to_owned()),
            ("lessons" | "lesson", "") => Self::Lessons,
            ("lesson", id) => Self::Lesson(id.to_owned()),
            _ => Self::Unknown(address.to_owned()),
        }
    }

    pub fn address(&self) -> String {
        match self {
            Self::Lesson(id) => format!("#/lesson/{id}"),
            Self::Lessons => "#/lessons".to_owned(),
            Self::Unknown(address) => address.clone(),
        }
    }
}
