//! The challenges that ask for the verdicts.

use interleave_challenge::{Attempt, Challenge, FILES, Mood, Offer, Task};
use interleave_machine::run::Schedule;

/// Whether each property holds, in the order of the questions, as each challenge's moral explains.
const ANSWERS: [(&str, &[bool]); 5] = [
    ("whose-turn", &[true, true, false, false, true]),
    ("swap-shop", &[true, true, true, false, false]),
    ("doorkeeper", &[true, true, true, false]),
    ("pass-the-token", &[true, true, false, false]),
    ("and-or", &[true, false, false, false]),
];

fn answering(challenge: &Challenge, answers: &[bool]) -> Attempt {
    let Task::Predict(prediction) = &challenge.task else { panic!("{}", challenge.kind) };
    let keys = prediction.questions().into_iter().map(|question| question.key.to_owned());
    Attempt { answers: keys.zip(answers.iter().copied()).collect(), ..Attempt::default() }
}

#[test]
fn only_the_right_answers_solve_each() {
    for challenge in FILES.iter().map(|(id, _)| Challenge::named(id).unwrap()).filter(|it| it.kind == "predict") {
        let (id, right) = ANSWERS.into_iter().find(|(id, _)| *id == challenge.lesson.id).unwrap();
        let solution = answering(&challenge, right);
        assert_eq!(challenge.judge(&solution).solution, Some(solution), "{id}");
        assert_eq!(challenge.judge(&answering(&challenge, &right[1..])).mood, Mood::Underway, "{id}");
        for index in 0..right.len() {
            let mut wrong = right.to_vec();
            wrong[index] ^= true;
            let attempt = answering(&challenge, &wrong);
            assert_eq!(challenge.judge(&attempt).status, "At least one answer is wrong.", "{id}");
            assert!(challenge.hints(&attempt)[0].text.contains(&format!("{} of your", right.len() - 1)), "{id}");
        }
    }
}

#[test]
fn every_question_has_an_experiment_that_can_be_run() {
    for (id, right) in ANSWERS {
        let challenge = Challenge::named(id).unwrap();
        let hints = challenge.hints(&Attempt::default());
        assert_eq!(hints.len(), 1 + right.len(), "{id}");
        for hint in &hints[1..] {
            let Some(Offer::Run { schedule }) = &hint.offer else { panic!("{id}: {hint:?}") };
            Schedule::parse(&challenge.machine, schedule).unwrap().replay(&challenge.machine, |_, _| {}).unwrap();
        }
    }
}
