// How a subgroup finds the sprites of a tile's list that meet its own pixels.
//
// It takes them a batch at a time. Each lane unpacks one sprite, and they then pass them around, so the loads and
// the work are shared by many sprites and pixels. Include it after patch.glsl and the buffer `lists`.

// With images or lights, a sprite in each lane takes many registers. Without those to spare, all lanes unpack the same one.
const bool TAKES_ONE = HAS_DETAILS && !HAS_SPARE_REGISTERS;

// What the subgroup's patches cover together.
struct Window {
    uint lanes;    // that look at the list side by side. Their votes fit a word
    uint quarters; // as in an entry
    vec2 middle;
    vec2 reach;    // to its outermost pixel centres
    float farthest;
};

// All lanes hold the same value, which a GPU can keep once, and not in a register of each. It does that only when it is
// told to, and ignores being told what it knows; so the value is first mixed with a 0 that could differ between lanes.
uvec4 once(uvec4 value) { return HAS_SPARE_REGISTERS ? value : subgroupBroadcastFirst(value | gl_SubgroupInvocationID * gl_WorkGroupID.z); }

vec4 once(vec4 value) { return uintBitsToFloat(once(floatBitsToUint(value))); }

uvec4 from_lane(uvec4 value, uint lane) { return TAKES_ONE ? once(value) : subgroupShuffle(value, lane); }

vec4 from_lane(vec4 value, uint lane) { return uintBitsToFloat(from_lane(floatBitsToUint(value), lane)); }

Brush from_lane(Brush brush, uint lane) {
    vec4 edges = from_lane(brush.edges, lane);
    return Brush(from_lane(brush.color, lane), from_lane(brush.to_sprite, lane), from_lane(brush.place, lane),
                 HAS_TILTS ? edges : edges.xyxy, from_lane(brush.depth, lane));
}

Window window_of(uvec2 tile_corner) {
    uint lanes = subgroupBallotBitCount(subgroupBallot(true));
    uint quarters = quarters_under(ivec4(patch_corner().xyxy + uvec4(0, 0, PATCH_WIDTH, PATCH_HEIGHT)));
    float farthest = -NO_SCENE;
    [[unroll]] for (uint block = 0; block < PIXELS; block++) farthest = max(farthest, scene[block]);
    for (uint away = 1; away < lanes; away *= 2) {
        quarters |= subgroupShuffleXor(quarters, away);
        farthest = max(farthest, subgroupShuffleXor(farthest, away));
    }
    uvec2 sides = uvec2(quarters & 0xf, quarters >> 4);
    vec2 low = vec2(findLSB(sides)) * QUARTER + 0.5;
    vec2 high = vec2(findMSB(sides) + 1) * QUARTER - 0.5;
    vec4 place = once(vec4(vec2(tile_corner) + 0.5 * (low + high), 0.5 * (high - low)));
    uvec4 rest = once(uvec4(quarters, floatBitsToUint(farthest), 0, 0));
    return Window(min(lanes, TEAM), rest.x, place.xy, place.zw, uintBitsToFloat(rest.y));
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

// Takes the nearest sprites that may meet the window, from a list at `first` that has so many `left`. Gives each lane its
// sprite, and returns how many there are. A lane without one still gets a sprite that exists.
uint take_batch(Window window, uint first, inout uint left, out uint sprite) {
    uint lane = gl_SubgroupInvocationID;
    uint size = TAKES_ONE ? 1 : window.lanes;
    uint own = min(lane, size - 1);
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

// The least, within the window, of four lines over the pixels.
vec4 least_of(Window window, vec4 along_x, vec4 along_y, vec4 at_middle) {
    return at_middle - abs(along_x) * window.reach.x - abs(along_y) * window.reach.y;
}

// Whether a sprite may show in the window: no side of the octagon around it has the whole window outside.
bool meets(Window window, Shape shape, Brush brush, Paint paint) {
    vec4 sides = reach_of(shape).xyxy + vec4(NUDGE * shape.pixel.xyxy);
    vec4 corners = vec4(all(shape.outline.is_round) ? length(sides.xy) : sides.x + sides.y);
    if (HAS_DETAILS) {
        mat2x4 polygon = polygon_at(look_of(paint));
        vec2 margin = MIP_SPREAD * shape.pixel;
        sides = min(sides, polygon[0] + margin.xyxy);
        corners = min(corners, polygon[1] + margin.x + margin.y);
    }

    // The sprite's point and 1, all over w: how they change along X and Y, and their values at the middle.
    bool recedes = HAS_TILTS && brush.depth.w > 0.0;
    vec3 x = vec3(brush.to_sprite.xy, recedes ? brush.depth.x : 0.0);
    vec3 y = vec3(brush.to_sprite.zw, recedes ? brush.depth.y : 0.0);
    vec2 middle = HAS_TILTS ? window.middle : window.middle - brush.place.xy;
    vec3 at = x * middle.x + y * middle.y + (HAS_TILTS ? vec3(brush.place.xy, recedes ? brush.depth.z : 1.0) : vec3(0, 0, 1));

    vec4 past_sides = least_of(window, vec4(x.xy, -x.xy) - sides * x.z, vec4(y.xy, -y.xy) - sides * y.z, vec4(at.xy, -at.xy) - sides * at.z);
    const mat2x4 DIAGONALS = mat2x4(1, -1, -1, 1, 1, 1, -1, -1);
    vec4 past_corners = least_of(window, DIAGONALS * x.xy - corners * x.z, DIAGONALS * y.xy - corners * y.z, DIAGONALS * at.xy - corners * at.z);
    float nearest = shape.distances.z - dot(abs(shape.distances.xy), reach_of(shape));
    return all(lessThanEqual(max(past_sides, past_corners), vec4(0))) && nearest <= window.farthest;
}
