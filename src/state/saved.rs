//! A run from outside the page: a link, an embedding page or a challenge. Nothing in it is trusted.

use std::rc::Rc;

use interleave_syntax::Style;

use super::{Lap, Screen, Session, Setup, Stage};

/// Whatever is left out stays as the lesson has it.
#[derive(Default)]
pub struct Saved {
    pub id: String,
    pub file: String,
    /// The program as it was shown. If it is not the lesson's, it counts as an edit.
    pub source: Option<String>,
    pub style: Option<Style>,
    /// Words such as `semaphores=busy`.
    pub settings: String,
    pub sizes: Vec<i32>,
    pub scenario: Option<usize>,
    pub schedule: Option<String>,
    pub lap: Option<Lap>,
    /// The comment on its last moment, or on the end of its loop's first round.
    pub ending: String,
    pub moment: usize,
}

impl Saved {
    #[inline(never)]
    pub fn restore(&self) -> Result<Screen, String> {
        let stage = match Stage::new(self.setup()?) {
            Ok(stage) => stage,
            Err(broken) => return Ok(Screen::Broken(broken)),
        };
        let mut session = Session::new(Rc::new(stage), None);
        session.resume(self).map_err(|error| error.to_string())?;
        Ok(Screen::Playground(Rc::new(session)))
    }

    fn setup(&self) -> Result<Setup, String> {
        let mut setup = Setup::read(&self.id, &self.file)?;
        // A run that does not name `locks` was made with first-come ones, whatever its program says.
        setup.settings.locks = setup.lesson.settings.locks;
        self.scenario.inspect(|index| setup.suit_scenario(*index));
        setup.apply_settings(&self.settings, ' ')?;
        self.sizes.iter().enumerate().for_each(|(index, size)| setup.resize(index, *size));
        setup.style = self.style;
        let shows = |source: &str| Stage::new(setup.clone()).is_ok_and(|it| it.machine.program.source == source);
        if let Some(source) = self.source.as_deref().filter(|source| !shows(source)) {
            setup.rewrite(source);
        }
        Ok(setup)
    }
}
