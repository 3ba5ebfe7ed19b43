//! The names and numbers that shorthand has come to, each kept once.

use std::num::NonZeroU32;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Texts {
    texts: Vec<Rc<str>>,
    keys: FxHashMap<Rc<str>, NonZeroU32>,
}

impl Texts {
    pub fn key(&mut self, text: &str) -> NonZeroU32 {
        if let Some(&key) = self.keys.get(text) {
            return key;
        }
        let (text, key) = (Rc::<str>::from(text), NonZeroU32::MIN.saturating_add(self.texts.len() as u32));
        self.texts.push(text.clone());
        self.keys.insert(text, key);
        key
    }
}

impl Index<NonZeroU32> for Texts {
    type Output = str;
    fn index(&self, key: NonZeroU32) -> &str {
        &self.texts[key.get() as usize - 1]
    }
}
