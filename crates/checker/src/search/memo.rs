//! Remembers what the machine answered, as a decision tree over the slots that it read.
//!
//! The machine is deterministic: given the same values for the slots that it has read so far, it reads the same slot
//! next. So one answer serves every state that agrees on those few slots.

const UNKNOWN: u32 = u32::MAX;
/// Set in a link that is an answer and not a question.
const ANSWER: u32 = 1 << 31;

/// Asks for a slot's code. The links cover the codes from `first` on.
struct Question {
    slot: u32,
    first: u32,
    links: Vec<u32>,
}

/// One tree for each root. Answers are numbers below 2³¹ − 1.
pub(super) struct Memo {
    roots: Vec<u32>,
    questions: Vec<Question>,
    pub bytes: usize,
}

impl Memo {
    pub fn new(roots: usize) -> Self {
        Self { roots: vec![UNKNOWN; roots], questions: Vec::new(), bytes: 0 }
    }

    #[inline]
    pub fn recall(&self, root: usize, code: impl Fn(u32) -> u32) -> Option<u32> {
        let mut link = self.roots[root];
        while link & ANSWER == 0 {
            let question = &self.questions[link as usize];
            link = *question.links.get(code(question.slot).wrapping_sub(question.first) as usize)?;
        }
        (link != UNKNOWN).then_some(link & !ANSWER)
    }

    /// `read` lists the slots in the order in which they were first read.
    pub fn remember(&mut self, root: usize, read: &[u32], code: impl Fn(u32) -> u32, answer: u32) {
        // The question, and the place in its links, that the last slot led to.
        let mut place = None;
        for slot in read {
            let code = code(*slot);
            if *self.link(root, place) == UNKNOWN {
                *self.link(root, place) = self.questions.len() as u32;
                self.questions.push(Question { slot: *slot, first: code, links: Vec::new() });
                self.bytes += 2 * size_of::<Question>();
            }
            let index = *self.link(root, place) as usize;
            let question = &mut self.questions[index];
            assert_eq!(question.slot, *slot, "a move depended on something that it did not read through the world");
            let before = question.links.len();
            if code < question.first {
                question.links.splice(..0, (code..question.first).map(|_| UNKNOWN));
                question.first = code;
            }
            let offset = (code - question.first) as usize;
            question.links.resize(question.links.len().max(offset + 1), UNKNOWN);
            self.bytes += (question.links.len() - before) * 8;
            place = Some((index, offset));
        }
        *self.link(root, place) = answer | ANSWER;
    }

    fn link(&mut self, root: usize, place: Option<(usize, usize)>) -> &mut u32 {
        match place {
            Some((question, offset)) => &mut self.questions[question].links[offset],
            None => &mut self.roots[root],
        }
    }
}
