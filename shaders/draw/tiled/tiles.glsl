// The tiled rasterizer, after AMD's talk on compute-based GPU particles:
//
//   bin -> cover -> plan -> scatter -> sort -> merge -> blend -> stack
//
// Lists are counted before they are filled, so a tile takes any number of sprites. A list is cut into
// chunks that fit shared memory. A deep tile, one with several chunks, has them merged into one order,
// blended side by side and then stacked, so no workgroup's work grows with the depth of a tile.
#include "draw/scene.glsl"
#include "draw/shape.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"

layout(push_constant) uniform TilePush {
    uint capacity; // entries in each half of the list memory
    float alpha_cutoff;
    float brightest; // that the sprites and the host's picture can be
    uint merge;    // which merge pass this is
    // Of the quads that draw a frame whose lists do not fit.
    uint is_sorted;
    uint corners;
} push;

struct TileGroups {
    uvec4 bins;
    uvec4 scatter;
    uvec4 chunks;
    uvec4 deep_chunks;
    uvec4 merges[TILE_MERGES];
};

struct Chunk {
    uint tile;
    uint first; // of the tile's list
    uint count; // of the tile's list
    uint index; // among the tile's chunks
};

// There can be more chunks than a dispatch is wide.
const uint CHUNKS_ACROSS = 32768;

uvec4 chunk_groups(uint chunks) { return uvec4(min(chunks, CHUNKS_ACROSS), divide_up(chunks, CHUNKS_ACROSS), 1, 0); }

uint this_chunk() { return gl_WorkGroupID.y * CHUNKS_ACROSS + gl_WorkGroupID.x; }

uint chunks_for(uint count) { return max(divide_up(count, BITONIC_BLOCK), 1); }

// Each merge moves a list to the other half of the memory. Returns where it is after all of them.
uint sorted_half(Chunk chunk) { return (findMSB(chunks_for(chunk.count) - 1) + 1 & 1) * push.capacity; }

uvec2 tile_corner(uint tile) { return uvec2(tile % tile_grid().x, tile / tile_grid().x) * TILE; }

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
// coarse bin: the sprite, and then the bin's column and row in 8 bits each and a mask of its tiles.
uvec2 first_tile_of_bin(uvec2 record) { return uvec2(record.y & 0xff, record.y >> 8 & 0xff) * BIN; }

uint tile_of_bit(uvec2 record, uint bit) {
    uvec2 tile = first_tile_of_bin(record) + uvec2(bit % BIN, bit / BIN);
    return tile.y * tile_grid().x + tile.x;
}
