// What the draw of one layer of splats is told.

layout(push_constant) uniform SplatPush {
    vec3 color; // with ONE_HUE, that of every sprite
    uint layer;
    vec2 origin;
    vec2 size;
} push;
