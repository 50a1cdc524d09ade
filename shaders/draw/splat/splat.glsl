// The splat path:
//
//   splat -> plan -> rest for each bucket, and then in the host's pass a composite draw and the quads
//
// A rasterizer sets up two triangles and shades whole 2 x 2 blocks for a sprite of a few pixels. Here
// the invocation that makes a small sprite adds it to the picture at once, so the sprite never goes
// through memory. Sums of integers are the same in any order. The other sprites are packed for the
// quads in an order that does not change from run to run.

// If all sprites have one hue, a pixel is a single sum, of its brightest channel.
layout(constant_id = 38) const bool ONE_HUE = false;
const uint CHANNELS = ONE_HUE ? 1 : 3;

// Sums are 16.16 fixed point, which reaches as far as a half does.
const float FIXED_ONE = 65536.0;

float brightest_of(vec3 color) { return max(max(color.r, color.g), color.b); }
