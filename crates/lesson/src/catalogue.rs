//! The lessons under static/lessons, which build.rs embeds.

use crate::Lesson;

/// The lesson that the site opens with.
pub const OPENING: &str = "semaphore-m1-m8";

/// What a list of lessons shows of one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listing {
    pub id: &'static str,
    pub title: &'static str,
    pub chapter: &'static str,
    pub summary: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

/// Every built-in lesson, in teaching order.
pub fn catalogue() -> &'static [Listing] {
    LISTINGS
}

/// The built-in lesson with this id.
pub fn lesson(id: &str) -> Option<Lesson> {
    Lesson::parse(id, text(id)?).ok()
}

/// The file of a built-in lesson.
pub fn text(id: &str) -> Option<&'static str> {
    LISTINGS.iter().position(|listing| listing.id == id).map(|index| TEXTS[index])
}
