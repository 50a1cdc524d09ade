// A sprite on the screen, flat or tilted, as it is drawn.
//
// Its point (x, y, 1) goes to homogeneous pixels by one matrix, and a pixel comes back by the inverse, as in Olano and
// Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997. So it needs no clipping: a pixel whose ray
// meets its plane behind the eye comes back with a negative w. A flat sprite is the case with one w.
#ifndef SHAPE_GLSL
#define SHAPE_GLSL
#include "draw/outline.glsl"
#include "draw/tilted.glsl"

// The splat path takes only sprites that add, and leaves out the code for the others. Nor has it the registers for
// tilts together with images.
#ifdef IN_SPLAT
const bool IS_SPLATTED = true;
const bool DRAWS_TILTS = HAS_TILTS && !HAS_DETAILS;
#else
const bool IS_SPLATTED = false;
const bool DRAWS_TILTS = HAS_TILTS;
#endif

struct Shape {
    Outline outline;
    mat3 to_pixels;
    mat3 from_pixels; // 0 if it is seen edge-on. Only if DRAWS_TILTS
    vec3 distances;   // along the view axis, as a plane over its points
    vec2 pixel;       // at most, how far along each axis its point moves from one pixel to the next
};

// How a point of the sprite moves its pixel, at its centre, or further out if that is close beside the eye or
// behind it.
mat2 axes_of(mat3 to_pixels) {
    vec2 away = sign(vec2(to_pixels[0].z, to_pixels[1].z));
    float reach = abs(to_pixels[0].z) + abs(to_pixels[1].z);
    vec3 point = to_pixels * vec3(away * max(0.5 - 0.5 * to_pixels[2].z / max(reach, 1e-30), 0.0), 1);
    vec2 pixel = point.xy / point.z;
    return mat2(to_pixels[0].xy - pixel * to_pixels[0].z, to_pixels[1].xy - pixel * to_pixels[1].z) / point.z;
}

// `w` is about as large as any of the quad's. The determinant is a cube, and a far quad's would overflow.
mat3 inverse_of(mat3 to_pixels, float w) {
    mat3 to = to_pixels / w;
    mat3 rows = mat3(cross(to[1], to[2]), cross(to[2], to[0]), cross(to[0], to[1]));
    float volume = dot(to[0], rows[0]);
    return transpose(rows) * (abs(volume) > 1e-20 ? 1.0 / (w * volume) : 0.0);
}

Shape shape_of(Footprint footprint, Paint paint, Tilt tilt) {
    Shape shape;
    mat2 axes = axes_of(footprint, paint);
    shape.distances = vec3(0, 0, footprint.distance);
    if (!DRAWS_TILTS) {
        shape.outline = outline_of(axes, paint);
        axes = axes * shape.outline.refit;
        shape.to_pixels = mat3(axes[0], 0, axes[1], 0, footprint.center, 1);
        shape.pixel = 2.0 / shape.outline.size;
        return shape;
    }

    bool tilted = is_tilted(paint);
    Quad quad = quad_of(footprint, tilt);
    mat3 to_pixels = tilted ? to_pixels_of(quad) : mat3(axes[0], 0, axes[1], 0, footprint.center, 1) * w_at(footprint.distance);
    shape.outline = outline_of(tilted ? axes_of(to_pixels) : axes, paint);
    shape.to_pixels = mat3(mat2x3(to_pixels) * shape.outline.refit[0], mat2x3(to_pixels) * shape.outline.refit[1], to_pixels[2]);
    if (tilted) shape.distances.xy = vec2(quad.x.z, quad.y.z) * shape.outline.refit;

    float farthest_w = shape.to_pixels[2].z + abs(shape.to_pixels[0].z) + abs(shape.to_pixels[1].z);
    mat3 from = inverse_of(shape.to_pixels, farthest_w);
    shape.from_pixels = from;
    shape.pixel = (max(abs(from[0].xy), abs(from[1].xy)) + longest_of(vec2(from[0].z, from[1].z))) * farthest_w;
    // As a quad turns edge-on this has no bound, and its polygon would reach across the screen for next to no light.
    if (tilted) shape.pixel = min(shape.pixel, 32.0 + 128.0 * farthest_w / (abs(view.to_pixels.y) * min(footprint.radius, tilt.half_height)));
    return shape;
}

// How far out its filter reaches, along its own axes.
vec2 reach_of(Shape shape) { return 1.0 + 0.5 * shape.outline.blur * shape.pixel; }

// A smaller mip level spreads a picture by up to so many pixels.
const float MIP_SPREAD = 3.0;

// The pixels of the view that it may cover.
vec4 pixels_under(Shape shape) {
    if (DRAWS_TILTS) return pixels_under(shape.to_pixels, reach_of(shape));
    return pixels_around(shape.to_pixels[2].xy, extent_of(mat2(shape.to_pixels), reach_of(shape)));
}

#endif
