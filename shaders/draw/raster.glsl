// Which corner of which sprite a vertex is. There are no vertex buffers.
#include "draw/brush.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"

layout(push_constant) uniform RasterPush {
    Raster raster;
    uint draw;
    uint corners;
    uint is_sorted;
} push;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };

struct Vertex {
    uint sprite;
    uint corner;
    bool is_spare; // past the draw's last sprite
};

// Only a sprite with an image can be fitted.
bool is_fitted() { return HAS_DETAILS && push.corners == 8; }

Vertex find_vertex() {
#ifdef VARIANT_QUADS
    uint index = gl_InstanceIndex * view_counters.draws[push.draw].per_instance + (gl_VertexIndex >> (is_fitted() ? 3 : 2));
#else
    uint index = gl_VertexIndex;
#endif
    index += view_counters.draws[push.draw].first;
    uint last = view_counters.draws[push.draw].last;
    uint sprite = min(index, last);
    if (push.is_sorted != 0) sprite = pairs[sprite].value;
    return Vertex(sprite, gl_VertexIndex & (is_fitted() ? 7 : 3), index > last);
}
