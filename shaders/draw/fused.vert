#version 460
// Simulates a slot of a filled stream and makes its point, in one pass: Sylvan's section 3.3.1.
//
// Vulkan may shade a vertex more than once, so this reads one buffer and writes another. A repeat
// writes the same again. The variants that do not store are for a draw whose step has been done.
#pragma variants points_upright points_upright_storing points_upright_guided points_upright_storing_guided
#pragma variants points_turned points_turned_storing points_turned_guided points_turned_storing_guided
#pragma variants points_rich points_rich_storing points_rich_guided points_rich_storing_guided
#define IN_VERTEX_SHADER
#include "draw/corners.glsl"
#include "draw/look.glsl"
#include "simulate/stream/stream_step.glsl"
#include "simulate/blocked_step.glsl"

layout(push_constant) uniform FusedPush {
    Raster raster;
    StreamStep step;
    uint advances; // 0 if the particles already are as the step leaves them
} push;

layout(std430) readonly buffer Particles { StreamParticle particles[]; };
#ifdef VARIANT_STORING
#include "simulate/stream/marks.glsl"
layout(std430) writeonly buffer Advanced { StreamParticle advanced[]; };
#endif

// Whatever may be in its way.
StreamParticle moved(Spawner spawner, Due due) {
    bool unused;
    if (!HAS_COLLIDERS) return moved_quickly(push.step, spawner, due, unused);
    set_out(due.body, spawner, 0, due.seed, shares_lived(spawner, due), max(due.seconds, 0.0));
    bool survives = make_journey(true);
    return packed(push.step, Due(arrival(gain_of(push.step.index), due.body.velocity), due.seed, survives ? due.skip_ticks : 0, 0.0));
}

void main() {
    uint slot = gl_VertexIndex;
    Spawner spawner = in_step(spawners[0], push.step.seconds);
    StreamParticle stored = particles[slot];
    StreamParticle next = stored;
    bool born = false;
    if (push.advances != 0) {
        bool blocked;
        next = step_quickly(push.step, spawner, stored, blocked);
        if (blocked) next = moved(spawner, due_from(push.step, spawner, stored));
        born = !is_alive(next) && rank_of(slot) < push.step.filled.y;
        if (born) {
            Newborn newborn = refill(push.step, spawner, emitters[mounts[0].emitter], mounts[0], slot, stored);
            // It is rounded as in compute, so that it does not matter which of the two takes a step.
            if (HAS_COLLIDERS) newborn = after_waiting(spawner, waiting(push.step, spawner, newborn));
            next = moved(spawner, due_from(push.step, spawner, newborn));
        }
    }

    Sprite sprite = make_sprite(unpack_particle(next, spawner.life), looks[spawner.emitter].look, spawner.scale, spawner.tint);
    put_vertex(push.raster, sprite, 0, false, false);

#ifdef VARIANT_STORING
    advanced[slot] = next;
    uint mark = uint(born) * MARK_BORN | uint(!is_alive(stored)) * MARK_WAS_DEAD | uint(!is_alive(next)) * MARK_DEAD
              | uint(sprite.footprint.radius == 0.0) * MARK_HIDDEN;
    if (mark != 0) atomicOr(marks[slot / MARKED_IN_A_WORD], mark << slot % MARKED_IN_A_WORD * 4);
#endif
}
