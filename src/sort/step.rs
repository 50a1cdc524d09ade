//! Batcher's odd-even merge network as a state machine, after Sylvan's thesis, section 3.2.3.1.

use std::fmt;

/// Where an odd-even merge sort stands. Each call of [`next`](Iterator::next) yields one pass, and after
/// the last the network starts over, so a sort can be spread over frames. No pass adds an inversion.
///
/// ```
/// let mut keys = [7, 3, 6, 8, 1, 4, 2];
/// let mut step = spindrift::SortStep::new(7);
/// for pass in step.by_ref().take(6) {
///     for (low, high) in pass.pairs() {
///         if keys[low as usize] > keys[high as usize] {
///             keys.swap(low as usize, high as usize);
///         }
///     }
/// }
/// assert_eq!(keys, [1, 2, 3, 4, 6, 7, 8]);
/// assert!(step.is_at_start());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortStep {
    count: u32,
    /// The stage being merged makes runs of `1 << stage`.
    stage: u32,
    /// Passes done in this stage, of `stage` in all.
    level: u32,
}

impl SortStep {
    /// The start of a sort of `count` elements. With fewer than two it yields nothing.
    ///
    /// # Panics
    /// If `count` is above 2³¹.
    pub fn new(count: u32) -> Self {
        let mut step = Self { count: 0, stage: 1, level: 0 };
        step.resize(count);
        step
    }

    /// Changes the count, and carries on from the same pass if the new network has it.
    ///
    /// # Panics
    /// If `count` is above 2³¹.
    pub fn resize(&mut self, count: u32) {
        assert!(count <= 1 << 31, "SortStep takes at most 2^31 elements");
        self.count = count;
        if self.stage > stages(count) {
            self.restart();
        }
    }

    /// Goes back to the first pass.
    pub fn restart(&mut self) {
        self.stage = 1;
        self.level = 0;
    }

    /// The number of passes in a whole sort.
    pub fn pass_count(&self) -> u32 {
        passes_through(stages(self.count))
    }

    /// Whether the next pass is the first, as it is when a sort has just ended.
    pub fn is_at_start(&self) -> bool {
        self.stage == 1
    }
}

impl Iterator for SortStep {
    type Item = SortPass;

    fn next(&mut self) -> Option<SortPass> {
        if self.count < 2 {
            return None;
        }
        let pass = SortPass { at: *self };
        self.level += 1;
        if self.level == self.stage {
            self.stage = self.stage % stages(self.count) + 1;
            self.level = 0;
        }
        Some(pass)
    }
}

fn stages(count: u32) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

fn passes_through(stage: u32) -> u32 {
    stage * (stage + 1) / 2
}

/// One level of the network: compare-and-swaps that share no element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortPass {
    at: SortStep,
}

impl SortPass {
    /// The length of the sorted runs that this pass's stage makes.
    pub fn merge(&self) -> u32 {
        1 << self.at.stage
    }

    /// The distance between the two elements of each comparison.
    pub fn stride(&self) -> u32 {
        self.merge() >> (self.at.level + 1)
    }

    /// The number of comparisons. Those that would reach past the last element are left out.
    pub fn comparisons(&self) -> u32 {
        let stride = self.stride();
        let count = self.at.count;
        // In the last, partial run, lower indices come in blocks of `stride` with gaps as long.
        let span = (count % self.merge()).saturating_sub(self.first() + stride);
        count / self.merge() * self.per_run()
            + span / (2 * stride) * stride
            + (span % (2 * stride)).min(stride)
    }

    /// The lower and the higher index of each comparison.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let merge = self.merge();
        let stride = self.stride();
        let first = self.first();
        let per_run = self.per_run();
        (0..self.comparisons()).map(move |comparison| {
            let run = comparison / per_run;
            let within = comparison % per_run;
            let low = run * merge + first + within / stride * 2 * stride + within % stride;
            (low, low + stride)
        })
    }

    /// The first lower index in a run. A stage's first pass, the base case, compares the run's halves.
    fn first(&self) -> u32 {
        if self.at.level == 0 { 0 } else { self.stride() }
    }

    fn per_run(&self) -> u32 {
        self.merge() / 2 - self.first()
    }
}

impl fmt::Display for SortPass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let number = passes_through(self.at.stage - 1) + self.at.level + 1;
        write!(f, "odd-even {number} of {}: ", self.at.pass_count())?;
        match self.at.level {
            0 => write!(f, "base {}", self.merge()),
            _ => write!(f, "merge {}, {}", self.merge(), self.stride()),
        }
    }
}
