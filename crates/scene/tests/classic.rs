//! The scenes of the classic problems tell the truth about the run.

mod common;

use common::*;
use interleave_scene::Scene;

fn random_runs(id: &str) -> impl Iterator<Item = Vec<(interleave_machine::run::Snapshot, Scene)>> {
    let lesson = lesson(id);
    let flavours = ["fifo", "any", "busy"].into_iter().zip(1..);
    flavours
        .map(move |(flavour, seed)| Show::of(&lesson, &lesson.source, settings(flavour)).at_random(seed, 400, false))
}

#[test]
fn forks_go_to_hands_and_a_deadlock_draws_the_circle() {
    let scenes = scenario("philosophers-naive");
    assert!(all(&scenes[1].root, "fork held").is_empty());
    for (id, fork) in all(&scenes[2].root, "fork").into_iter().enumerate() {
        assert!(distance(fork, figure(&scenes[2], id)) < 30);
    }
    assert_eq!([2, 3].map(|moment| all(&scenes[moment].root, "waits-for").len()), [0, 5]);
    assert_eq!(caption(&scenes[3], 4), "for fork[0]");
}

#[test]
fn the_state_array_decides_who_eats() {
    let scene = &scenario("philosophers-states")[4];
    assert_eq!([0, 1, 2, 3].map(|id| caption(scene, id)), ["eating", "hungry", "eating", "thinking"]);
    assert_eq!(["fork p0", "fork p1", "fork p2"].map(|held| all(&scene.root, held).len()), [2, 0, 2]);
}

#[test]
fn a_philosopher_without_a_seat_stays_standing() {
    let scenes = scenario("philosophers-four-seats");
    let sat_down = [0, 1, 2, 3, 4].map(|id| distance(figure(&scenes[1], id), figure(&scenes[2], id)) > 0);
    assert_eq!(sat_down, [true, true, true, true, false]);
}

#[test]
fn the_shop_fills_and_turns_a_customer_away() {
    let scenes = scenario("sleeping-barber");
    assert_eq!([2, 4, 6].map(|moment| caption(&scenes[moment], 0)), ["asleep", "awake", "cutting"]);
    assert_eq!([1, 2, 3, 4].map(|id| room_of(&scenes[10], id)), ["Barber", "Waiting room", "Waiting room", "Street"]);
    assert_eq!((caption(&scenes[10], 4).as_str(), caption(&scenes[11], 1).as_str()), ("turned away", "trimmed"));
    assert!(scenes[10].description.starts_with("2 of 2 chairs are taken."));
}

#[test]
fn one_customer_is_with_the_barber_while_he_cuts_and_never_two() {
    let mut cuts = 0;
    for (_, scene) in random_runs("sleeping-barber").flatten() {
        let served = (1..=4).filter(|id| room_of(&scene, *id) == "Barber").count();
        let cutting = usize::from(caption(&scene, 0) == "cutting");
        assert!((cutting..=1).contains(&served), "{}", scene.description);
        cuts += cutting;
    }
    assert!(cuts > 0);
}

#[test]
fn ingredients_travel_from_the_table_to_a_smoker() {
    let scenes = scenario("smokers");
    assert_eq!(scenes[3].description, "The table has the paper. The table has the matches.");
    assert_eq!(scenes[5].description, "smoker(0) has the paper. smoker(0) has the matches.");
    assert_eq!(scenes[6].description, "smoker(0) is smoking.");
    assert_eq!(
        scenario("smokers-naive")[6].description,
        "smoker(0) has the paper. smoker(1) has the matches. Deadlock."
    );
    assert_eq!(scenario("smokers-pushers")[5].description, "pusher(2) has the paper. pusher(2) has the matches.");
}

#[test]
fn ingredients_vanish_only_into_a_cigarette() {
    for id in ["smokers", "smokers-naive", "smokers-pushers"] {
        let mut cigarettes = 0;
        for run in random_runs(id) {
            let shown = |scene: &Scene| 3 - all(&scene.root, "ingredient gone").len();
            let smoked = |run: &interleave_machine::run::Snapshot| {
                run.watches.iter().flat_map(|watch| &watch.activity_counts).sum::<u32>()
            };
            for pair in run.windows(2) {
                let (before, after) = (shown(&pair[0].1), shown(&pair[1].1));
                if smoked(&pair[1].0) > smoked(&pair[0].0) {
                    assert_eq!((before, after), (2, 0), "{id}");
                    cigarettes += 1;
                } else {
                    assert!(
                        (before..=2).contains(&after),
                        "{id}: {} → {}",
                        pair[0].1.description,
                        pair[1].1.description
                    );
                }
            }
        }
        assert!(cigarettes > 0 || id == "smokers-naive");
    }
}

#[test]
fn each_item_is_made_stored_and_taken_once_and_in_order() {
    for id in ["unbounded-buffer", "bounded-buffer", "bounded-buffer-two-locks"] {
        for run in random_runs(id) {
            // The items, in the order in which they come to a producer, a slot and a consumer.
            let mut legs: [Vec<String>; 3] = Default::default();
            let mut earlier = Vec::new();
            for (_, scene) in &run {
                let items = all(&scene.root, "item");
                for item in &items {
                    let stored = all(&scene.root, "slot").iter().any(|slot| place(slot) == place(item));
                    let leg = if stored { 1 } else { usize::from(place(item).0 > 320) * 2 };
                    let name = words(item);
                    assert!(legs[leg + 1..].iter().all(|later| !later.contains(&name)), "{id}: {name} went back");
                    if !legs[leg].contains(&name) {
                        legs[leg].push(name);
                    }
                }
                let now: Vec<String> = items.into_iter().map(words).collect();
                assert!(earlier.iter().all(|name| now.contains(name) || legs[2].contains(name)), "{id}: one vanished");
                earlier = now;
            }
            assert!(legs[0].len() >= 4 && legs[0].len() == legs[1].len(), "{id}: {legs:?}");
            assert_eq!(legs[1], legs[2], "{id}");
        }
    }
}

#[test]
fn the_pointers_follow_in_and_out() {
    let scene = &scenario("bounded-buffer")[10];
    let slots = all(&scene.root, "slot");
    let nearest = |pointer| (0..3).min_by_key(|slot| distance(slots[*slot], pointer)).unwrap();
    let pointers: Vec<_> = all(&scene.root, "pointer").into_iter().map(|tag| (words(tag), nearest(tag))).collect();
    assert_eq!(pointers, [("in".to_owned(), 0), ("out".to_owned(), 1)]);
}

#[test]
fn readers_share_the_room_while_the_writer_waits() {
    let scene = &scenario("readers-writers")[4];
    assert_eq!([0, 1, 2, 3].map(|id| room_of(scene, id)), ["Shared data", "Shared data", "Readers", "Entry"]);
    assert_eq!([0, 3].map(|id| caption(scene, id)), ["reading", "for wrt"]);
}
