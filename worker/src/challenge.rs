//! The challenges, as static/scripts/classroom/challenge/judge.ts asks about them.

use interleave_challenge::{Aim, Attempt, Challenge, FILES, Target, Task};
use interleave_lesson::catalogue;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub enum Order {
    List,
    Describe { id: String },
    Judge { id: String, attempt: Attempt },
    Hints { id: String, attempt: Attempt },
}

pub fn answer(order: Order) -> Result<Value, String> {
    Ok(match order {
        Order::List => {
            let entries = FILES.iter().map(|(id, text)| Ok(entry(&Challenge::parse(id, text)?)));
            entries.collect::<Result<_, String>>()?
        }
        Order::Describe { id } => describe(&Challenge::named(&id)?),
        Order::Judge { id, attempt } => json!(Challenge::named(&id)?.judge(&attempt)),
        Order::Hints { id, attempt } => json!(Challenge::named(&id)?.hints(&attempt)),
    })
}

fn entry(Challenge { lesson, kind, difficulty, .. }: &Challenge) -> Value {
    json!({
        "id": lesson.id,
        "title": lesson.title,
        "chapter": lesson.chapter,
        "summary": lesson.summary,
        "kind": kind,
        "difficulty": difficulty,
    })
}

fn describe(challenge: &Challenge) -> Value {
    let related = catalogue().iter().find(|lesson| lesson.id == challenge.related);
    let (table, questions) = match &challenge.task {
        Task::Run(Aim::Reach(Target::Table(table))) => (Some(table), None),
        Task::Predict(prediction) => (None, Some(prediction.questions())),
        _ => (None, None),
    };
    json!({
        "entry": entry(challenge),
        "file": challenge.lesson_file,
        "background": challenge.lesson.prose,
        "goal": challenge.goal,
        "rules": challenge.rules(),
        "moral": challenge.moral,
        "lesson": related.map(|lesson| json!({ "id": lesson.id, "title": lesson.title })),
        "table": table,
        "questions": questions,
    })
}
