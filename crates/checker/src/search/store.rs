//! States as bit fields in an arena. They are stored whole, so that two states are never taken for one.

use super::index::Index;
use crate::graph::Id;

/// About how many look-ups are made together, so that their cache misses overlap.
pub(crate) const BATCH: usize = 64;

/// A state of up to this many words is packed as tightly as it can be.
const NARROW: usize = 2;

/// Where a slot's code lives. A slot that has only ever had one value takes no bits.
#[derive(Clone, Copy, Default)]
struct Field {
    word: u32,
    shift: u32,
    mask: u64,
}

impl Field {
    fn get(self, words: &[u64]) -> u32 {
        (words[self.word as usize] >> self.shift & self.mask) as u32
    }

    fn set(self, words: &mut [u64], code: u32) {
        words[self.word as usize] = self.with(words[self.word as usize], code);
    }

    fn with(self, word: u64, code: u32) -> u64 {
        word & !(self.mask << self.shift) | u64::from(code) << self.shift
    }
}

pub(crate) struct Store {
    fields: Vec<Field>,
    /// For each slot, how many bits its codes need so far.
    needs: Vec<u32>,
    /// Words for each state.
    stride: usize,
    /// The first bit that no field uses.
    free_bit: usize,
    arena: Vec<u64>,
    len: usize,
    index: Index,
    /// States that have been put together, and not yet looked up.
    drafts: Vec<u64>,
    hashes: Vec<u64>,
}

