use interleave_machine::Machine;

/// At most three characters that stand for this process and no other: `P0` for `philosopher(0)`, `A2` for `adder#2`.
pub fn badge(machine: &Machine, process: usize) -> String {
    let own = |letters| abbreviation(machine.name(process), letters);
    let others = || (0..machine.processes.len()).filter(|other| *other != process).map(|other| machine.name(other));
    let unique = |letters: &usize| {
        let own = own(*letters);
        (1..=3).contains(&own.chars().count())
            && others().all(|other| (1..=*letters).all(|letters| abbreviation(other, letters) != own))
    };
    (1..=3).find(unique).map_or_else(|| format!("#{}", process + 1), own)
}

/// The first letters of the routine, then the name's digits or else the initial of its argument.
fn abbreviation(name: &str, letters: usize) -> String {
    let (routine, arguments) = name.split_once('(').unwrap_or((name, ""));
    let mut short: String = routine.chars().filter(|c| c.is_alphabetic()).take(letters).collect();
    if let Some(initial) = short.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    let length = short.len();
    short.extend(name.chars().filter(char::is_ascii_digit));
    if short.len() == length {
        short.extend(
            arguments.chars().next().or_else(|| routine.chars().skip(letters).filter(char::is_ascii_uppercase).last()),
        );
    }
    short
}
