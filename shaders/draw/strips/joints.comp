#version 460
// Turns each point of the trails, or of the ribbons, into a joint, and gives the segment that starts there
// its sort key.
//
// Each kind of strip numbers its points from 0 to point_count(), and defines these for one:
//
//   open_strip                  whether it is part of a strip. The rest are then called for points of that strip alone
//   older_than, newer_than      its neighbours, or NO_JOINT
//   position_of, along_at       where it is in the world, and from head to tail
//   slot_at, particle_at        the particle that gives it its looks
//   width_along, color_along    what multiplies those there
#pragma variants trails ribbons
#define VARIANT_POOL
#include "draw/load_sprite.glsl"
#include "draw/strips/joint.glsl"
#include "draw/strips/rib.glsl"
#include "draw/view_counters.glsl"
#include "include/kin.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform JointsPush {
    SortKey by;
    uint order;         // one of ORDER_
    uint first_point;   // of the trails, in their buffer
    uint follows_trails; // whether their joints come before these
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer Pairs { Pair pairs[]; };
layout(std430) writeonly buffer Joints { Joint joints[]; };
layout(std430) writeonly buffer JointDetails { Detail joint_details[]; };

#ifdef VARIANT_TRAILS
#include "draw/strips/trail_points.glsl"
#else
#include "draw/strips/ribbon_points.glsl"
#endif

float half_width_at(uint point, Look look) {
    uint number = look.material >> MATERIAL_BITS;
    Particle particle = particle_at(point);
    float width = width_of(particle, look, share_lived(particle)) * width_along(number, point);
    if (HAS_POSES) width *= curve_at(looks[number].posing.speed_keys, length(particle.velocity)).x;
    return 0.5 * width * spawners[particle.spawner].scale;
}

// Bounds the work for a wide strip with many points.
const uint MOST_STEPS = 32;

// From a point to where the strip is after so many metres toward its head or its tail, all across `normal`. `next` is
// the neighbour on that side. Differences are taken in the world, where a far origin has not yet rounded them.
vec3 chord_from(vec3 position, uint next, bool toward_head, vec3 normal, float metres) {
    vec3 chord = vec3(0);
    for (uint steps = 0; steps < MOST_STEPS && next != NO_JOINT; steps++) {
        vec3 reached = position_of(next);
        vec3 step = to_view_axes(reached - position);
        step -= normal * dot(step, normal);
        float span = length(step);
        chord += step * min(metres / max(span, 1e-30), 1.0);
        metres -= span;
        position = reached;
        if (metres <= 0.0) break;
        next = toward_head ? newer_than(next) : older_than(next);
    }
    return chord;
}

// A ribbon keeps the axis that it was born with, unless it follows its instance.
vec3 axis_at(uint point, uint spawner) {
    vec3 carried = rotate(rotation_of(spawners[spawner].rotation), kins[spawner].axis);
    return direction_of(to_view_axes(kins[spawner].follows != 0 ? carried : unpacked_unit(lineages[slot_at(point)].across)));
}

// Whether any of a ball lies on the inner side of each of the frustum's planes, as a bit for each.
uint sides_reached(vec3 center, float radius) {
    vec3 pixel = to_homogeneous(center, 1.0);
    vec2 slack = radius * (abs(view.to_pixels) + abs(view.skew) + (view.size + 2.0) * abs(view.w_row.x)) + 2.0 * abs(pixel.z);
    uvec4 sides = uvec4(greaterThan(vec4(pixel.xy, view.size * pixel.z - pixel.xy), -slack.xyxy)) << uvec4(0, 1, 2, 3);
    return sides.x | sides.y | sides.z | sides.w | uint(center.z + radius > view.range.x) << 4 | uint(center.z - radius < view.range.y) << 5;
}

uint facing_of(uint point) { return HAS_POSES ? looks[look_number(particle_at(point).spawner)].posing.facing : FACING_CAMERA; }

// Two points at one place have the same rib, unless each has an axis of its own.
bool are_apart(uint point, uint other) {
    if (other == NO_JOINT) return false;
    return position_of(other) != position_of(point) || facing_of(point) == FACING_AXIS;
}

