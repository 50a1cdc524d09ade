// What a step leaves of a watched particle's way. Its end is the particle itself. Velocities are those in the world.
#ifndef TRACE_GLSL
#define TRACE_GLSL

struct Trace {
    vec3 position;
    float age;         // below 0 for one that was born in the step
    vec3 velocity;
    uint news;         // KILLED, its impacts, and its first knot
    vec3 end_velocity;
    uint normal;       // of the surface that has killed it, packed
};

const uint KILLED = 1;
const uint ONE_IMPACT = 2;
const uint MOST_IMPACTS = 255;
const uint FIRST_KNOT_SHIFT = 9;

uint impacts_in(uint news) { return news / ONE_IMPACT & MOST_IMPACTS; }

// An impact. Knots are handed out in any order, and each names its particle's next.
struct Knot {
    vec3 position;
    float age;
    vec3 arrival;
    uint normal;
    vec3 departure;
    uint next;
};

#endif
