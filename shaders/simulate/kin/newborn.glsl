// The lineage that a particle starts with. Include it after simulate/birth/birth.glsl.
#include "include/kin.glsl"
#include "include/lineage.glsl"

layout(std430) writeonly buffer Lineages { Lineage lineages[]; };

// `strip` and `serial` are for a ribbon. A cut is a gap in the serials that is too wide to be joined across.
Lineage new_lineage(Ticket ticket, uvec2 color, uint strip, uint serial) {
    Mount mount = mounts[ticket.spawner];
    uint identity = hash4(uvec4(ticket.number, mount.seed, 7)).x;
    uint cuts = kins[ticket.spawner].cuts;
    if (kins[ticket.spawner].trail_points != 0) return Lineage(identity, 0.0, color, cuts, 0, 0, NO_TRAIL);
    vec3 across = rotate(turn_by(mount.spin, ticket.time), rotate(mount.rotation, kins[ticket.spawner].axis));
    return Lineage(identity, 0.0, color, strip, serial + cuts * 2 * RIBBON_REACH, packed_unit(across), NO_TRAIL);
}
