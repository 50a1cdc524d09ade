//! Undo and redo, over whole texts. An effect file is a few kilobytes.

#[derive(Default)]
pub struct History {
    /// In both, the nearest step is last.
    before: Vec<String>,
    after: Vec<String>,
    is_in_gesture: bool,
}

impl History {
    /// Notes the text that an edit is about to replace, unless the edit goes on with a gesture.
    pub fn record(&mut self, text: &str) {
        if !self.is_in_gesture {
            self.before.push(text.to_owned());
        }
        self.is_in_gesture = true;
        self.after.clear();
    }

    pub fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.before.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.after.is_empty()
    }

    pub fn undo(&mut self, present: &str) -> Option<String> {
        let earlier = self.before.pop()?;
        self.after.push(present.to_owned());
        self.end_gesture();
        Some(earlier)
    }

    pub fn redo(&mut self, present: &str) -> Option<String> {
        let later = self.after.pop()?;
        self.before.push(present.to_owned());
        Some(later)
    }

    /// Changes every step, and drops those for which `change` gives nothing.
    pub fn rewrite(&mut self, change: impl Fn(&str) -> Option<String>) {
        for steps in [&mut self.before, &mut self.after] {
            *steps = steps.iter().filter_map(|step| change(step)).collect();
        }
    }
}
