// The births of an emitter with a style: any shape, and any way of leaving it.
#include "simulate/birth/batch.glsl"
#include "simulate/birth/figures.glsl"

// Where a birth lies around or along its shape, from 0 to 1, if they are spaced evenly. An open shape gets one at each
// end. Single births go by the golden ratio, which keeps any run of them evenly spread.
float even_share(Ticket ticket, bool is_closed) {
    if (ticket.in_burst.y == 1) return fract(unit(ticket.number.x * 0x9e3779b9u) + 0.5);
    return float(ticket.in_burst.x) / float(ticket.in_burst.y - uint(!is_closed));
}

// `tilt` is the cosine and the sine of the angle. It leans no further than up, or down.
vec3 leaned(vec3 axis, vec3 up, vec3 across, vec2 tilt) {
    float height = dot(axis, up);
    vec3 aside = axis - up * height;
    float width = length(aside);
    vec2 turned = vec2(width * tilt.x - height * tilt.y, height * tilt.x + width * tilt.y);
    return turned.x <= 0.0 ? up * (tilt.y < 0.0 ? -1.0 : 1.0) : up * turned.y + normalize_or(aside, across) * turned.x;
}

// Squeezes a direction of the cone about `axis` toward the plane across Z. That alone would crowd the middle of the
// fan, so a growing share gets a new angle within the plane, evenly drawn.
vec3 flattened(vec3 direction, vec3 axis, Style style, float cone_height, vec2 random) {
    vec3 thin = normalize_or(vec3(0, 0, 1) - axis * axis.z, vec3(0, 1, 0));
    vec3 wide = cross(axis, thin);
    vec2 bearing = normalize_or(vec3(dot(direction, axis), dot(direction, wide), 0), vec3(1, 0, 0)).xy;
    float rim = 1.0 - cone_height;
    if (random.x < style.flattening || bearing.x < rim) bearing = on_circle((random.y - 0.5) * style.spread);
    float least_width = rim > 0.0 ? min(rim / bearing.x, 1.0) : 0.0;
    float most = sqrt(1.0 - least_width * least_width);
    float rise = clamp(dot(direction, thin), -most, most) * (1.0 - style.flattening);
    return (axis * bearing.x + wide * bearing.y) * sqrt(1.0 - rise * rise) + thin * rise;
}

// In the emitter's own frame. Each stage loads the record when it starts, to spare registers.
Birth draw_styled_birth(uint emitter, uint seed, Ticket ticket) {
    uvec4 bits = hash4(uvec4(ticket.number, seed, 0));
    vec4 random = unit(bits);
    vec4 aim = unit(hash4(uvec4(ticket.number, seed, 1)));
    Style style = emitters[emitter].style;
    vec3 up = emitters[emitter].direction;
    bool is_even = (style.flags & STYLE_EVEN) != 0;
    vec3 anywhere = in_cone(up, 2.0, vec2(random.w, aim.w));
    if (is_even) random.x = even_share(ticket, (style.flags & STYLE_CLOSED) != 0);
    Place place = place_in(style, up, random.xyz, is_even ? ticket.number.x : bits.x >> 8, anywhere);

    Emitter record = emitters[afresh(emitter, 6)];
    style = record.style;
    vec3 axis = style.launch == LAUNCH_DIRECTION ? up : style.launch == LAUNCH_OUTWARD ? place.outward : place.tangent;
    if (style.tilt.x != 1.0) axis = normalize(leaned(axis, up, style.across, style.tilt));
    vec3 direction = in_cone(axis, record.cone_height, aim.xy);
    if (style.flattening > 0.0) direction = flattened(direction, axis, style, record.cone_height, unit(hash4(uvec4(ticket.number, seed, 3))).xy);
    vec3 added = style.least_velocity + style.velocity_span * unit(hash4(uvec4(ticket.number, seed, 4))).xyz;
    return Birth(place.position, direction * (record.speed.x + record.speed.y * aim.z) + added);
}

// A particle that must be shown, and would not live to the end of the frame, waits until it is half its life
// before that. Returns when it is born, and the time at which its emitter is then taken to be. A follower
// waits on its instance.
vec2 times_of_birth(uint emitter, float time, float life, float frame_end) {
    Style style = emitters[emitter].style;
    bool waits = (style.flags & STYLE_BRIEF) != 0 && frame_end > time && time + life * 0.999 <= frame_end;
    float born = waits ? frame_end - 0.5 * life : time;
    return vec2(born, mix(time, born, style.follow));
}
