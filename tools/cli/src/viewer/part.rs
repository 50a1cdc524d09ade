//! The parts of an effect file that the editor shows one at a time.

/// An entry of a list such as `[[force]]`, or with no index a section such as `[system]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    pub key: &'static str,
    pub index: Option<usize>,
}

impl Part {
    pub fn entry(key: &'static str, index: usize) -> Self {
        Self { key, index: Some(index) }
    }

    pub fn section(key: &'static str) -> Self {
        Self { key, index: None }
    }

    /// As in the key of a mistake: `force.2`.
    pub fn path(self) -> String {
        self.index.map_or(self.key.to_owned(), |index| format!("{}.{index}", self.key))
    }

    /// What it is called once another has been taken out of the file.
    pub fn after_removal_of(self, gone: Self) -> Option<Self> {
        match self.index {
            _ if self == gone => None,
            Some(index) if self.key == gone.key && self.index > gone.index => {
                Some(Self::entry(self.key, index - 1))
            }
            _ => Some(self),
        }
    }
}
