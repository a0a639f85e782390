use std::rc::Rc;

use interleave_machine::Locks;
use interleave_machine::run::History;
use interleave_machine::step::Move;
use interleave_syntax::Style;

use super::*;

fn open(model: &mut Model, id: &'static str) {
    model.apply(Action::Open(Route::Lesson(id.to_owned())));
    model.apply(Action::Loaded(id, Ok(interleave_lesson::text(id).unwrap().to_owned())));
}

fn opened(id: &'static str) -> Model {
    let mut model = Model::new(Route::Lessons, false);
    open(&mut model, id);
    model
}

fn run(model: &mut Model, commands: impl IntoIterator<Item = Command>) -> Rc<Session> {
    commands.into_iter().for_each(|command| model.apply(command.into()));
    model.session().unwrap().clone()
}

fn step(process: usize) -> Command {
    Command::Move { chosen: Move::step(process), join: false }
}

#[test]
fn a_lesson_that_arrives_late_does_not_replace_the_one_asked_for_since() {
    let mut model = Model::new(Route::Lesson("dekker".to_owned()), false);
    open(&mut model, "peterson");
    model.apply(Action::Loaded("dekker", Ok(interleave_lesson::text("dekker").unwrap().to_owned())));
    assert_eq!(model.setup().unwrap().lesson.id, "peterson");
}

#[test]
fn text_that_arrives_late_does_not_replace_the_program_opened_since() {
    let mut model = opened("dekker");
    let typed = |model: &Model| {
        let (text, visit) = (format!("{} ", model.source()), model.setup().unwrap().visit());
        Action::Edit(Edit::Text { text, runs: true, visit })
    };
    let late = typed(&model);
    open(&mut model, "peterson");
    model.apply(late);
    assert!(!model.setup().unwrap().is_edited());
    model.apply(typed(&model));
    assert!(model.setup().unwrap().is_edited());
}

#[test]
fn commentary_lasts_as_long_as_the_run_agrees_with_the_scenario() {
    let mut model = opened(interleave_lesson::OPENING);
    let left = run(&mut model, [Command::Go(4), step(2)]);
    assert_eq!((left.commentary(), left.mode()), (None, Mode::Random));
    assert!(run(&mut model, [Command::Back]).commentary().is_some());
    let back = run(&mut model, [Command::Rejoin]);
    assert_eq!((back.cursor(), back.history.last(), back.mode()), (4, 8, Mode::Script));
}

#[test]
fn a_scenario_and_the_sizes_that_it_names_choose_each_other() {
    let mut setup = Setup::read("store-buffers", interleave_lesson::text("store-buffers").unwrap()).unwrap();
    setup.suit_scenario(3);
    assert_eq!(setup.sizes, [1, 1]);
    setup.resize(0, 0);
    assert_eq!(setup.applicable_scenario().unwrap().1.name, "Peterson with a fence");
}

#[test]
fn a_refused_move_keeps_the_future() {
    let mut model = opened("philosophers-naive");
    run(&mut model, [step(0), step(1), step(0), step(2), Command::Back]);
    let refused = run(&mut model, [step(0)]);
    assert!(refused.notice.as_ref().unwrap().contains("asleep"));
    assert_eq!((refused.cursor(), refused.history.last()), (4, 5));
}

#[test]
fn an_endless_run_keeps_a_bounded_past_and_can_still_be_reset() {
    let mut model = opened("take-turns");
    run(&mut model, [Command::Tune(Tuning::Mode(Mode::Random)), Command::PlayOrPause]);
    let long = run(&mut model, vec![Command::Tick; History::CAPACITY + 200]);
    assert!(long.history.first() > 1);
    assert_eq!(run(&mut model, [Command::Go(1), Command::Back]).cursor(), long.history.first());
    assert_eq!(run(&mut model, [Command::Reset]).cursor(), 1);
}

