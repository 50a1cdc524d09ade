//! Holds what `auto` expects against the device's own timestamps, and keeps to what is faster.
//!
//! Now and then a *round* gives each other strategy a few frames, between frames of the one that holds the view, so
//! that both see nearly the same particles. This knows nothing of Vulkan: it says what to run, and is told the times.

/// Frames that a challenger gets. Each is held against the holder's frame before it, and the median counts, so neither
/// a first use, another program nor a rising load decides.
const SAMPLES: usize = 3;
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
pub(super) struct Candidates {
    /// The one that the thresholds expect to be fastest.
    pub favourite: Strategy,
    /// In the order in which they are tried.
    pub all: Vec<Strategy>,
    /// Any measure of the frame's work.
    pub load: f64,
}

/// What a frame is to do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Pick {
    pub strategy: Strategy,
    /// The trial that wants its time.
    pub trial: Option<u32>,
    /// Whether it is only being tried.
    pub is_challenger: bool,
}

#[derive(Default)]
pub(super) struct Trials {
    /// The winner of the last trial, for as long as it is a candidate and the favourite stays.
    winner: Option<Strategy>,
    favourite: Strategy,
    trial: Option<Trial>,
    trials_begun: u32,
    /// The strategies that this round has yet to try.
    waiting: Vec<Strategy>,
    /// Frames since the last round, and how many are due.
    rested: u32,
    rest: u32,
    last_candidates: Option<Candidates>,
}

struct Trial {
    holder: Strategy,
    challenger: Strategy,
    frames: u32,
    /// Whether a frame of the challenger has yet to be reported.
    is_waiting: bool,
    holders_last_time: Option<f64>,
    /// The challenger's times over the holder's, in rising order.
    shares: Vec<f64>,
}

impl Trial {
    fn new(holder: Strategy, challenger: Strategy) -> Self {
        Self { holder, challenger, frames: 0, is_waiting: false, holders_last_time: None, shares: Vec::new() }
    }

    /// The challenger runs again only once its last time has arrived, and never in two frames in a row. So a slow one
    /// costs two frames.
    fn is_challengers_turn(&mut self) -> bool {
        self.frames += 1;
        let is_its_turn = !self.is_waiting && self.frames.is_multiple_of(2);
        self.is_waiting |= is_its_turn;
        is_its_turn
    }

    fn add_time(&mut self, is_challenger: bool, milliseconds: f64) {
        if !is_challenger {
            self.holders_last_time = Some(milliseconds);
            return;
        }
        self.is_waiting = false;
        self.shares.extend(self.holders_last_time.map(|holders| milliseconds / holders));
        self.shares.sort_by(f64::total_cmp);
    }

    fn winner(&self) -> Option<Strategy> {
        match self.shares.len() {
            SAMPLES if self.shares[SAMPLES / 2] < SHARE_TO_WIN => Some(self.challenger),
            SAMPLES => Some(self.holder),
            2 if self.shares[0] > HOPELESS => Some(self.holder),
            _ => None,
        }
    }
}

impl Trials {
    pub fn next(&mut self, candidates: &Candidates) -> Pick {
        let is_candidate = |strategy: &Strategy| candidates.all.contains(strategy);
        // What was measured on another scene is worth less than the thresholds.
        if std::mem::replace(&mut self.favourite, candidates.favourite) != candidates.favourite {
            self.winner = None;
            self.end_round();
        }
        if self.trial.as_ref().is_some_and(|trial| trial.frames >= PATIENCE) {
            self.end_round();
        }
        self.winner = self.winner.filter(is_candidate);
        self.waiting.retain(is_candidate);
        self.trial.take_if(|trial| !is_candidate(&trial.holder) || !is_candidate(&trial.challenger));

        let holder = self.winner.unwrap_or(candidates.favourite);
        if self.trial.is_none() {
            self.begin_any_trial(holder, candidates);
        }
        let Some(trial) = &mut self.trial else { return Pick { strategy: holder, ..Pick::default() } };
        let is_challenger = trial.is_challengers_turn();
        let strategy = if is_challenger { trial.challenger } else { trial.holder };
        Pick { strategy, trial: Some(self.trials_begun), is_challenger }
    }

    /// Takes the time of a frame, whenever that has arrived. Frames arrive in their order.
    pub fn report(&mut self, pick: Pick, milliseconds: f64) {
        let Some(trial) = self.trial.as_mut().filter(|_| pick.trial == Some(self.trials_begun)) else {
            return;
        };
        trial.add_time(pick.is_challenger, milliseconds);
        let Some(winner) = trial.winner() else { return };
        log::debug!("{:?} took {:.2?} times as long as {:?}", trial.challenger, trial.shares, trial.holder);
        if winner != trial.holder {
            self.rest = SHORTEST_REST;
        }
        self.winner = Some(winner);
        self.trial = None;
    }

    /// Gives up any trial. Its times are ignored when they arrive.
    pub fn end_round(&mut self) {
        self.trial = None;
        self.waiting.clear();
    }

    /// Also forgets what has been measured.
    pub fn start_over(&mut self) {
        *self = Self { trials_begun: self.trials_begun, ..Self::default() };
    }

    fn begin_any_trial(&mut self, holder: Strategy, candidates: &Candidates) {
        if self.waiting.is_empty() {
            self.rested = self.rested.saturating_add(1);
            let is_new = self.last_candidates.as_ref().is_none_or(|last| candidates.differs_from(last));
            let rest = if is_new { self.rest.min(SHORTEST_REST) } else { self.rest };
            if self.rested <= rest || candidates.all.len() < 2 {
                return;
            }
            self.rest = if is_new { SHORTEST_REST } else { (2 * rest).min(LONGEST_REST) };
            self.rested = 0;
            self.last_candidates = Some(candidates.clone());
            self.waiting =
                candidates.all.iter().rev().copied().filter(|&strategy| strategy != holder).collect();
        }
        if let Some(challenger) = self.waiting.pop().filter(|&challenger| challenger != holder) {
            self.trials_begun = self.trials_begun.wrapping_add(1);
            self.trial = Some(Trial::new(holder, challenger));
        }
    }
}

impl Candidates {
    fn differs_from(&self, other: &Self) -> bool {
        self.favourite != other.favourite
            || self.all != other.all
            || self.load.max(other.load) > NEW_LOAD * self.load.min(other.load)
    }
}

#[cfg(test)]
mod tests;
