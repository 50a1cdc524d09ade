//! Births that follow one another by a rule, and so can travel to the GPU as one record.

/// The top 16 bits of a birth's number say where it came from: the rate, one of the bursts, or one of these.
pub(super) const ORIGIN_SHIFT: u32 = 48;
pub(super) const FROM_MOVING: u64 = 0xfffe << ORIGIN_SHIFT;
pub(super) const FROM_HOST: u64 = 0xffff << ORIGIN_SHIFT;

/// Bursts of one size, at a rate that is steady or changes in a straight line. A steady flow is bursts of one.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub bursts: u64,
    pub burst_size: u64,
    /// The time of the first.
    pub start: f64,
    /// One over the rate at that time.
    pub interval: f64,
    /// The share by which the square of the rate grows with each burst.
    pub ramp: f64,
    /// The number of the first birth.
    pub serial: u64,
}

impl Run {
    pub fn count(&self) -> u64 {
        self.bursts.saturating_mul(self.burst_size)
    }

    /// Whether it comes from a burst, of the effect's or the host's, and not from a rate.
    pub fn is_burst(&self) -> bool {
        (1 << ORIGIN_SHIFT..FROM_MOVING).contains(&self.serial) || self.serial >= FROM_HOST
    }

    /// The rate at a burst, over that at the first.
    fn speedup_at(&self, burst: u64) -> f64 {
        (1.0 + self.ramp * burst as f64).max(1e-30).sqrt()
    }

    pub fn time_of(&self, burst: u64) -> f64 {
        self.start + 2.0 * burst as f64 * self.interval / (1.0 + self.speedup_at(burst))
    }

    /// Takes off the first bursts, and returns how many births they were.
    pub fn skip(&mut self, bursts: u64) -> u64 {
        let skipped = Self { bursts: bursts.min(self.bursts), ..*self };
        let speedup = self.speedup_at(skipped.bursts);
        self.bursts -= skipped.bursts;
        self.start = self.time_of(skipped.bursts);
        self.interval /= speedup;
        self.ramp /= speedup * speedup;
        self.serial = self.serial.wrapping_add(skipped.count());
        skipped.count()
    }

    pub fn skip_before(&mut self, time: f64) -> u64 {
        if time <= self.start {
            return 0;
        }
        if time > self.time_of(self.bursts.saturating_sub(1)) {
            return self.skip(self.bursts);
        }
        let intervals = (time - self.start) / self.interval;
        self.skip((intervals + 0.25 * self.ramp * intervals * intervals).ceil() as u64)
    }

    /// At most `most` of its births, over the same length of time.
    pub fn thinned_to(self, most: u64) -> Self {
        if self.count() <= most {
            return self;
        }
        let bursts = self.bursts.min(most);
        let burst_size = self.burst_size.min(most / bursts.max(1));
        let stride = self.bursts as f64 / bursts as f64;
        Self { bursts, burst_size, interval: self.interval * stride, ramp: self.ramp * stride, ..self }
    }
}
