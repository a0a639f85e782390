//! Ways to pick the next move without a user.

use fastrand::Rng;

use super::Snapshot;
use crate::Machine;
use crate::program::Reading;
use crate::step::{ChoiceKind, Move, Outcome};

/// Under any policy, about one move in this many is a spurious wake-up, while one is possible.
const STEPS_PER_OPTIONAL_MOVE: u32 = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Policy {
    Random,
    /// Each in turn, for `quantum` steps or until it cannot move.
    RoundRobin {
        quantum: u32,
    },
    /// Each process gets steps in proportion to its speed. One at speed 0 stands still.
    Speeds(Vec<u32>),
}

/// Its luck depends only on the seed and on the number of the step, so a run repeats from wherever it is taken up.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheduler {
    policy: Policy,
    seed: u64,
    /// Round-robin: whose turn it is, and how many steps of it are used.
    turn: (usize, u32),
    /// Speeds: how far each mover is behind its share.
    credit: Vec<i64>,
}

impl Scheduler {
    pub fn new(policy: Policy, seed: u64) -> Self {
        Self { policy, seed, turn: (0, 0), credit: Vec::new() }
    }

    fn luck(&self, step: usize) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ (step as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    /// Answers for the set-up's choices.
    pub fn start(&self, machine: &Machine) -> Vec<i32> {
        draw(&mut self.luck(0), |answers| machine.start(answers).map(|(_, outcome)| outcome).unwrap_or_default())
    }

    /// The next move, with its choices made, or `None` if nothing has to move: an optional move rescues no run.
    pub fn pick(&mut self, machine: &Machine, snapshot: &Snapshot) -> Option<Move> {
        let movers = machine.movers();
        let (optional, able): (Vec<usize>, Vec<usize>) = (0..movers.len())
            .filter(|mover| snapshot.obstacle(machine, &movers[*mover]).is_none())
            .partition(|mover| movers[*mover].is_optional());
        let first = *able.first()?;
        let mut luck = self.luck(snapshot.steps + 1);
        if !optional.is_empty() && luck.u32(..STEPS_PER_OPTIONAL_MOVE) == 0 {
            return Some(movers[optional[luck.u32(..optional.len() as u32) as usize]].clone());
        }
        let picked = match &self.policy {
            // Drawn as 32 bits, so that the page and the command agree.
            Policy::Random => able[luck.u32(..able.len() as u32) as usize],
            Policy::RoundRobin { quantum } => {
                let (current, used) = self.turn;
                let next = able.iter().copied().find(|mover| *mover > current).unwrap_or(first);
                self.turn = if used < *quantum && able.contains(&current) { (current, used + 1) } else { (next, 1) };
                self.turn.0
            }
            Policy::Speeds(speeds) => {
                let speed = |mover: usize| i64::from(speeds.get(mover).copied().unwrap_or(1));
                self.credit.resize(movers.len(), 0);
                able.iter().for_each(|mover| self.credit[*mover] += speed(*mover));
                let picked =
                    *able.iter().rev().filter(|mover| speed(**mover) > 0).max_by_key(|mover| self.credit[**mover])?;
                self.credit[picked] -= able.iter().map(|mover| speed(*mover)).sum::<i64>();
                picked
            }
        };
        let attempt =
            |answers: &[i32]| machine.attempt(&snapshot.state, &movers[picked].with_choices(answers.to_vec())).1;
        Some(movers[picked].with_choices(draw(&mut luck, attempt)))
    }
}

/// Answers questions at random. An answer can change the questions after it, so it asks again until all are in range.
fn draw(luck: &mut Rng, attempt: impl Fn(&[i32]) -> Outcome) -> Vec<i32> {
    let mut answers = Vec::new();
    loop {
        let asked = attempt(&answers).choices;
        let valid = asked.iter().zip(&answers).take_while(|(choice, answer)| choice.taken == **answer).count();
        answers.truncate(valid);
        if valid == asked.len() {
            return answers;
        }
        answers.extend(asked[valid..].iter().map(|choice| match choice.kind {
            // Nearly every integer would overflow, and nearly every character is unassigned.
            ChoiceKind::Input(Reading::Number, _) if choice.needs_input() => luck.i32(1..=9),
            ChoiceKind::Input(Reading::Character | Reading::VisibleCharacter, _) if choice.needs_input() => {
                luck.i32(97..=122)
            }
            ChoiceKind::Input(Reading::Word, _) => choice.taken,
            _ => luck.i32(choice.low..=choice.high),
        }));
    }
}
