// All that a host's hooks see of the library. Every later release keeps it, and may add fields and hooks.
//
// Positions, directions and lengths are in the host's axes and unit. Colours are linear.

struct SpindriftParticle {
    uint material;   // its emitter's
    vec4 parameters; // its instance's, or else its emitter's
    float age;       // in seconds
    float life;
    float random;    // from 0 to 1, and the same for life
};

// Change either.
struct SpindriftBirth {
    vec3 position;
    vec3 velocity;
};

// Add to `acceleration`, which starts at 0 and holds for one step.
struct SpindriftForce {
    vec3 position;
    vec3 velocity;
    vec3 acceleration;
};

// Change the last three. Their sum multiplies the particle's colour.
struct SpindriftLight {
    vec3 position;
    vec3 normal;    // 0 with lighting = "tint"
    vec2 screen;    // from 0 to 1 over the view's area, from the top left
    float distance; // along the view axis
    vec3 ambient;
    vec3 sun;
    vec3 points;
};

// Change `color`. Soft edges, the library's fog and the target's encoding come afterward.
struct SpindriftPixel {
    vec3 position;
    vec2 screen;
    float distance;
    vec2 uv;        // from 0 to 1 over the sprite or the strip, from its top left; 0 on a mesh
    bool additive;
    vec4 color;     // lit, and not premultiplied
};

// Define any of these.
void spindrift_birth(SpindriftParticle particle, inout SpindriftBirth birth);
void spindrift_force(SpindriftParticle particle, inout SpindriftForce force);
void spindrift_light(SpindriftParticle particle, inout SpindriftLight light);
void spindrift_pixel(SpindriftParticle particle, inout SpindriftPixel pixel);
