// The particles of ribbons, as joints.comp describes a kind of strip.

layout(std430) readonly buffer RibbonLinks { uvec2 links[]; };

uint point_count() { return counters.kin.ribbons.kept; }

uint slot_at(uint point) { return slot_of(buckets[BUCKET_STRIPS].first + point); }

Particle particle_at(uint point) { return particle_in(slot_at(point)); }

bool is_there(uint point) {
    Particle particle = particle_at(point);
    return particle.alive && !particle.settling;
}

bool open_strip(uint point) { return is_there(point); }

uint linked(uint other) { return other != NO_JOINT && is_there(other) ? other : NO_JOINT; }

uint older_than(uint point) { return linked(links[point].x); }

uint newer_than(uint point) { return linked(links[point].y); }

vec3 position_of(uint point) { return particle_at(point).position; }

uint look_number(uint spawner) { return spawners[spawner].emitter; }

float along_at(uint point) { return min(share_lived(particle_at(point)), 1.0); }

float width_along(uint look, uint point) { return 1.0; }

vec4 color_along(uint look, uint point) { return vec4(1); }
