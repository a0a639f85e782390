//! Messages and rendezvous. A channel or an entry is a mailbox of capacity 0, and a lone send or receive is a `select`
//! with one alternative.

use super::offers::Open;
use super::runner::{Executed, Flow, Runner};
use super::{Act, ChoiceKind, Event, Status};
use crate::program::{Post, Type};

/// How an offer can be met now.
#[derive(Clone, Copy)]
enum Way {
    Partner(usize),
    /// By putting a message in the mailbox, or taking out the one at this place.
    Mailbox(usize),
}

impl Runner<'_, '_> {
    pub(super) fn exchange(&mut self, index: u32) -> Executed {
        let exchange = &self.program.exchanges[index as usize];
        self.access_shared_state();
        if self.process.status != Status::Ready {
            super::family::leave_queue(self.machine, self.world, self.id, &self.process);
            self.process.status = Status::Ready;
            self.process.conclude(self.program, &[], exchange.offers.len() as i32);
            self.report(Event::TimedOut);
            return Ok(Flow::Next);
        }
        let offers = self.process.offers(self.program);
        let mut ready = Vec::new();
        for open in &offers {
            self.check_offer(open)?;
            if ready.is_empty() || !exchange.priority {
                self.check_partners(open)?;
                ready.extend(self.way(open).map(|way| (open.clone(), way)));
            }
        }
        if !ready.is_empty() {
            let (open, way) = ready.swap_remove(self.pick(ready.iter().map(|(open, _)| open)));
            return self.carry_out(&open, way);
        }
        if exchange.otherwise {
            self.process.conclude(self.program, &[], exchange.offers.len() as i32);
            self.report(Event::NoneReady);
            return Ok(Flow::Next);
        }
        let ending = exchange.terminate.filter(|_| self.process.open_ending(self.program).is_some());
        let first = offers.first().map(|open| open.cell).or(ending);
        let first = first.ok_or("every alternative of this `select` is closed, and it has no `else`")?;
        self.refuse_to_block_the_parent()?;
        self.process.status = Status::Asleep(first);
        for cell in self.process.sleeps_on(self.program).into_iter().rev() {
            self.sleep_on(cell, self.program.cell_type(cell).post() == Some(Post::Direct));
        }
        self.did(if offers.iter().any(|open| open.offer.sends) { Act::Offered } else { Act::Listened }, first, None);
        Ok(Flow::Stay)
    }

    fn check_offer(&mut self, open: &Open) -> Result<(), String> {
        if open.offer.sends && self.program.cell_type(open.cell).post() == Some(Post::Direct) {
            self.numbered(open.message[0])?;
        }
        let ended = self.world.cell(open.cell) < 0;
        let Some(owner) = self.machine.owner_of(open.cell) else { return Ok(()) };
        let names = || (self.program.cell_name(open.cell), self.machine.name(owner));
        if ended && open.offer.sends {
            let (mailbox, owner) = names();
            return Err(format!("`{mailbox}` no longer exists, because its owner {owner} has ended"));
        }
        if !open.offer.sends && owner != self.id {
            let (mailbox, owner) = names();
            return Err(format!("only its owner {owner} may receive from `{mailbox}`"));
        }
        Ok(())
    }

    fn way(&mut self, open: &Open) -> Option<Way> {
        let messages = self.machine.messages_of(open.cell);
        if !open.offer.sends {
            let place = self.world.queue(messages).chunks(open.offer.width).position(|message| open.accepts(message));
            if place.is_some() {
                return place.map(Way::Mailbox);
            }
        }
        let partner = self.first_waiter(open.cell, &|other| open.meets(other)).map(|(id, _)| Way::Partner(id));
        let Type::Mailbox { capacity, .. } = *self.program.cell_type(open.cell) else { return None };
        let room = capacity.is_none_or(|capacity| self.world.cell(open.cell) < capacity as i32);
        partner.or((open.offer.sends && room).then_some(Way::Mailbox(0)))
    }

    /// The oldest sleeper that has wanted offers, and those offers.
    pub(super) fn first_waiter(&mut self, cell: u32, wanted: &dyn Fn(&Open) -> bool) -> Option<(usize, Vec<Open>)> {
        self.sleepers(cell).into_iter().find_map(|id| {
            let process = self.world.process(id);
            let mut offers = process.offers(self.program);
            offers.retain(wanted);
            if let crate::program::Op::Exchange(index) = self.program.code[process.pc as usize].op
                && self.program.exchanges[index as usize].priority
            {
                offers.truncate(1);
            }
            (!offers.is_empty()).then_some((id, offers))
        })
    }

