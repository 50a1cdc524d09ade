// Records that differ from lane to lane are read through a texel view of their buffer, 16 bytes at a time. That costs a
// desktop GPU what a storage load does, and far less where storage loads are split into words, as lavapipe's are.
//
// The view of a block `Name` is called `Name_texels`.
#ifndef TEXELS_GLSL
#define TEXELS_GLSL

// False if the device's views are too short for its buffers. The records are then loaded as they are declared.
layout(constant_id = 41) const bool HAS_LONG_VIEWS = false;

#define TEXELS layout(set = 0) uniform utextureBuffer
#define words_at(view, index) texelFetch(view, int(index))
#define floats_at(view, index) uintBitsToFloat(words_at(view, index))
// Counted in steps of 8 bytes.
#define two_words_at(view, index) half_of(words_at(view, (index) / 2), index)

uvec2 half_of(uvec4 texel, uint index) { return mix(texel.xy, texel.zw, bvec2(index & 1)); }

#endif