#[test]
fn no_order_of_commands_loses_the_cursor() {
    let mut luck = fastrand::Rng::with_seed(1);
    for lesson in interleave_lesson::catalogue() {
        let mut model = opened(lesson.id);
        for _ in 0..60 {
            let number = luck.usize(..10);
            let processes = model.session().unwrap().machine().processes.len();
            model.apply(match luck.u32(..20) {
                0 => Action::Resize(luck.usize(..2), number as i32),
                1 => Action::Scenario(number),
                2 => Command::Move { chosen: Move::Crash(number % processes), join: luck.bool() }.into(),
                3 => Command::Go(number).into(),
                4 => Command::Back.into(),
                5 => Command::Rejoin.into(),
                6 => Command::PlayOrPause.into(),
                7 => Command::Tune(Tuning::Speed(number, 0)).into(),
                8 => Command::Tune(Tuning::Mode([Mode::Script, Mode::RoundRobin, Mode::Speeds][number % 3])).into(),
                9 => Command::StartWith(0, number as i32).into(),
                10 | 11 => Command::Answer(number as i32).into(),
                12 | 13 => Command::Tick.into(),
                14 => Command::Next.into(),
                _ => Command::MoveNumber { index: number % (processes + 1), join: luck.bool() }.into(),
            });
            let session = model.session().unwrap();
            let (replayed, _) = session.history.at(session.machine(), session.cursor());
            assert_eq!((replayed.moment, &replayed.state), (session.cursor(), &session.now.snapshot.state));
        }
    }
}

#[test]
fn a_saved_run_of_any_lesson_comes_back_the_same() {
    let mut luck = fastrand::Rng::with_seed(2);
    for lesson in interleave_lesson::catalogue() {
        let mut model = opened(lesson.id);
        assert!(model.session().unwrap().is_as_opened(), "{}", lesson.id);
        model.apply(Action::Resize(0, luck.i32(0..5)));
        model.apply(Action::Restyle([Style::C, Style::Pascal][luck.usize(..2)]));
        let steps = (0..20).map(|_| Command::MoveNumber { index: luck.usize(..4), join: luck.u8(..4) == 0 });
        let before = run(&mut model, steps.flat_map(|step| [step, Command::Answer(1)]).chain([Command::Back]));
        let (setup, program) = (&before.stage.setup, &before.machine().program);
        let saved = Saved {
            id: lesson.id.to_owned(),
            file: setup.file.to_string(),
            source: Some(program.source.clone()),
            style: Some(program.style),
            settings: setup.settings_text(),
            sizes: setup.sizes.clone(),
            schedule: Some(before.history.schedule().unwrap().text(before.machine())),
            moment: before.cursor(),
            ..Saved::default()
        };
        let Ok(Screen::Playground(after)) = saved.restore() else { panic!("{} did not open", lesson.id) };
        let place = |it: &Session| (it.cursor(), it.history.last(), it.now.snapshot.state.clone());
        assert_eq!(place(&after), place(&before), "{}", lesson.id);
        assert!(!after.stage.setup.is_edited(), "{}", lesson.id);
    }
}

const POSIX: &str = "mutex m; void P() { pthread_mutex_lock(&m); pthread_mutex_unlock(&m); }
    void main() { cobegin { P(); P(); } }";

fn locks(model: &Model) -> Option<Locks> {
    model.session().unwrap().machine().settings.locks
}

fn type_in(model: &mut Model, text: &str) {
    let visit = model.setup().unwrap().visit();
    model.apply(Action::Edit(Edit::Text { text: text.to_owned(), runs: true, visit }));
}

#[test]
fn locks_follow_the_typed_program_until_the_user_chooses() {
    let mut after_a_scenario = opened("peterson");
    after_a_scenario.apply(Action::Scenario(0));
    for mut model in [after_a_scenario, opened("dekker"), Model::new(Route::Program, false)] {
        type_in(&mut model, POSIX);
        assert_eq!(locks(&model), Some(Locks::Any));
        assert!(model.session().unwrap().stage.settings_text().contains("locks=any"));
        type_in(&mut model, &POSIX.replace("pthread_", ""));
        assert_eq!(locks(&model), Some(Locks::Fifo));
        model.apply(Action::Set("locks", "fifo".to_owned()));
        type_in(&mut model, POSIX);
        assert_eq!(locks(&model), Some(Locks::Fifo));
    }
}

#[test]
fn a_saved_run_that_does_not_name_its_locks_keeps_first_come_ones() {
    for (settings, expected) in [("signal=hoare", Locks::Fifo), ("locks=any", Locks::Any), ("locks=auto", Locks::Any)] {
        let (id, file) = ("peterson".to_owned(), interleave_lesson::text("peterson").unwrap().to_owned());
        let saved =
            Saved { id, file, source: Some(POSIX.to_owned()), settings: settings.to_owned(), ..Saved::default() };
        let mut model = Model::new(Route::Lessons, false);
        model.apply(Action::Replace(saved.restore().unwrap()));
        assert_eq!(locks(&model), Some(expected), "{settings}");
    }
}
