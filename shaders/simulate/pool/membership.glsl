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

// A bit for each list.
struct ListSet {
    uint words[LIST_WORDS];
};

// The lowest of a set that is not below `least`, or LISTS if there is none.
uint next_list(ListSet set, uint least) {
    uint found = LISTS;
    [[unroll]] for (uint word = LIST_WORDS; word-- > 0;) {
        uint bits = set.words[word] & ~0u << (word == least / 32 ? least % 32 : 0);
        found = mix(found, word * 32 + findLSB(bits), bits != 0 && word >= least / 32);
    }
    return found;
}
