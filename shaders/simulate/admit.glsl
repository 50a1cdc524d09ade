// Decides how many of a step's births find room. One invocation of the planning pass calls it.

// `requested` counts each priority, lowest first; the batches come highest first. The first priority
// that does not fit is thinned evenly, so that no emitter starves and no gap shows.
void admit_births(uvec4 requested, uint room) {
    uint whole = 0;
    uint thinned = 0;
    for (int priority = 3; priority >= 0 && thinned == 0; priority--) {
        if (whole + requested[priority] <= room) whole += requested[priority]; else thinned = requested[priority];
    }
    uint accepted = thinned > 0 ? room : whole;
    uint skipped = whole + thinned - accepted;
    counters.admission = Admission(accepted, whole, skipped, float(skipped) / float(max(accepted - whole, 1)));
    counters.born += accepted;
    counters.dropped += requested.x + requested.y + requested.z + requested.w - accepted;
}