    fn pick<'o>(&mut self, offers: impl Iterator<Item = &'o Open>) -> usize {
        let options: Vec<_> = offers.map(|open| (open.offer.span, open.cell)).collect();
        let last = options.len() as i32 - 1;
        self.world.choose(ChoiceKind::Alternative(options), 0, last) as usize
    }

    fn partner(&mut self, cell: u32, wanted: &dyn Fn(&Open) -> bool) -> Option<(usize, Open)> {
        let (id, mut offers) = self.first_waiter(cell, wanted)?;
        Some((id, offers.swap_remove(self.pick(offers.iter()))))
    }

    fn carry_out(&mut self, open: &Open, way: Way) -> Executed {
        let (cell, sends) = (open.cell, open.offer.sends);
        let (other, message, partner) = match way {
            Way::Partner(id) => {
                let partner = self.partner(cell, &|other| open.meets(other));
                let sent = partner.as_ref().filter(|_| !sends).map_or(open, |(_, theirs)| theirs);
                (Some(id), sent.message.clone(), partner)
            }
            Way::Mailbox(_) if sends => {
                self.deposit(open);
                (None, open.message.clone(), None)
            }
            Way::Mailbox(place) => {
                let width = open.offer.width;
                let message = self.change_messages(cell, |all| all.drain(place * width..(place + 1) * width).collect());
                // The room that this makes goes to the sender who has waited longest.
                let sender = self.partner(cell, &|other| other.cell == cell && other.offer.sends);
                sender.iter().for_each(|(_, theirs)| self.deposit(theirs));
                (None, message, sender)
            }
        };
        let is_call = self.program.cell_type(cell).post() == Some(Post::Entry);
        if is_call && sends {
            self.refuse_to_block_the_parent()?;
        }
        self.report(passing(open, &message, other));
        if let Some((id, theirs)) = partner {
            let their_message = if theirs.offer.sends { &theirs.message } else { &message };
            self.world.report(id, passing(&theirs, their_message, other.map(|_| self.id)));
            let mut process = self.rouse(id);
            if is_call && !sends {
                process.conclude(self.program, &[], cell as i32 + 1);
                self.requeue(id, process, cell + 1);
            } else {
                process.conclude(self.program, if sends { &message } else { &[] }, theirs.index as i32);
                self.send_on(id, process);
            }
        }
        self.worked = true;
        if is_call && sends {
            self.process.conclude(self.program, &[], cell as i32 + 1);
            self.process.pc += 1;
            self.sleep_on(cell + 1, false);
            return Ok(Flow::End);
        }
        self.process.conclude(self.program, if sends { &[] } else { &message }, open.index as i32);
        Ok(Flow::Next)
    }

    fn change_messages<T>(&mut self, cell: u32, change: impl FnOnce(&mut Vec<i32>) -> T) -> T {
        let all = self.world.queue_mut(self.machine.messages_of(cell));
        let result = change(all);
        let count = all.len() / self.program.cell_type(cell).fields().len();
        self.world.set_cell(cell, count as i32);
        result
    }

    fn deposit(&mut self, Open { cell, message, .. }: &Open) {
        // Direct messages are kept by receiver, since the order between receivers means nothing.
        let direct = self.program.cell_type(*cell).post() == Some(Post::Direct);
        self.change_messages(*cell, |all| {
            let later = all.chunks(message.len()).filter(|other| direct && other[0] > message[0]).count();
            all.extend(message);
            let from = all.len() - (later + 1) * message.len();
            all[from..].rotate_right(message.len());
        });
    }

    /// Ends an `accept`: the caller gets the parameters back, and goes on.
    pub(super) fn reply(&mut self, results: u32) {
        let (queue, caller) = (self.pop() as u32, self.pop() as usize);
        let results = self.process.stack.split_off(self.process.stack.len() - results as usize);
        self.access_shared_state();
        self.did(Act::Replied, queue, Some(caller));
        // A caller that has crashed is no longer in the queue.
        if self.sleepers(queue).contains(&caller) {
            let mut process = self.rouse(caller);
            process.stack.pop();
            process.stack.extend(results);
            self.send_on(caller, process);
        }
    }

    pub(super) fn open_mailboxes(&mut self, id: usize) {
        for (cell, _) in self.machine.owners.iter().filter(|(_, owner)| *owner == id) {
            self.change_messages(*cell, |_| ());
        }
    }

    /// Those who were waiting to send try again, and so meet the error at their own line.
    pub(super) fn close_mailboxes(&mut self) {
        let id = self.id;
        for (cell, _) in self.machine.owners.iter().filter(|(_, owner)| *owner == id) {
            self.change_messages(*cell, Vec::clear);
            self.world.set_cell(*cell, -1);
            for sender in self.sleepers(*cell) {
                let process = self.rouse(sender);
                self.world.put_process(sender, process);
            }
        }
    }
}

fn passing(open: &Open, message: &[i32], other: Option<usize>) -> Event {
    let (cell, message) = (open.cell, message.to_vec());
    if open.offer.sends {
        Event::Sent { cell, message, to: other }
    } else {
        Event::Received { cell, message, from: other }
    }
}
