#version 460
// Two triangles over each tile that has any sprite.
#define IN_VERTEX_SHADER
#include "draw/order/chunks.glsl"
#include "draw/scene.glsl"

layout(std430) readonly buffer Chunks { Chunk chunks[]; };

void main() {
    Chunk chunk = chunks[gl_VertexIndex / 6];
    // Corners 0, 1, 2 and then 1, 2, 3. A deep tile's further chunks get no area.
    uint corner = chunk.index == 0 ? gl_VertexIndex % 3 + gl_VertexIndex / 3 % 2 : 0;
    uvec2 tile = uvec2(chunk.tile % tile_grid().x, chunk.tile / tile_grid().x) + uvec2(corner & 1, corner >> 1);
    gl_Position = vec4(min(vec2(tile * TILE) / view.size, 1.0) * 2.0 - 1.0, 0, 1);
}
