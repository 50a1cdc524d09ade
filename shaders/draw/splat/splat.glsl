// The splat path. While all sprites add:
//
//   splat -> plan -> rest for each bucket, and then in the host's pass a composite draw and the quads
//
// A rasterizer sets up two triangles and shades whole 2 x 2 blocks for a sprite of a few pixels. Here
// the invocation that makes a small sprite adds it to the picture at once, so the sprite never goes
// through memory. Sums of integers are the same in any order. The other sprites are packed for the
// quads in an order that does not change from run to run.
//
// Among sprites that blend with alpha, the rest join those in the sort, and there is a layer of sums on each side:
//
//   alpha sprites -> cover -> splat -> rest -> sort, and then a composite, the sorted draw and another composite

// If all sprites have one hue, a pixel is a single sum, of its brightest channel.
layout(constant_id = 38) const bool ONE_HUE = false;
const uint CHANNELS = ONE_HUE ? 1 : 3;

// Sums are 16.16 fixed point, which reaches as far as a half does.
const float FIXED_ONE = 65536.0;

// With 64-bit atomics, one add takes the low bits of all three channels, and only what they carry goes to the sums. A
// carry also lands on the next channel's last bit, which is under a millionth of the light that caused it.
const uint LOW_BITS = 21;
const uint LOW_MASK = (1u << LOW_BITS) - 1;

uvec2 pack_low_bits(uvec3 value) {
    uvec3 low = value & LOW_MASK;
    return uvec2(low.r | low.g << LOW_BITS, low.g >> 32 - LOW_BITS | low.b << 2 * LOW_BITS - 32);
}

uvec3 unpack_low_bits(uvec2 words) { return uvec3(words.x, words.x >> LOW_BITS | words.y << 32 - LOW_BITS, words.y >> 2 * LOW_BITS - 32) & LOW_MASK; }

float brightest_of(vec3 color) { return max(max(color.r, color.g), color.b); }
