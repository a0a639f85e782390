//! Which undefined calls are asked about. The names are model-written, as a student or a library might spell them.

use interleave_machine::{Machine, Settings};
use interleave_syntax::Severity;

const SYNCHRONISING: &str = "fetch_add fetchAdd fetch_sub fetch_and_increment fetchandinc FetchAndStore add_and_fetch \
    getAndIncrement get_and_set incrementAndGet compare_exchange compareAndSet cmpxchg test_set test_and_clear \
    load_linked store_conditional InterlockedIncrement __sync_synchronize smp_mb membar sfence memfence full_fence \
    take_lock takeLock getlock lockIt grab_lock drop_lock try_lock trylock rdlock read_lock write_unlock bufferlock \
    lock1 ReadLock rw_enter mtx_enter sem_take semGive sem_down sema_up SemPend semop OSSemPost xSemaphoreTake \
    futex_wait futex_wake cv_wait cvSignal condWait cond_notify notifyOne wake_all wakeAll wake_one wake_up_barber \
    wait_for wait_for_turn waitForOthers waitfull wait_event wait_all WaitOne WaitForSingleObject timed_wait await_turn \
    signal_next signalDone signalfull SetEvent reset_event set_flag clear_flag raise_flag barrier_wait barrier_sync \
    arrive_at_barrier sync sync_threads __syncthreads synchronize rendezvous count_down countDown latch_open unpark \
    suspend_self resume_thread block_on sleep_on sleep_until spin_until unblock enter_monitor monitor_exit \
    enter_section leave_section begin_cs end_cs request_cs release_cs cs_enter cs_exit begin_read end_write reader_enter \
    writer_exit start_reading done_writing down_read up_write begin_transaction acquire_read release_write \
    acquire_resource request_resource free_resource request_access pick_up_fork put_down_forks grab_chopsticks \
    drop_fork return_forks pickup_left_fork get_token pass_token pass_baton take_turn get_permit open_gate \
    irq_disable local_irq_save preempt_disable disable_ints disable_preemption splhigh rcu_read_lock join fork spawn \
    thread_create create_thread start_thread join_threads createProcess kill_process send_message receive_msg msgsnd \
    recv mq_send chan_put MPI_Bcast post peterson_enter bakery_exit P1 V2 flush_stores";

const CHECKING: &str = "assert_equal assertEquals assertTrue ASSERT_EQ my_assert assume check_invariant expect_eq \
    verify_equal panic fail fatal_error die until forever endif Break Return similarly same_as_above";

const HARMLESS: &str = "think eat work do_work doSomething produce consume produce_item consume_item insert_item \
    remove_item append take put get read_data write_data read_database write_data_base use_data_read think_up_data \
    cut_hair get_haircut enter_shop leave_shop leave pay sit_down stand_up walk drive cross_bridge board unboard \
    load unload run ride smoke make_cigarette cook serve deliver_toys help_elves prepare_sleigh get_hitched bond \
    compute calculate process_item process_message process_request handle_request read_request build_message \
    use_resource access_resource print_result display log_event show_state update_display clock_tick read_block \
    write_block unblocked_work count_sheep set_table open_door close_door start_engine stop_car finish_task get_task \
    create_item generate_number monitor_temperature take_reading acquire_sample wait_a_while wait_random_time wait_ms \
    busy_work random_delay usleep nanosleep sched_yield thread_sleep cpu_relax backoff spin rest idle nap park_car \
    join_queue post_letter check_ticket test_sample send_email transfer_data condense semester_work locker_room \
    waiter_serves waiting shuffle fflush srand play study browse other_work local_work task1 S1 stepA section_a";

/// The errors and warnings of a program in which two processes run this statement.
fn asked(declarations: &str, statement: &str) -> Vec<String> {
    let source = format!(
        "{declarations}\nvoid worker(int i) {{ {statement} }}\nvoid main() {{ cobegin {{ worker(0); worker(1); }} }}"
    );
    let remarks =
        Machine::compile(&source, Settings::default()).map_or_else(|errors| errors, |it| it.program.remarks.clone());
    remarks.into_iter().filter(|it| it.severity != Severity::Note).map(|it| it.message).collect()
}

