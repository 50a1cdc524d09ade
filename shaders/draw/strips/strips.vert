#version 460
// Makes the corners of a strip's segments, and of the sprites that are sorted among them.
#pragma variants turned rich layered
#define VARIANT_QUADS
#include "draw/corners.glsl"
#include "draw/raster.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/stored_travels.glsl"
#include "draw/strips/joint.glsl"
#include "draw/strips/section.glsl"

layout(std430) readonly buffer Joints { Joint joints[]; };
layout(std430) readonly buffer JointDetails { Detail joint_details[]; };
TEXELS Joints_texels;

Joint joint_at(uint index) {
    Joint joint = joints[index];
    if (HAS_LONG_VIEWS) {
        vec4 center_reach = floats_at(Joints_texels, 3 * index);
        uvec4 rib = words_at(Joints_texels, 3 * index + 1);
        uvec4 paint = words_at(Joints_texels, 3 * index + 2);
        joint = Joint(center_reach.xyz, center_reach.w, uintBitsToFloat(rib.xyz), rib.w, Paint(paint.x, paint.y, uintBitsToFloat(paint.z), paint.w));
    }
    return joint;
}

// Corners 0 and 1 are at the newer joint. Any after 3 fall on that.
void put_corner(uint segment, uint corner, bool hidden) {
    uint older = joint_at(segment).paint.turn;
    uint index = corner < 2 || older == NO_JOINT ? segment : older;
    Joint joint = joint_at(index);
    Paint paint = joint.paint;
    float side = corner == 1 || corner == 2 ? 1.0 : -1.0;
    vec3 point = joint.center + side * joint.rib;

    // A strip lies in the world, and only grows at its head.
    passed_travel = vec3(0);
    passed_brush = brush_of_segment(paint);
    passed_color = vec4(unpackHalf2x16(paint.red_green), unpackHalf2x16(paint.blue_material).x, paint.alpha);
    passed_section = vec4(vec2(side, unpackHalf2x16(joint.along_share).y) * joint.reach, unpackUnorm2x16(joint.along_share).x, point.z);
#ifdef PASSES_FINISH
    Detail detail = NO_DETAIL;
    if (older != NO_JOINT && look_at(look_of(paint)).has_detail != 0) detail = joint_details[index];
    passed_finish = finish_in(push.raster, finish_of(1.0, point.z, paint, detail));
#endif
#ifdef VARIANT_LAYERED
    passed_erosion = passed_finish.layers.erosion_rate.x;
#endif
    hidden = hidden || older == NO_JOINT || multiplies(paint) != MULTIPLYING;
    gl_Position = hidden ? NOWHERE : clip_position(push.raster, to_homogeneous(point, 1.0), point.z);
}

void main() {
    Vertex vertex = find_vertex();
    if (!HAS_SPRITES || (vertex.sprite & SEGMENT) != 0) {
        put_corner(vertex.sprite & ~SEGMENT, vertex.corner, vertex.is_spare);
        return;
    }
    passed_color = vec4(0);
    passed_section = vec4(0);
#ifdef VARIANT_LAYERED
    passed_erosion = 0.0;
#endif
    put_vertex(push.raster, stored_sprite(vertex.sprite), vertex.corner, is_fitted(), vertex.is_spare);
    passed_travel = travel_of(vertex.sprite);
}
