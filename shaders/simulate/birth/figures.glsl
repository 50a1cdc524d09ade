// The shapes of an emitter with a style, each with the ways that lead out of it and around it.
#include "include/cells.glsl"
#include "simulate/birth/emitter.glsl"

struct Place {
    vec3 position;
    vec3 outward; // these two are of unit length
    vec3 tangent;
};

// A triangle is three corners and three normals.
const uint TRIANGLE_CELLS = 18;

// `random.x` runs through the triangles by their area. The mesh has been scaled already.
Place on_mesh(uvec2 places, vec3 random) {
    uint first = places.x + places.y + TRIANGLE_CELLS * last_at_most(places.x, places.y, random.x);
    vec2 far = random.y + random.z > 1.0 ? 1.0 - random.yz : random.yz;
    vec3 weights = vec3(1.0 - far.x - far.y, far);
    vec3 position = mat3(vector_in(first), vector_in(first + 3), vector_in(first + 6)) * weights;
    return Place(position, mat3(vector_in(first + 9), vector_in(first + 12), vector_in(first + 15)) * weights, vec3(0));
}

// How far a point of a round figure is from its axis, and along it. `tilt` is the same for the way out.
vec2 section_of(uint figure, vec3 measures, vec2 random, out vec2 tilt) {
    tilt = vec2(1, 0);
    if (figure == FIGURE_BALL) {
        float drop = measures.y * random.x;
        tilt = vec2(sqrt(max(drop * (2.0 - drop), 0.0)), 1.0 - drop);
        return tilt * measures.x * mix(pow(1.0 - random.y, 1.0 / 3.0), 1.0, measures.z);
    }
    if (figure == FIGURE_TUBE) return vec2(sqrt(mix(measures.z * measures.z, 1.0, random.y)), random.x - 0.5) * measures.xy;
    // A torus has more room on its outer side. Of each pair of mirrored points of the tube, each is taken by its share.
    vec2 point = measures.y * sqrt(random.y) * abs(on_circle(random.x));
    float choice = fract(random.x * 4096.0);
    bool is_outer = 2.0 * measures.x * choice < measures.x + point.x;
    return vec2(measures.x + (is_outer ? point.x : -point.x), random.x < 0.5 ? point.y : -point.y);
}

// `random.x` leads around a round figure, or along any other. `pick` chooses among points, and `anywhere` is the way
// out of a centre.
Place place_in(Style style, vec3 up, vec3 random, uint pick, vec3 anywhere) {
    Place place;
    vec3 from_axis;
    if (style.figure <= FIGURE_TORUS) {
        vec2 turn = on_circle(random.x * style.arc);
        vec2 tilt;
        vec2 section = section_of(style.figure, style.measures, random.yz, tilt);
        from_axis = style.across * turn.x + cross(up, style.across) * turn.y;
        anywhere = from_axis * tilt.x + up * tilt.y;
        place = Place((from_axis * section.x + up * section.y) * style.scale, anywhere * style.scale, cross(up, from_axis) * style.scale);
    } else {
        if (style.figure == FIGURE_MESH) {
            place = on_mesh(style.places, random);
        } else {
            vec3 point = style.figure == FIGURE_POINTS ? vector_in(style.places.x + 3 * (pick % style.places.y))
                                                       : ((style.figure == FIGURE_BOX ? random : random.xxx) - 0.5) * style.measures;
            place.outward = point * style.scale;
            place.position = place.outward + (style.figure == FIGURE_LINE ? 0.5 * style.measures * style.scale : vec3(0));
        }
        from_axis = anywhere;
        place.tangent = cross(up, place.position);
    }
    return Place(place.position, normalize_or(place.outward, anywhere), normalize_or(place.tangent, normalize_or(cross(up, from_axis), style.across)));
}
