//! What a program's shape says: which classic problem it solves, and where in its protocol each process is.

mod cast;
pub mod dining;
pub mod outline;
pub mod sharing;
pub mod shop;
pub mod stock;
mod trace;
mod turn;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

pub use cast::Cast;
use interleave_machine::Machine;
use interleave_machine::program::Program;

pub enum Problem {
    Dining(dining::Dining),
    Shop(shop::Shop),
    Sharing(sharing::Sharing),
    Stock(stock::Stock),
}

pub struct Shape {
    pub cast: Cast,
    pub problem: Option<Problem>,
}

/// A shape depends on the program and its input, and on no setting.
type Remembered = (Weak<Program>, Arc<str>, Rc<Shape>);

thread_local! {
    /// Every moment of a run is drawn from the same shape. Two runs may be shown side by side.
    static RECENT: RefCell<Vec<Remembered>> = const { RefCell::new(Vec::new()) };
}

impl Shape {
    pub fn of(machine: &Machine) -> Rc<Self> {
        RECENT.with_borrow_mut(|recent| {
            recent.retain(|(program, ..)| program.strong_count() > 0);
            let same = |it: &&Remembered| it.0.as_ptr() == Arc::as_ptr(&machine.program) && it.1 == machine.input;
            if let Some((_, _, shape)) = recent.iter().find(same) {
                return shape.clone();
            }
            let shape = Rc::new(Self::study(machine));
            recent.insert(0, (Arc::downgrade(&machine.program), machine.input.clone(), shape.clone()));
            recent.truncate(3);
            shape
        })
    }

    fn study(machine: &Machine) -> Self {
        let cast = Cast::of(machine);
        // A barber's customers are also producers, so the buffer is tried last.
        let problem = cast.is_complete.then(|| {
            (dining::recognise(machine, &cast).map(Problem::Dining))
                .or_else(|| shop::recognise(machine, &cast).map(Problem::Shop))
                .or_else(|| sharing::recognise(machine, &cast).map(Problem::Sharing))
                .or_else(|| stock::recognise(machine, &cast).map(Problem::Stock))
        });
        Self { cast, problem: problem.flatten() }
    }

    pub fn dining(&self) -> Option<&dining::Dining> {
        if let Some(Problem::Dining(dining)) = &self.problem { Some(dining) } else { None }
    }

    pub fn shop(&self) -> Option<&shop::Shop> {
        if let Some(Problem::Shop(shop)) = &self.problem { Some(shop) } else { None }
    }

    pub fn sharing(&self) -> Option<&sharing::Sharing> {
        if let Some(Problem::Sharing(sharing)) = &self.problem { Some(sharing) } else { None }
    }

    pub fn stock(&self) -> Option<&stock::Stock> {
        if let Some(Problem::Stock(stock)) = &self.problem { Some(stock) } else { None }
    }
}

impl Problem {
    /// How many processes play a role.
    pub fn players(&self) -> usize {
        match self {
            Self::Dining(dining) => dining.diners.len(),
            Self::Shop(shop) => shop.barbers.len() + shop.customers.len(),
            Self::Sharing(sharing) => sharing.readers.len() + sharing.writers.len(),
            Self::Stock(stock) => stock.producers.len() + stock.consumers.len(),
        }
    }
}