#[inline]
fn hash(words: &[u64]) -> u64 {
    let mixed = words.iter().fold(0u64, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 32
}

/// For a few words, this is quicker than the call that `==` makes.
#[inline]
fn same(words: &[u64], others: &[u64]) -> bool {
    words.iter().zip(others).all(|(word, other)| word == other)
}

/// Hashes the states, and reads their entries. No read waits for another, so the memory serves them all at once.
#[inline(always)]
fn fetch(index: &Index, states: &[u64], stride: usize, hashes: &mut Vec<u64>) {
    hashes.clear();
    match stride {
        1 => hashes.extend(states.iter().map(|word| hash(&[*word]))),
        _ => hashes.extend(states.chunks_exact(stride).map(hash)),
    }
    std::hint::black_box(hashes.iter().fold(0, |sum, hash| sum ^ index.peek(*hash)));
}

/// Places a field at the first free bit, or in the next word if it would straddle two.
fn place(free_bit: &mut usize, width: u32) -> Field {
    if *free_bit % 64 + width as usize > 64 {
        *free_bit = free_bit.next_multiple_of(64);
    }
    let field = Field { word: (*free_bit / 64) as u32, shift: (*free_bit % 64) as u32, mask: (1 << width) - 1 };
    *free_bit += width as usize;
    field
}

impl Store {
    pub fn new(slots: usize) -> Self {
        Self {
            fields: vec![Field::default(); slots],
            needs: vec![0; slots],
            stride: 1,
            free_bit: 0,
            arena: Vec::new(),
            len: 0,
            index: Index::with_room_for(0),
            drafts: Vec::new(),
            hashes: Vec::new(),
        }
    }

    fn words(&self, id: Id) -> &[u64] {
        &self.arena[id as usize * self.stride..][..self.stride]
    }

    pub fn code(&self, id: Id, slot: u32) -> u32 {
        self.fields[slot as usize].get(self.words(id))
    }

    /// Reads many codes of one state.
    #[inline]
    pub fn codes(&self, id: Id) -> impl Fn(u32) -> u32 + Copy {
        let (fields, words) = (&self.fields[..], self.words(id));
        move |slot| fields[slot as usize].get(words)
    }

    /// Must be called before a code is first stored, and while there are no drafts.
    pub fn make_room(&mut self, slot: u32, code: u32) {
        let (old, need) = (self.fields[slot as usize], &mut self.needs[slot as usize]);
        *need = (*need).max(u32::BITS - code.leading_zeros());
        if u64::from(code) <= old.mask {
            return;
        }
        let mut free_bit = self.free_bit;
        let appended = place(&mut free_bit, (*need + 1).min(32));
        if old.mask == 0 && free_bit <= self.stride * 64 {
            (self.fields[slot as usize], self.free_bit) = (appended, free_bit);
        } else {
            self.repack();
        }
    }

    /// The fields, and the first free bit, if each slot that has had many values gets so many bits to spare.
    fn layout(&self, spare: u32) -> (Vec<Field>, usize) {
        let mut free_bit = 0;
        let field = |need: &u32| match need {
            0 => Field::default(),
            // Most of these are booleans. In a wide state there are too many to repack for each that is not.
            1 if self.stride <= NARROW => place(&mut free_bit, 1),
            _ => place(&mut free_bit, (need + spare).min(32)),
        };
        (self.needs.iter().map(field).collect(), free_bit)
    }

    /// Spare bits put off the next time that every state has to be packed again. A narrow state gets no word for them.
    fn repack(&mut self) {
        let words = |spare| self.layout(spare).1.div_ceil(64);
        let fewest = words(0);
        let spare = if fewest > NARROW { 1 } else { (1..=3).rfind(|spare| words(*spare) == fewest).unwrap_or(0) };
        let (fields, free_bit) = self.layout(spare);
        let old_fields = std::mem::replace(&mut self.fields, fields);
        let moved: Vec<_> = old_fields.into_iter().zip(&self.fields).filter(|(old, _)| old.mask != 0).collect();
        let needed = free_bit.div_ceil(64);
        let stride = needed + needed / 8;
        let mut arena = vec![0; self.len * stride];
        for (old_words, new_words) in self.arena.chunks_exact(self.stride).zip(arena.chunks_exact_mut(stride)) {
            moved.iter().for_each(|(old, new)| new.set(new_words, old.get(old_words)));
        }
        (self.arena, self.stride, self.free_bit) = (arena, stride, free_bit);
        self.reindex(self.len);
    }

    fn reindex(&mut self, room: usize) {
        // The old index goes first, so that the two never take memory together.
        self.index = Index::with_room_for(0);
        let mut index = Index::with_room_for(room);
        let mut ids = 0..;
        for batch in self.arena.chunks(self.stride * BATCH) {
            fetch(&index, batch, self.stride, &mut self.hashes);
            for (hash, id) in self.hashes.iter().zip(&mut ids) {
                if let Err(vacancy) = index.find(*hash, |_| false) {
                    index.fill(vacancy, id);
                }
            }
        }
        self.index = index;
    }

    /// Forgets all but the first states.
    pub fn truncate(&mut self, len: usize) {
        self.arena.truncate(len * self.stride);
        self.len = len;
        self.reindex(len);
    }

    /// Puts together the state that is `base` with these (slot, code) changes.
    #[inline]
    pub fn draft(&mut self, base: Id, changes: &[(u32, u32)]) {
        if self.stride == 1 {
            let set = |word, (slot, code): &(u32, u32)| self.fields[*slot as usize].with(word, *code);
            return self.drafts.push(changes.iter().fold(self.arena[base as usize], set));
        }
        let start = self.drafts.len();
        self.drafts.extend_from_slice(&self.arena[base as usize * self.stride..][..self.stride]);
        let draft = &mut self.drafts[start..];
        changes.iter().for_each(|(slot, code)| self.fields[*slot as usize].set(draft, *code));
    }

    /// Puts the codes of these slots, which must share a dictionary, in rising order in every draft.
    pub fn sort_drafts(&mut self, slots: &[u32]) {
        let field = |place: usize| self.fields[slots[place] as usize];
        for draft in self.drafts.chunks_exact_mut(self.stride) {
            for mut place in 1..slots.len() {
                let code = field(place).get(draft);
                while place > 0 && field(place - 1).get(draft) > code {
                    field(place).set(draft, field(place - 1).get(draft));
                    place -= 1;
                }
                field(place).set(draft, code);
            }
        }
    }

    /// Appends each draft's number to `ids`. A new state is added, and gets the next number.
    pub fn commit(&mut self, ids: &mut Vec<Id>) {
        // Most states fit one word, and the loops over words vanish where the compiler knows that.
        match self.stride {
            1 => self.commit_with(1, ids),
            stride => self.commit_with(stride, ids),
        }
        self.drafts.clear();
    }

    #[inline(always)]
    fn commit_with(&mut self, stride: usize, ids: &mut Vec<Id>) {
        let most = self.len + self.drafts.len() / stride;
        if !self.index.has_room_for(most) {
            self.reindex(most);
        }
        let Self { arena, index, drafts, hashes, len, .. } = self;
        fetch(index, drafts, stride, hashes);
        let first_word = |hash: &u64| arena.get(index.guess(*hash) as usize * stride).unwrap_or(&0);
        std::hint::black_box(hashes.iter().fold(0, |sum, hash| sum ^ first_word(hash)));
        for (draft, hash) in drafts.chunks_exact(stride).zip(hashes) {
            let found = index.find(*hash, |id| same(&arena[id as usize * stride..][..stride], draft));
            ids.push(found.unwrap_or_else(|vacancy| {
                index.fill(vacancy, *len as Id);
                arena.extend(draft.iter().copied());
                *len += 1;
                *len as Id - 1
            }));
        }
    }

    /// The number of the state that has these (slot, code) pairs. A new one is added.
    pub fn add(&mut self, codes: &[(u32, u32)]) -> Id {
        self.drafts = self.pack(codes).expect("room was made for each code");
        let mut ids = Vec::new();
        self.commit(&mut ids);
        ids[0]
    }

    pub fn find(&self, codes: &[(u32, u32)]) -> Option<Id> {
        let words = self.pack(codes)?;
        self.index.find(hash(&words), |id| same(self.words(id), &words)).ok()
    }

    fn pack(&self, codes: &[(u32, u32)]) -> Option<Vec<u64>> {
        let mut words = vec![0; self.stride];
        for (slot, code) in codes {
            let field = self.fields[*slot as usize];
            (u64::from(*code) <= field.mask).then(|| field.set(&mut words, *code))?;
        }
        Some(words)
    }

    pub fn bytes(&self) -> usize {
        self.arena.len() * 8 + self.index.bytes()
    }
}
