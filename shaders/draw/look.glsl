// From a particle to its sprite.
#include "draw/pose.glsl"
#include "draw/tone.glsl"

// What is thinner than this, in pixels, is drawn this wide and as much fainter, which keeps its numbers in range.
const float THINNEST = 1.0 / 16.0;
// Nor is a flat sprite's height over its width beyond a half's range.
const float MOST_SLENDER = 16000.0;

// `size` is its width and height. Returns whether any of it can be seen.
bool lay_flat(inout Sprite sprite, vec3 center, vec2 size, float angle) {
    float w = w_at(center.z);
    vec2 pixels = min(abs(size) * abs(view.to_pixels.y) / w, 1e9);
    vec2 widened = max(pixels, HAS_TURNS ? max(THINNEST, longest_of(pixels) / MOST_SLENDER) : THINNEST);
    sprite.paint.alpha *= pixels.x * pixels.y / (widened.x * widened.y);
    sprite.footprint = Footprint(to_homogeneous(center, 1.0).xy / w, center.z, 0.5 * widened.x);
    if (HAS_TURNS) sprite.paint.turn = (uint(fract(angle) * 65536.0 + 0.5) & 0xffff) | packHalf2x16(vec2(0, widened.y / widened.x * sign(size.y)));

    float depth = depth_at(center.z);
    // Its filter reaches half a pixel further.
    vec2 extent = extent_of(axes_of(sprite.footprint, sprite.paint), vec2(1)) + 0.5;
    bool is_on_screen = all(lessThan(abs(sprite.footprint.center - 0.5 * view.size), 0.5 * view.size + extent));
    return w > 0.0 && depth >= 0.0 && depth <= 1.0 && is_on_screen && pixels.x > 0.0 && pixels.y > 0.0;
}

// The same for a quad in space.
bool lay_tilted(inout Sprite sprite, Quad quad) {
    bool has_area = min(dot(quad.x, quad.x), dot(quad.y, quad.y)) > 1e-24;
    sprite.paint.blue_material |= MATERIAL_TILTED << 16;
    sprite.footprint = Footprint(quad.center.xy, quad.center.z, length(quad.x));
    sprite.tilt = tilt_of(quad);
    return has_area && is_in_view(quad);
}

// A volume is as deep as it is wide. It is drawn at its front, so that the depth test lets all of it through, and is
// shrunk toward the eye to look the same. It fades as the camera goes into it, and is gone when that reaches
// its centre.
void bring_to_front(inout Quad quad, inout Paint paint) {
    float half_depth = length(quad.x);
    float pull = clamp(0.9 * (quad.center.z - view.range.x), 0.0, half_depth);
    float shrink = pull > 0.0 ? w_at(quad.center.z - pull) / w_at(quad.center.z) : 1.0;
    quad = Quad(vec3(quad.center.xy * shrink, quad.center.z - pull), quad.x * shrink, quad.y * shrink);
    paint.alpha *= pull / max(half_depth, 1e-30);
    paint.turn = floatBitsToUint(half_depth + pull);
}

// The radius is 0 if none of the sprite can be seen.
Sprite make_sprite(Particle particle, Look look, float scale, vec4 tint) {
    uint number = look.material >> MATERIAL_BITS;
    float lived = share_lived(particle);
    vec4 random = HAS_TURNS ? randoms_of(particle.seed) : vec4(0);
    vec3 position = to_view(particle.position);
    vec3 direction = direction_of(to_view_axes(particle.velocity));
    Tone tone = tone_of(particle, look, tint, lived, random.w, position, direction);

    Sprite sprite;
    sprite.paint = paint_of(tone, look, UPRIGHT);
    sprite.tilt = Tilt(uvec3(0), 0.0);
    float width = width_of(particle, look, lived) * scale;
    bool is_visible;
    uvec2 light_axes = uvec2(0);
    if (HAS_TURNS) {
        Pose pose = pose_of(particle, look, position, direction, width, lived, random.xy);
        uint lighting = look.lighting & ~LIGHTING_AT_PIXELS;
        if (HAS_PIXEL_LIGHT && lighting == LIGHTING_VELOCITY) light_axes.x = pack_direction(direction);
        if (HAS_PIXEL_LIGHT && lighting >= LIGHTING_SPHERE) {
            mat2x3 axes = light_axes_of(pose);
            light_axes = uvec2(pack_direction(axes[0]), pack_direction(axes[1]));
        }
        bool is_volume = LOOK >= LOOK_LAYERED && (looks[number].picture.flags & FLIPBOOK_VOLUME) != 0;
        if (is_volume) bring_to_front(pose.quad, sprite.paint);
        if (pose.is_tilted || is_volume) is_visible = lay_tilted(sprite, pose.quad);
        else is_visible = lay_flat(sprite, pose.quad.center, vec2(2.0 * length(pose.quad.x), pose.height), pose.angle);
    } else {
        is_visible = lay_flat(sprite, position, vec2(width), 0.0);
    }
    if (!(particle.alive && !particle.settling && is_visible)) sprite.footprint.radius = 0.0;

    sprite.detail = detail_of(particle, tone, look, light_axes, lived, random.z);
    return sprite;
}
