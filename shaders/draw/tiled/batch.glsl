// How a subgroup finds the sprites of a tile's list that meet its own pixels.
//
// It takes them a batch at a time. Each lane unpacks one sprite, and they then pass them around, so the loads and
// the work are shared by many sprites and pixels. Include it after patch.glsl and the buffer `lists`.

// With images or lights, a sprite in each lane takes many registers. Without those to spare, all lanes unpack
// the same one.
const bool TAKES_ONE = HAS_DETAILS && !HAS_SPARE_REGISTERS;

// What the subgroup's patches cover together.
struct Window {
    uint lanes;    // that look at the list side by side. Their votes fit a word
    uint quarters; // as in an entry
    float farthest;
};

// If all lanes hold the same value, a GPU can keep it once, and not in a register of each. It does that only when it is
// told to, and ignores being told what it knows; so the value is first mixed with a 0 that could differ between lanes.
uvec4 from_lane(uvec4 value, uint lane) {
    if (TAKES_ONE) value = subgroupBroadcastFirst(value | gl_SubgroupInvocationID * gl_WorkGroupID.z);
    if (!TAKES_ONE) value = subgroupShuffle(value, lane);
    return value;
}

vec4 from_lane(vec4 value, uint lane) { return uintBitsToFloat(from_lane(floatBitsToUint(value), lane)); }

Brush from_lane(Brush brush, uint lane) {
    vec4 edges = from_lane(brush.edges, lane);
    return Brush(from_lane(brush.color, lane), from_lane(brush.to_sprite, lane), from_lane(brush.place, lane),
                 mix(edges.xyxy, edges, bvec4(DRAWS_TILTS)), from_lane(brush.depth, lane));
}

Window find_window() {
    uint lanes = subgroupBallotBitCount(subgroupBallot(true));
    uint quarters = quarters_under(ivec4(patch_corner().xyxy + uvec4(0, 0, PATCH_WIDTH, PATCH_HEIGHT)));
    float farthest = -NO_SCENE;
    [[unroll]] for (uint block = 0; block < PIXELS; block++) farthest = max(farthest, scene[block]);
    for (uint away = 1; away < lanes; away *= 2) {
        quarters |= subgroupShuffleXor(quarters, away);
        farthest = max(farthest, subgroupShuffleXor(farthest, away));
    }
    uvec4 kept = from_lane(uvec4(quarters, floatBitsToUint(farthest), 0, 0), 0);
    return Window(min(lanes, TEAM), kept.x, uintBitsToFloat(kept.y));
}

// Its middle, and then how far its outermost pixel centres are from that.
vec4 place_of(Window window) {
    uvec2 sides = uvec2(window.quarters & 0xf, window.quarters >> 4);
    vec2 low = vec2(findLSB(sides)) * QUARTER + 0.5;
    vec2 high = vec2(findMSB(sides) + 1) * QUARTER - 0.5;
    return vec4(floor(first_pixel / TILE) * TILE + 0.5 * (low + high), 0.5 * (high - low));
}

// The place of a word's set bit that has so many below it.
uint place_of_bit(uint bits, uint below) {
    uint place = 0;
    [[unroll]] for (uint width = TEAM / 2; width > 0; width /= 2) {
        uint count = bitCount(bits >> place & (1u << width) - 1);
        place += below >= count ? width : 0;
        below -= below >= count ? count : 0;
    }
    return place;
}

uint entry_at(uint index) { return HAS_LONG_VIEWS ? two_words_at(Lists_texels, index).y : lists[index].y; }

// Takes the nearest sprites that may meet the window, from a list at `first` that has so many `left`. Gives each lane
// its sprite, and returns how many there are. A lane without one still gets a sprite that exists.
uint take_batch(Window window, uint first, inout uint left, out uint sprite) {
    uint lane = gl_SubgroupInvocationID;
    uint size = TAKES_ONE ? 1 : window.lanes;
    uint own = TAKES_ONE ? 0 : min(lane, size - 1);
    uint count = 0;
    do {
        uint looked_at = min(left, window.lanes);
        uint entry = entry_at(first + left - min(lane + 1, looked_at));
        uint hits = subgroupBallot(lane < looked_at && share_a_quarter(entry, window.quarters)).x;
        uint taken = min(bitCount(hits), size - count);
        uint next = subgroupShuffle(entry, min(TAKES_ONE ? findLSB(hits) : place_of_bit(hits, own - count), looked_at - 1));
        if (own >= count) sprite = next >> QUARTER_BITS;
        left -= taken < bitCount(hits) ? (TAKES_ONE ? findLSB(hits) + 1 : place_of_bit(hits, taken)) : looked_at;
        count += taken;
    } while (count < size && left > 0);
    return count;
}

// A sprite's point and 1, all over w: how they change along X and Y, and their values at a pixel.
mat3 points_at(Brush brush, vec2 pixel) {
    bool recedes = DRAWS_TILTS && brush.depth.w > 0.0;
    vec3 x = vec3(brush.to_sprite.xy, recedes ? brush.depth.x : 0.0);
    vec3 y = vec3(brush.to_sprite.zw, recedes ? brush.depth.y : 0.0);
    vec2 from = DRAWS_TILTS ? pixel : pixel - brush.place.xy;
    return mat3(x, y, x * from.x + y * from.y + (DRAWS_TILTS ? vec3(brush.place.xy, recedes ? brush.depth.z : 1.0) : vec3(0, 0, 1)));
}

// Whether any point within `reach` of that pixel is no further out than `limit`, along a direction in the
// sprite's plane.
bool comes_within(mat3 points, vec2 reach, vec2 outward, float limit) {
    vec3 line = vec3(outward, -limit) * points;
    return line.z <= dot(abs(line.xy), reach);
}

bool is_before(float distance, vec4 place, Brush brush) {
    if (!DRAWS_TILTS) return brush.depth.z <= distance;
    float middle = dot(brush.depth.xyz, vec3(place.xy, 1));
    float spread = dot(abs(brush.depth.xy), place.zw);
    // With a little to spare for the rounding of 1 / w.
    return brush.depth.w > 0.0 ? (middle + spread) * distance >= 0.999 : middle - spread <= distance;
}

// Whether a sprite may show in the window: no side of the octagon around it has the whole window outside.
bool meets(Window window, Brush brush, Paint paint) {
    const vec2 SIDES[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const vec2 CORNERS[4] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    vec4 place = place_of(window);
    mat3 points = points_at(brush, place.xy);
    bool is_round = HAS_DISCS && all(greaterThan(brush.place.zw, vec2(0)));
    bool may_show = is_before(window.farthest, place, brush);
    [[unroll]] for (uint i = 0; i < 4; i++) {
        // A soft edge reaches half a pixel out.
        bool is_within_side = comes_within(points, place.zw + 0.5, SIDES[i], 1.0);
        bool is_within_corner = !is_round || comes_within(points, place.zw + 0.5, CORNERS[i], sqrt(2.0));
        may_show = may_show && is_within_side && is_within_corner;
    }
    if (!HAS_DETAILS) return may_show;
    mat2x4 polygon = polygon_at(look_of(paint));
    [[unroll]] for (uint i = 0; i < 4; i++) {
        bool is_within_side = comes_within(points, place.zw + MIP_SPREAD, SIDES[i], polygon[0][i]);
        bool is_within_corner = polygon[1][i] >= 2.0 || comes_within(points, place.zw + MIP_SPREAD, CORNERS[i], polygon[1][i]);
        may_show = may_show && is_within_side && is_within_corner;
    }
    return may_show;
}