// Writes the joint of a point that is apart from a neighbour. Returns the key of its segment, if that is to be sorted.
uint make_joint(uint point, uint first, uint older, uint newer) {
    Particle particle = particle_at(point);
    uint number = look_number(particle.spawner);
    Look look = look_at(number);
    vec3 position = position_of(point);
    vec3 center = to_view(position);
    float half_width = half_width_at(point, look);

    uint key = NO_KEY;
    if (are_apart(point, older)) {
        vec3 other = position_of(older);
        float other_half = half_width_at(older, look);
        uint sides = sides_reached(center, MOST_MITRE * half_width) | sides_reached(to_view(other), MOST_MITRE * other_half);
        float nearer = HAS_POSES ? looks[number].posing.sort_offset : 0.0;
        if (sides == 63 && half_width + other_half > 0.0) key = key_of(push.by, 0.5 * (position + other), nearer);
    }

    uint facing = facing_of(point);
    vec3 axis = vec3(0);
    if (facing >= FACING_AXIS) axis = axis_at(point, particle.spawner);
    vec3 normal = facing == FACING_FIXED ? -axis : direction_of(ray_to(center));
    float metres = max(half_width, 1e-6);
    Rib rib = rib_across(Bend(-chord_from(position, older, false, normal, metres), chord_from(position, newer, true, normal, metres)), normal);
    if (facing == FACING_AXIS) rib = Rib(axis, rib.along, 1.0);
    float reach = half_width + margin_of(rib, center);

    float lived = share_lived(particle);
    vec4 random = HAS_TURNS ? randoms_of(particle.seed) : vec4(0);
    vec4 tint = with_inherited(spawners[particle.spawner].tint, look_at(spawners[particle.spawner].emitter), slot_at(point));
    vec3 heading = direction_of(to_view_axes(particle.velocity));
    Tone tone = tone_of(particle, look, tint * color_along(number, point), lived, random.w, center, heading);
    uint along_share = uint(along_at(point) * 65535.0 + 0.5) | packHalf2x16(vec2(0, half_width / max(reach, 1e-30)));
    joints[first + point] = Joint(center, reach, rib.across * (reach * rib.mitre), along_share, paint_of(tone, look, key != NO_KEY ? first + older : NO_JOINT));
    if (HAS_DETAILS && look.has_detail != 0) {
        uint lighting = look.lighting & ~LIGHTING_AT_PIXELS;
        vec3 first_axis = lighting >= LIGHTING_SPHERE ? rib.across : heading * float(lighting == LIGHTING_VELOCITY);
        uvec2 light_axes = uvec2(pack_direction(first_axis), pack_direction(rib.along));
        joint_details[first + point] = detail_of(particle, tone, look, light_axes, lived, random.z);
    }

    if (key != NO_KEY) atomicAdd(view_counters.segments, 1);
    return (look.material & MATERIAL_MULTIPLY) == 0 ? key : NO_KEY;
}

void main() {
    uint first = push.follows_trails != 0 ? counters.kin.trails.kept : 0;
    uint point = gl_GlobalInvocationID.x;
    if (point >= point_count()) return;
    if (point == 0) {
        view_counters.draws[BUCKET_STRIPS] = draw_arguments(0, first + point_count(), 4);
        view_counters.unsorted_joints = push.order == ORDER_IN_PLACE ? first + point_count() : 0;
    }

    uint older = NO_JOINT;
    uint newer = NO_JOINT;
    if (open_strip(point)) {
        uint spawner = particle_at(point).spawner;
        if (is_shown(spawner) && spawners[spawner].scale != 0.0) {
            older = older_than(point);
            newer = newer_than(point);
        }
    }
    uint key = NO_KEY;
    if (are_apart(point, older) || are_apart(point, newer)) key = make_joint(point, first, older, newer);
    else joints[first + point].paint = Paint(0, 0, 0.0, NO_JOINT);

    // Their pairs follow those of the sprites.
    uint place = view_counters.merged + first + point;
    if (push.order != ORDER_NONE && key != NO_KEY) {
        uint packed_place = atomicAdd(view_counters.pairs, 1);
        if (push.order == ORDER_PACKED) place = packed_place;
    }
    if (push.order == ORDER_IN_PLACE || push.order == ORDER_PACKED && key != NO_KEY) pairs[place] = Pair(key, SEGMENT | first + point);
}
