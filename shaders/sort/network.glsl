// Batcher's odd-even merge network, as in Sylvan's thesis, section 3.2.3.1. The CPU twin is SortPass
// in src/sort/step.rs.

struct NetworkPass {
    uint merge;       // the length of the runs that this stage makes
    uint stride;
    uint comparisons;
};

// The lower index of a compare-and-swap. The other is `stride` above it.
uint lower_index(NetworkPass pass, uint comparison) {
    bool base_case = 2 * pass.stride == pass.merge;
    uint per_run = base_case ? pass.stride : pass.merge / 2 - pass.stride;
    uint run = comparison / per_run;
    uint within = comparison - run * per_run;
    uint spread = 2 * within - (within & (pass.stride - 1));
    return run * pass.merge + spread + (base_case ? 0 : pass.stride);
}
