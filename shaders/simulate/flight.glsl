// The exact solution of dv/dt = acceleration - drag x v. Gravity, drag and wind need no integrator,
// and are right at any step size.
#ifndef FLIGHT_GLSL
#define FLIGHT_GLSL
#include "include/features.glsl"

struct Body {
    vec3 position;
    vec3 velocity;
};

// Runaway particles stop here, far below where squares overflow.
const float FAR = 1e12;

Body bounded(Body body) { return Body(clamp(body.position, -FAR, FAR), clamp(body.velocity, -FAR, FAR)); }

// How a span of time weighs the starting velocity and the acceleration.
struct Span {
    float decay;  // e^(-drag x t)
    float reach;  // its integral: t without drag
    float sweep;  // and the integral of that: t^2 / 2 without drag
};

Span span_of(float drag, float seconds) {
    if (!HAS_DRAG) return Span(1.0, seconds, 0.5 * seconds * seconds);
    // Negative drag grows without bound; e^30 keeps every product finite.
    float x = max(drag * seconds, -30.0);
    // The closed forms cancel badly near 0, where their series takes over.
    bool small = abs(x) < 0.25;
    float series = 1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120 - x * (1.0 / 720))));
    float decay = exp(-x);
    float reach = small ? 1.0 - x * series : (1.0 - decay) / x;
    float sweep = small ? series : (1.0 - reach) / x;
    return Span(small ? 1.0 - x * reach : decay, reach * seconds, sweep * seconds * seconds);
}

// A steady force that changes the velocity by so much moves the body by that times this: t / 2 without drag.
float lag_of(Span span) { return span.sweep / max(span.reach, 1e-30); }

Body fly(Body body, vec3 acceleration, Span span) {
    return Body(body.position + body.velocity * span.reach + acceleration * span.sweep,
                body.velocity * span.decay + acceleration * span.reach);
}

#endif
