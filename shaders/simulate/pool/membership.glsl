// Which alive list each slot is in. The numbers of 32 neighbouring slots are stored bit by bit, a word for each
// bit, so that a few ANDs give a list's members among them without a look at any particle.
#extension GL_EXT_control_flow_attributes : require

struct Membership {
    uint planes[LIST_BITS];
};

uint members_of(Membership membership, uint list) {
    uint slots = ~0u;
    [[unroll]] for (uint bit = 0; bit < LIST_BITS; bit++) slots &= membership.planes[bit] ^ ((list >> bit & 1) - 1);
    return slots;
}

void enlist(inout Membership membership, uint slots, uint list) {
    [[unroll]] for (uint bit = 0; bit < LIST_BITS; bit++) {
        membership.planes[bit] = membership.planes[bit] & ~slots | slots * (list >> bit & 1);
    }
}

// A set of lists is a bit for each. Takes the lowest out of a set that is not empty.
uint take_lowest(inout uvec4 lists) {
    uint word = lists.x != 0 ? 0 : lists.y != 0 ? 1 : lists.z != 0 ? 2 : 3;
    bvec4 holds = equal(uvec4(word), uvec4(0, 1, 2, 3));
    uint list = word * 32 + findLSB(holds.x ? lists.x : holds.y ? lists.y : holds.z ? lists.z : lists.w);
    lists &= lists - uvec4(holds);
    return list;
}
