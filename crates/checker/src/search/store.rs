//! States as bit fields in an arena. They are stored whole, so that two states are never taken for one.

use hashbrown::HashTable;

use crate::graph::Id;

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
        let word = &mut words[self.word as usize];
        *word = *word & !(self.mask << self.shift) | u64::from(code) << self.shift;
    }
}

pub(super) struct Store {
    fields: Vec<Field>,
    /// Words for each state.
    stride: usize,
    /// The first bit that no field uses.
    free_bit: usize,
    arena: Vec<u64>,
    ids: HashTable<Id>,
    /// The state that is being put together.
    draft: Vec<u64>,
}

fn hash(words: &[u64]) -> u64 {
    let mixed = words.iter().fold(0u64, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 32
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
            stride: 1,
            free_bit: 0,
            arena: Vec::new(),
            ids: HashTable::new(),
            draft: Vec::new(),
        }
    }

    fn words(&self, id: Id) -> &[u64] {
        &self.arena[id as usize * self.stride..][..self.stride]
    }

    pub fn code(&self, id: Id, slot: u32) -> u32 {
        self.fields[slot as usize].get(self.words(id))
    }

    /// Must be called before a code is first stored.
    pub fn make_room(&mut self, slot: u32, code: u32) {
        let old = self.fields[slot as usize];
        if u64::from(code) <= old.mask {
            return;
        }
        // A spare bit halves the number of times that every state has to be packed again.
        let width = (code.ilog2() + 2).min(32);
        let mut free_bit = self.free_bit;
        let appended = place(&mut free_bit, width);
        if old.mask == 0 && free_bit <= self.stride * 64 {
            (self.fields[slot as usize], self.free_bit) = (appended, free_bit);
        } else {
            self.repack(slot, width);
        }
    }

    fn repack(&mut self, widened: u32, width: u32) {
        let mut free_bit = 0;
        let mut moved = Vec::new();
        for (slot, field) in self.fields.iter_mut().enumerate() {
            let width = if slot == widened as usize { width } else { field.mask.count_ones() };
            if width > 0 {
                let new = place(&mut free_bit, width);
                moved.push((std::mem::replace(field, new), new));
            }
        }
        let needed = free_bit.div_ceil(64);
        let stride = needed + needed / 8;
        let mut arena = vec![0; self.ids.len() * stride];
        for (old_words, new_words) in self.arena.chunks_exact(self.stride).zip(arena.chunks_exact_mut(stride)) {
            moved.iter().for_each(|(old, new)| new.set(new_words, old.get(old_words)));
        }
        (self.arena, self.stride, self.free_bit) = (arena, stride, free_bit);
        self.index(self.ids.capacity());
    }

    /// Walking the arena in order is much kinder to the cache than the table's own way of growing.
    fn index(&mut self, capacity: usize) {
        self.ids = HashTable::new();
        let mut ids = HashTable::with_capacity(capacity);
        for (words, id) in self.arena.chunks_exact(self.stride).zip(0..) {
            ids.insert_unique(hash(words), id, |id| hash(self.words(*id)));
        }
        self.ids = ids;
    }

    /// The number of the state that is `base` (or all zeros) with these (slot, code) changes. A new one is added.
    pub fn add(&mut self, base: Option<Id>, changes: &[(u32, u32)]) -> Id {
        let mut draft = std::mem::take(&mut self.draft);
        draft.clear();
        match base {
            Some(base) => draft.extend_from_slice(self.words(base)),
            None => draft.resize(self.stride, 0),
        }
        changes.iter().for_each(|(slot, code)| self.fields[*slot as usize].set(&mut draft, *code));
        let id = base
            .filter(|base| self.holds(*base, &draft))
            .or_else(|| self.lookup(&draft))
            .unwrap_or_else(|| self.append(&draft));
        self.draft = draft;
        id
    }

    fn holds(&self, id: Id, words: &[u64]) -> bool {
        self.words(id).iter().zip(words).all(|(own, other)| own == other)
    }

    fn lookup(&self, words: &[u64]) -> Option<Id> {
        self.ids.find(hash(words), |id| self.holds(*id, words)).copied()
    }

    fn append(&mut self, words: &[u64]) -> Id {
        if self.ids.len() == self.ids.capacity() {
            self.index((2 * self.ids.len()).max(64));
        }
        let id = self.ids.len() as Id;
        self.arena.extend_from_slice(words);
        let (arena, stride) = (&self.arena, self.stride);
        self.ids.insert_unique(hash(words), id, |id| hash(&arena[*id as usize * stride..][..stride]));
        id
    }

    pub fn find(&self, codes: &[(u32, u32)]) -> Option<Id> {
        let mut words = vec![0; self.stride];
        for (slot, code) in codes {
            let field = self.fields[*slot as usize];
            (u64::from(*code) <= field.mask).then(|| field.set(&mut words, *code))?;
        }
        self.lookup(&words)
    }

    pub fn bytes(&self) -> usize {
        self.arena.len() * 8 + self.ids.capacity() * 6
    }
}
