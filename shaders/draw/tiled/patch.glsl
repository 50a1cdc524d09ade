// The pixels of a tile that one invocation shades, and what it has summed in them.
//
// A team of neighbouring lanes covers a block of pixels, and several blocks make its patch. Each lane has one pixel in
// every block, so however small a sprite is, its pixels are spread over many lanes.

layout(constant_id = 42) const uint TEAM = 32;
const uint BLOCK_WIDTH = TEAM >= 32 ? 8 : 4;
const uint BLOCK_HEIGHT = TEAM / BLOCK_WIDTH;
const uint PIXELS = TILE * TILE / gl_WorkGroupSize.x;
// Metal cannot size an array by a specialization constant. What is never indexed takes no registers.
const uint MOST_PIXELS = 32;
const uint BLOCKS_ACROSS = PIXELS >= 16 ? 4 : 2;
const uint BLOCKS_DOWN = PIXELS / BLOCKS_ACROSS;
const uint PATCH_WIDTH = BLOCKS_ACROSS * BLOCK_WIDTH;
const uint PATCH_HEIGHT = BLOCKS_DOWN * BLOCK_HEIGHT;

// The centre of this lane's first pixel. Then for each, its premultiplied colour, with what still shows through in w;
// and the scene behind it.
vec2 first_pixel;
vec4 sums[MOST_PIXELS];
float scene[MOST_PIXELS];

// From the tile's corner. Teams go down and then across, so the two in a wave of 64 make a square.
uvec2 patch_corner() {
    uint team = gl_LocalInvocationIndex / TEAM;
    return uvec2(team / (TILE / PATCH_HEIGHT) * PATCH_WIDTH, team % (TILE / PATCH_HEIGHT) * PATCH_HEIGHT);
}

vec2 pixel_of(uint block) {
    return first_pixel + vec2(ivec2(block % BLOCKS_ACROSS * BLOCK_WIDTH, block / BLOCKS_ACROSS * BLOCK_HEIGHT));
}

void begin_patch(uvec2 tile_corner) {
    uint lane = gl_LocalInvocationIndex % TEAM;
    first_pixel = vec2(tile_corner + patch_corner() + uvec2(lane % BLOCK_WIDTH, lane / BLOCK_WIDTH)) + 0.5;
    uint tiles_across = tile_grid().x;
    [[unroll]] for (uint block = 0; block < PIXELS; block++) {
        sums[block] = vec4(0, 0, 0, 1);
        scene[block] = scene_distance(uvec2(ivec2(pixel_of(block))), tiles_across);
    }
}

// A bit for each block in which this lane's pixel is inside a box.
uint blocks_within(vec4 box) {
    vec4 blocks = ceil((box - first_pixel.xyxy) / vec2(BLOCK_WIDTH, BLOCK_HEIGHT).xyxy);
    ivec4 ends = ivec4(clamp(blocks, vec4(0), vec2(BLOCKS_ACROSS, BLOCKS_DOWN).xyxy));
    uvec4 below = ~(uvec4(~0u) << ends * ivec2(1, BLOCKS_ACROSS).xyxy);
    // A product copies the columns' bits into each row.
    return (below.z & ~below.x) * (~0u / ((1u << BLOCKS_ACROSS) - 1)) & below.w & ~below.y;
}

// Registers cannot be indexed, so these two look at every block.
float scene_in(uint wanted) {
    float found = scene[0];
    [[unroll]] for (uint block = 1; block < PIXELS; block++) found = block == wanted ? scene[block] : found;
    return found;
}

void put_behind(uint wanted, vec4 color) {
    [[unroll]] for (uint block = 0; block < PIXELS; block++) {
        sums[block] = fma(color * vec4(1, 1, 1, -1), vec4(block == wanted ? sums[block].w : 0.0), sums[block]);
    }
}

// What is skipped is taken to look like what is not, so it may be up to twice as bright as that and be off by no more
// than the cutoff allows. Below this colour, a pixel is black to the eye.
const float DARKEST = 0.01;

// Whether what is behind the patch could still be seen in this lane's pixels. The first and the last stand
// for their colour: a subgroup stops only if all its lanes may, so any pixel that is darker than they say
// lies closely among bright ones.
bool could_show_through(float brightest, float alpha_cutoff) {
    float clearest = 0.0;
    [[unroll]] for (uint block = 0; block < PIXELS; block++) clearest = max(clearest, sums[block].w);
    vec3 color = min(sums[0].rgb, sums[PIXELS - 1].rgb);
    float own = max(2.0 * max(max(color.r, color.g), color.b), DARKEST);
    return clearest * max(brightest, own) > (1.0 - alpha_cutoff) * own;
}
