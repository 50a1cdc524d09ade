// A sprite's colour and shape, unpacked once for all its pixels, and where a pixel falls on it.
#ifndef BRUSH_GLSL
#define BRUSH_GLSL
#include "draw/for_target.glsl"
#include "draw/shape.glsl"

// The rectangle of the framebuffer that sprites are drawn into.
struct Raster {
    vec2 origin;
    vec2 size;
    float scale; // its pixels for each of the view's
};

struct Brush {
    vec4 color;     // premultiplied. An additive sprite covers nothing, so one blend state serves both
    vec4 to_sprite; // two columns: how a pixel's point of the sprite changes along the screen's X and Y
    // xy: its centre, or if DRAWS_TILTS the third column. zw: for each axis, 1 if it is round and -1 if it is snapped.
    vec4 place;
    vec4 edges;     // for -X, -Y, +X and +Y: what turns a point's gap from that edge into widths of the filter
    // A plane over the pixels: the distance, or if DRAWS_TILTS under perspective 1 / w. Then 1 if it is the
    // latter, so that no pixel has to ask the view.
    vec4 depth;
};

// A pixel on a sprite.
struct Spot {
    vec2 at;        // from -1 to 1 along the sprite's own X and Y
    mat2 steps;     // from there to the next pixels
    float distance; // along the view axis
    float cover;    // the share of the pixel that is on the sprite
    float body;     // a disc's opacity there, or else 1
};

// The filter is a shade narrower than a pixel, so that rounding leaves a sprite on whole pixels exact.
const float CRISP = 1.0 - 1.0 / 1024.0;

Brush brush_of(Shape shape, Paint paint) {
    Outline outline = shape.outline;
    vec3 straight = vec3(unpackHalf2x16(paint.red_green), unpackHalf2x16(paint.blue_material).x);
    vec4 color = vec4(straight, is_additive(paint) ? alpha_of_adding() : 1.0) * (paint.alpha * outline.gain);
    vec2 profile = vec2(outline.is_round) - vec2(outline.is_snapped) * float(HAS_DETAILS);
    // A hard edge has a NUDGE of blur, and a soft one a whole pixel.
    vec2 nudges = mix(fract(outline.blur), vec2(0), outline.is_round);
    vec2 blur = outline.blur * mix(vec2(1), vec2(CRISP), greaterThan(outline.size, vec2(0.9)));
    if (!DRAWS_TILTS) {
        mat2 axes = mat2(shape.to_pixels);
        mat2 to_sprite = HAS_TURNS ? inverse(axes) : mat2(1.0 / axes[0].x, 0, 0, 1.0 / axes[1].y);
        vec2 edges = 0.5 * outline.size / blur;
        vec2 center = shape.to_pixels[2].xy - (HAS_TURNS ? axes * (to_sprite * vec2(1) * nudges) : nudges);
        return Brush(color, vec4(to_sprite[0], to_sprite[1]), vec4(center, profile), edges.xyxy, vec4(shape.distances, 0));
    }
    mat3 from = shape.from_pixels;
    from[2].xy += (from[0].xy + from[1].xy) * nudges;
    vec4 slopes = max(abs(from[0].z + vec4(from[0].xy, -from[0].xy)), abs(from[1].z + vec4(from[1].xy, -from[1].xy)));
    vec4 depth = has_perspective() ? vec4(vec3(0, 0, 1) * from, 1) : vec4(shape.distances * from, 0);
    return Brush(color, vec4(from[0].xy, from[1].xy), vec4(from[2].xy, profile), 1.0 / max(slopes * blur.xyxy, 1e-30), depth);
}

// The same for the pixels of a framebuffer, so that no fragment has to convert.
Brush brush_in(Raster raster, Brush brush) {
    brush.to_sprite /= raster.scale;
    brush.depth.xy /= raster.scale;
    brush.place.xy = DRAWS_TILTS ? brush.place.xy - mat2(brush.to_sprite) * raster.origin : brush.place.xy * raster.scale + raster.origin;
    brush.depth.z -= dot(brush.depth.xy, raster.origin);
    return brush;
}

Spot spot_of(Brush brush, vec2 pixel) {
    Spot spot;
    mat2 to_sprite = mat2(brush.to_sprite);
    // A pixel's share of the strip between two opposite edges.
    vec2 covers;
    if (DRAWS_TILTS) {
        bool recedes = brush.depth.w > 0.0;
        float depth = dot(brush.depth.xyz, vec3(pixel, 1));
        // The sprite's point and 1, all over w.
        vec3 point = vec3(to_sprite * pixel + brush.place.xy, recedes ? depth : 1.0);
        float w = 1.0 / max(point.z, 1e-15);
        spot.at = point.xy * w;
        spot.distance = recedes ? w : depth;
        // As with a rasterizer's derivatives, a block of 2 x 2 pixels has the same steps, and so takes the
        // same samples.
        vec2 to_block = 2.0 * floor(0.5 * pixel) + 1.0 - pixel;
        vec2 recession = recedes ? brush.depth.xy : vec2(0);
        float block_w = 1.0 / max(point.z + dot(recession, to_block), 1e-15);
        spot.steps = (to_sprite - outerProduct(clamp((point.xy + to_sprite * to_block) * block_w, -1.0, 1.0), recession)) * block_w;
        // Each edge is a straight line on the screen, so this is exact however thin the strip is.
        vec4 inside = clamp((point.z + vec4(point.xy, -point.xy)) * brush.edges + 0.5, 0.0, 1.0);
        covers = max(inside.xy + inside.zw - 1.0, 0.0);
    } else {
        vec2 offset = pixel - brush.place.xy;
        spot.at = HAS_TURNS ? to_sprite * offset : brush.to_sprite.xw * offset;
        // One that is thinner than a pixel never covers all of it. Those that add have been snapped.
        vec2 most = IS_SPLATTED ? vec2(1) : min(2.0 * brush.edges.xy, 1.0);
        covers = clamp((1.0 - abs(spot.at)) * brush.edges.xy + 0.5, vec2(0), most);
        spot.distance = brush.depth.z;
        spot.steps = to_sprite;
    }

    spot.cover = covers.x * covers.y;
    vec2 falls = mix(brush.place.zw, max(brush.place.zw, 0.0), bvec2(HAS_DETAILS)) * spot.at * spot.at;
    spot.body = mix(1.0, max(1.0 - falls.x - falls.y, 0.0), HAS_DISCS);
    if (HAS_DETAILS) {
        // A snapped sprite's one or two pixels divide its picture evenly, wherever it is.
        vec2 middles = 1.0 - 0.5 * max(abs(spot.steps[0]), abs(spot.steps[1]));
        spot.at = mix(spot.at, mix(middles, -middles, lessThan(spot.at, vec2(0))), lessThan(brush.place.zw, vec2(0)));
    }
    return spot;
}

// A rasterizer clips a quad at the near and the far plane. Other paths ask this.
bool is_in_range(Spot spot, vec2 range) { return !DRAWS_TILTS || spot.distance >= range.x && spot.distance <= range.y; }

#endif
