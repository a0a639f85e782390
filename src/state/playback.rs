//! How auto-play picks its moves, and how fast it goes.

use interleave_machine::run::{Policy, Scheduler};

/// A label, and the milliseconds between steps.
pub const PACES: [(&str, u32); 6] = [("½×", 1800), ("1×", 900), ("2×", 450), ("4×", 225), ("16×", 56), ("50×", 18)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Script,
    Random,
    RoundRobin,
    Speeds,
}

#[derive(Clone, Copy, Debug)]
pub enum Tuning {
    Mode(Mode),
    Seed(i32),
    Quantum(i32),
    /// The mover with this index gets this speed.
    Speed(usize, i32),
    /// An index into [`PACES`].
    Pace(usize),
}

#[derive(Clone)]
pub struct Playback {
    pub playing: bool,
    pub mode: Mode,
    pub seed: u32,
    pub quantum: u32,
    /// One for each mover.
    pub speeds: Vec<u32>,
    pub pace: usize,
    pub scheduler: Scheduler,
}

impl Default for Playback {
    fn default() -> Self {
        let scheduler = Scheduler::new(Policy::Random, 1);
        Self { playing: false, mode: Mode::Script, seed: 1, quantum: 2, speeds: Vec::new(), pace: 1, scheduler }
    }
}

impl Playback {
    pub const MAX_QUANTUM: i32 = 99;
    pub const MAX_SPEED: i32 = 9;

    pub fn tune(&mut self, tuning: Tuning) {
        match tuning {
            Tuning::Pace(pace) => return self.pace = pace.min(PACES.len() - 1),
            Tuning::Mode(mode) => self.mode = mode,
            Tuning::Seed(seed) => self.seed = seed.max(0) as u32,
            Tuning::Quantum(quantum) => self.quantum = quantum.clamp(1, Self::MAX_QUANTUM) as u32,
            Tuning::Speed(mover, speed) => {
                if let Some(slot) = self.speeds.get_mut(mover) {
                    *slot = speed.clamp(0, Self::MAX_SPEED) as u32;
                }
            }
        }
        self.rewind();
    }

    /// Forgets whose turn it was.
    pub fn rewind(&mut self) {
        let policy = match self.mode {
            Mode::Script | Mode::Random => Policy::Random,
            Mode::RoundRobin => Policy::RoundRobin { quantum: self.quantum },
            Mode::Speeds => Policy::Speeds(self.speeds.clone()),
        };
        self.scheduler = Scheduler::new(policy, self.seed.into());
    }
}
