// A prefix sum over a workgroup, with two barriers and no assumption about subgroups.
// Include it after the workgroup size, which must be a multiple of 8.

// Metal cannot size an array by a specialization constant, so a kernel whose size is one defines its largest.
#ifndef MOST_LANES
#define MOST_LANES gl_WorkGroupSize.x
#endif

const uint SCAN_RUNS = gl_WorkGroupSize.x / 8;
shared uint scan_values[MOST_LANES];
shared uint scan_run_sums[MOST_LANES / 8];

// The sum of `value` over the invocations before this one. All invocations must call it together.
uint sum_before(uint value, out uint total) {
    uint lane = gl_LocalInvocationIndex;
    scan_values[lane] = value;
    barrier();
    if (lane < SCAN_RUNS) {
        uint sum = 0;
        for (uint i = lane * 8; i < lane * 8 + 8; i++) {
            uint next = scan_values[i];
            scan_values[i] = sum;
            sum += next;
        }
        scan_run_sums[lane] = sum;
    }
    barrier();
    uint before = scan_values[lane];
    total = 0;
    for (uint run = 0; run < SCAN_RUNS; run++) {
        uint sum = scan_run_sums[run];
        before += run < lane / 8 ? sum : 0;
        total += sum;
    }
    return before;
}

// This invocation's contiguous share of `count` items, as [x, y).
uvec2 share_of(uint count) {
    uint each = (count + gl_WorkGroupSize.x - 1) / gl_WorkGroupSize.x;
    return min(uvec2(gl_LocalInvocationIndex, gl_LocalInvocationIndex + 1) * each, count);
}
