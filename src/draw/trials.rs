//! Holds what `auto` expects against the device's own timestamps, and keeps to what is faster.
//!
//! Now and then a *round* gives each other strategy a few frames, between frames of the one that holds the view, so that
//! both see nearly the same particles. This knows nothing of Vulkan: it says what to run, and is told the times.

/// Frames that each side of a trial gets. The best counts, since a first use or another program can only add time.
const SAMPLES: u32 = 3;
/// A challenger must take under this share of the holder's time, so that noise does not flip the path.
const SHARE_TO_WIN: f64 = 0.9;
/// One that is this much slower in two frames gets no third.
const HOPELESS: f64 = 1.5;
/// Frames between rounds. The rest doubles with each round that changes nothing.
const SHORTEST_REST: u32 = 64;
const LONGEST_REST: u32 = 4096;
/// A load that has changed by this factor since the last round gets the next one after the shortest rest.
const NEW_LOAD: f64 = 2.0;
/// A trial that has not had its times after so many frames ends the round.
const PATIENCE: u32 = 64;

/// Which of the compute paths a frame uses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Strategy {
    pub splats: bool,
    pub tiles: bool,
}

/// The strategies that a frame may take.
#[derive(Clone)]
pub(super) struct Field {
    /// The one that the thresholds expect to be fastest.
    pub favourite: Strategy,
    /// In the order in which they are tried.
    pub all: Vec<Strategy>,
    /// Any measure of the frame's work.
    pub load: f64,
}

/// What a frame is to do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Turn {
    pub strategy: Strategy,
    /// The trial that wants its time.
    pub trial: Option<u32>,
    /// Whether it is only being tried.
    pub is_challenger: bool,
}

#[derive(Default)]
pub(super) struct Trials {
    /// The winner of the last trial, for as long as it is in the field.
    winner: Option<Strategy>,
    trial: Option<Trial>,
    trials_begun: u32,
    /// Those that this round has yet to try.
    waiting: Vec<Strategy>,
    /// Frames since the last round, and how many are due.
    rested: u32,
    rest: u32,
    last_field: Option<Field>,
}

struct Trial {
    holder: Runner,
    challenger: Runner,
    frames: u32,
}

struct Runner {
    strategy: Strategy,
    started: u32,
    finished: u32,
    best: f64,
}

impl Runner {
    fn new(strategy: Strategy) -> Self {
        Self { strategy, started: 0, finished: 0, best: f64::INFINITY }
    }
}

impl Trial {
    /// Times come a few frames late. The challenger waits for its last, so a slow one costs two frames, and never two in a row.
    fn next_runner(&mut self) -> Strategy {
        self.frames += 1;
        let Self { holder, challenger, .. } = self;
        let is_challengers_turn = challenger.started == challenger.finished
            && challenger.started < holder.started.min(SAMPLES)
            && self.frames.is_multiple_of(2);
        let runner = if is_challengers_turn { challenger } else { holder };
        runner.started += 1;
        runner.strategy
    }

    fn winner(&self) -> Option<Strategy> {
        let Self { holder, challenger, .. } = self;
        let share = challenger.best / holder.best;
        match holder.finished.min(challenger.finished) {
            SAMPLES.. if share < SHARE_TO_WIN => Some(challenger.strategy),
            SAMPLES.. => Some(holder.strategy),
            2 if share > HOPELESS => Some(holder.strategy),
            _ => None,
        }
    }
}

impl Trials {
    pub fn next(&mut self, field: &Field) -> Turn {
        let is_in_field = |strategy: &Strategy| field.all.contains(strategy);
        self.winner = self.winner.filter(is_in_field);
        self.waiting.retain(is_in_field);
        self.trial
            .take_if(|trial| ![trial.holder.strategy, trial.challenger.strategy].iter().all(is_in_field));
        if self.trial.take_if(|trial| trial.frames >= PATIENCE).is_some() {
            self.waiting.clear();
        }
        let holder = self.winner.unwrap_or(field.favourite);
        if self.trial.is_none() {
            self.begin_any_trial(holder, field);
        }
        match &mut self.trial {
            Some(trial) => {
                let strategy = trial.next_runner();
                let is_challenger = strategy == trial.challenger.strategy;
                Turn { strategy, trial: Some(self.trials_begun), is_challenger }
            }
            None => Turn { strategy: holder, ..Turn::default() },
        }
    }

    /// Takes the time of a frame, whenever that has arrived.
    pub fn report(&mut self, turn: Turn, milliseconds: f64) {
        let Some(trial) = self.trial.as_mut().filter(|_| turn.trial == Some(self.trials_begun)) else {
            return;
        };
        let runner = if turn.is_challenger { &mut trial.challenger } else { &mut trial.holder };
        runner.finished += 1;
        runner.best = runner.best.min(milliseconds);
        if let Some(winner) = trial.winner() {
            let Trial { holder, challenger, .. } = &trial;
            log::debug!(
                "auto timed {:?} at {:.3} ms, and {:?} at {:.3} ms",
                holder.strategy,
                holder.best,
                challenger.strategy,
                challenger.best
            );
            if winner != trial.holder.strategy {
                self.rest = SHORTEST_REST;
            }
            self.winner = Some(winner);
            self.trial = None;
        }
    }

    fn begin_any_trial(&mut self, holder: Strategy, field: &Field) {
        if self.waiting.is_empty() {
            self.rested = self.rested.saturating_add(1);
            let is_new = self.last_field.as_ref().is_none_or(|last| field.differs_from(last));
            let rest = if is_new { self.rest.min(SHORTEST_REST) } else { self.rest };
            if self.rested <= rest || field.all.len() < 2 {
                return;
            }
            self.rest = if is_new { SHORTEST_REST } else { (2 * rest).min(LONGEST_REST) };
            self.rested = 0;
            self.last_field = Some(field.clone());
            self.waiting = field.all.iter().rev().copied().filter(|&strategy| strategy != holder).collect();
        }
        if let Some(challenger) = self.waiting.pop().filter(|&challenger| challenger != holder) {
            self.trials_begun = self.trials_begun.wrapping_add(1);
            self.trial =
                Some(Trial { holder: Runner::new(holder), challenger: Runner::new(challenger), frames: 0 });
        }
    }
}

impl Field {
    fn differs_from(&self, other: &Self) -> bool {
        self.favourite != other.favourite
            || self.all != other.all
            || self.load.max(other.load) > NEW_LOAD * self.load.min(other.load)
    }
}

#[cfg(test)]
mod tests;