#[test]
fn a_name_that_synchronises_or_checks_is_asked_about() {
    let names = SYNCHRONISING.split(' ').chain(CHECKING.split(' '));
    let is_silent = |name: &&str| !asked("", &format!("{name}();")).iter().any(|message| message.contains(*name));
    assert_eq!(names.filter(is_silent).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn an_everyday_name_is_an_activity() {
    let calls = HARMLESS.split(' ').flat_map(|name| [format!("{name}();"), format!("{name}(i);")]);
    assert_eq!(calls.flat_map(|call| asked("", &call)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_call_is_doubted_for_what_it_is_handed_or_where_it_stands() {
    for (declarations, statement, doubt) in [
        ("int hits;", "tally(hits);", "change `hits`"),
        ("int total;", "total = i; bump(total);", "change `total`"),
        ("int sum = 5;", "sum = 1; add_to(sum, i);", "change `sum`"),
        ("int free_now = 1;", "grab(free_now);", "change `free_now`"),
        ("bool up[2];", "hoist(up[i]); while (up[1 - i]);", "change `up`"),
        ("int buffer[2];", "enqueue(buffer, i); assert(buffer[0] < 2);", "change `buffer`"),
        ("int x;", "x++; confirm(x == 2);", "a condition"),
        ("int x;", "x++; verify(x, 2);", "checks `x`"),
        ("pid other;", "other = self(); nudge(other);", "a process"),
        ("", "int n = how_many(); if (n > 0) eat();", "`n` takes its result"),
        ("", "int n; fetch_next(&n); if (n > 0) eat();", "address of `n`"),
        ("int x; void relay(int *to) { poke(to); }", "relay(&x);", "address of `to`"),
        ("", "int k = 0; while (k < 2) increment(k);", "change `k`"),
        ("int x;", "guarded_by(i)\n{ x++; }", "heads a block"),
        ("", "enter(i); critical_section(); leave(i);", "entry to the critical section"),
        ("int x;", "claim_printer(); x++; relinquish_printer();", "keep others out"),
        ("int x;", "borrow_pen(); x++; give_back_pen();", "keep others out"),
        ("int x;", "take(i); x++; put(i);", "keep others out"),
        ("", "enter_bridge(); cross(); leave_bridge();", "keep others out"),
        ("int x;", "if (x > 0) sys_exit(); x++;", "does not go on"),
        ("", "snooze_till_called();", "synchronises"),
        ("int x;", "if (x > 0) stop(); x++;", "does not go on"),
    ] {
        let asked = asked(declarations, statement);
        assert!(asked.len() == 1 && asked[0].contains(doubt), "{statement}: {asked:?}");
    }
}

#[test]
fn a_call_that_only_uses_a_value_is_not_doubted() {
    for (declarations, statement) in [
        ("int count;", "count++; show(count); announce(count); log_state(count > 1);"),
        ("int buffer[2], out;", "buffer[i] = i; deliver(buffer[out]); out = 1;"),
        ("int duration = 5;", "cook(duration);"),
        ("int meals = 2;", "for (int k = 0; k < meals; k++) cook(meals);"),
        ("int item, db;", "produce(item); append(item); update(db);"),
        ("int buffer[3];", "int item = produce(); insert(buffer, item); consume(item);"),
        ("const int N = 2; int price[2] = {3, 4};", "pay(price[i], N);"),
        ("semaphore s = 1;", "wait(s); get_item(); critical_section(); signal(s);"),
        ("semaphore s = 1;", "wait(s); take_cup(); drink(); return_cup(); signal(s);"),
        ("int x;", "get_item(); x++; put_item(); spend();"),
        ("int x;", "wash_hands(); dry_hands(); x++;"),
        ("critical take_turn;", "take_turn();"),
        ("invariant inside(wait_in_line) < 3;", "wait_in_line();"),
        ("void take_lock() {}", "take_lock();"),
    ] {
        assert_eq!(asked(declarations, statement), [""; 0], "{statement}");
    }
}

#[test]
fn an_activity_tells_whether_it_is_undefined() {
    let source = "critical eat; void think() {} process P() { think(); eat(); rest(); remainder_section(); }";
    let machine = Machine::compile(source, Settings::default()).unwrap();
    let undefined = machine.program.activities.iter().filter(|activity| activity.undefined);
    assert_eq!(undefined.map(|activity| activity.name.as_str()).collect::<Vec<_>>(), ["rest"]);
}
