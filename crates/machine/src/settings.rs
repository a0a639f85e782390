/// What a semaphore does with those who have to wait.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semaphores {
    /// Waiters sleep, and `signal` hands over to the oldest.
    #[default]
    Fifo,
    /// Waiters sleep, and `signal` hands over to any one of them.
    Any,
    /// Waiters keep testing, and anyone may win.
    Busy,
}

const SEMAPHORES: [(&str, Semaphores); 3] =
    [("fifo", Semaphores::Fifo), ("any", Semaphores::Any), ("busy", Semaphores::Busy)];

/// The choices that a program's text leaves open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    pub semaphores: Semaphores,
}

fn choose<T: Copy>(name: &str, value: &str, options: &[(&str, T)]) -> Result<T, String> {
    options.iter().find(|(known, _)| *known == value).map(|(_, option)| *option).ok_or_else(|| {
        let known: Vec<&str> = options.iter().map(|(known, _)| *known).collect();
        format!("`{name}` can be {}, but not `{value}`", known.join(", "))
    })
}

fn name_of<T: PartialEq>(option: T, options: &[(&str, T)]) -> String {
    options.iter().filter(|(_, known)| *known == option).map(|(name, _)| *name).collect()
}

impl Settings {
    /// Sets one by the name and value that the command line and lesson files use.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match name {
            "semaphores" => self.semaphores = choose(name, value, &SEMAPHORES)?,
            _ => return Err(format!("there is no setting called `{name}`")),
        }
        Ok(())
    }

    /// Every setting's name and value, as [`Self::set`] takes them.
    pub fn pairs(&self) -> Vec<(&'static str, String)> {
        vec![("semaphores", name_of(self.semaphores, &SEMAPHORES))]
    }
}
