// The tiled rasterizer, after AMD's talk on compute-based GPU particles:
//
//   bin -> cover -> plan -> scatter -> sort and merge -> blend -> stack
//
// Lists are counted before they are filled, so a tile takes any number of sprites. They are sorted as
// draw/order/chunks.glsl says. A deep tile, one with several chunks, has them blended side by side and then
// stacked, so no workgroup's work grows with the depth of a tile.
#include "draw/order/chunks.glsl"
#include "draw/scene.glsl"
#include "draw/shape.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"

layout(push_constant) uniform TilePush {
    Merging merging;
    uint budget;     // the entries that the lists may take
    float alpha_cutoff;
    float brightest; // that the sprites and the host's picture can be
    uint kept_pairs; // if the order is kept, their number. A pair's place then serves as its key
    uint corners;    // of the quads that draw a frame whose lists do not fit
} push;

struct TileGroups {
    uvec4 bins;
    uvec4 scatter;
    uvec4 sort;
    uvec4 blend;
    uvec4 stack;
    uvec4 composite; // a draw
};

uvec2 tile_corner(uint tile) { return uvec2(tile % tile_grid().x, tile / tile_grid().x) * TILE; }

// A tile of halves is as large as a chunk of pairs, and takes its place in the second half of the memory.
uint picture_of(Chunk chunk, uint index) { return push.merging.capacity + chunk.first + index * BITONIC_BLOCK; }

// A chunk's picture holds what shows through as its logarithm, which a half keeps at both ends of the range.
uvec2 pack_pixel(vec4 pixel) { return uvec2(packHalf2x16(pixel.rg), packHalf2x16(vec2(pixel.b, log2(max(pixel.a, 1e-30))))); }

vec4 unpack_pixel(uvec2 halves) { return vec4(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y).x, exp2(unpackHalf2x16(halves.y).y)); }

// The tiles with a pixel centre inside a sprite's bounding box: from xy up to, but without, zw.
uvec4 tiles_under(Footprint footprint, Shape shape) {
    vec4 box = pixels_under(shape);
    bool shows = footprint.radius > 0.0 && all(lessThan(box.xy, box.zw));
    return shows ? (uvec4(box) + uvec4(0, 0, TILE - 1, TILE - 1)) / TILE : uvec4(0);
}

// Until the lists are sorted, the second half of their memory holds a record for each sprite in each
// coarse bin: the place of its pair, and then the bin's column and row in 8 bits each and a mask of its tiles.
uint record_at(uint index) { return push.merging.capacity + index; }

uvec2 tile_of_bit(uvec2 record, uint bit) { return uvec2(record.y & 0xff, record.y >> 8 & 0xff) * BIN + uvec2(bit % BIN, bit / BIN); }

uint number_of(uvec2 tile) { return tile.y * tile_grid().x + tile.x; }

// An entry of a list has its sprite above QUARTER_BITS, which tell the quarters of the tile's width, and then those of
// its height, that the sprite's box meets. So a subgroup passes over most of the sprites that miss it without
// a look at them.
const uint QUARTER = TILE / 4;

// `box` is in pixels from the tile's corner.
uint quarters_under(ivec4 box) {
    uvec4 ends = uvec4(1) << clamp(box + ivec4(0, 0, QUARTER - 1, QUARTER - 1), 0, int(TILE)) / QUARTER;
    return ends.z - ends.x | ends.w - ends.y << 4;
}

bool share_a_quarter(uint entry, uint quarters) { return (entry & quarters & 0x0f) != 0 && (entry & quarters & 0xf0) != 0; }
