// Constants that the host shares: tools/compile-shaders writes each `const uint` into constants.rs.
#ifndef CONSTANTS_GLSL
#define CONSTANTS_GLSL

// Invocations in a workgroup of the kernels that walk particles: one wave on GCN, two elsewhere.
const uint GROUP = 64;
// The same for kernels with one element an invocation. The widest that every tested device offers.
const uint WIDE_GROUP = 256;

// And for the kernels for contact, which have 124 B of shared memory for each: four waves a SIMD on GCN.
const uint CONTACT_GROUP = 32;

// The specialization ids of workgroup sizes, which have no names in SPIR-V. See src/gpu/shapes.rs.
const uint SORT_LANES_ID = 20;
const uint SCATTER_LANES_ID = 22;
const uint DEPTH_LANES_ID = 23;
const uint BLEND_LANES_ID = 25;

// A pool block is what one workgroup lists: an invocation for each 32-bit word of the live mask.
const uint POOL_BLOCK = GROUP * 32;

// The kinds of look, of which each can draw all before it. See src/kinds/look.rs.
const uint LOOK_FLAT = 0;
const uint LOOK_FADING = 1;
const uint LOOK_ROUND = 2;
const uint LOOK_TURNED = 3;
const uint LOOK_STRETCHED = 4;
const uint LOOK_POSED = 5;
const uint LOOK_TEXTURED = 6;
const uint LOOK_LIT = 7;
const uint LOOK_LAYERED = 8;
const uint LOOK_LENT = 9;

// A bucket is the particles that are drawn alike: seven for the kinds of look, and these.
const uint BUCKET_MULTIPLY = 7;
const uint BUCKET_STRIPS = 8;
const uint BUCKET_MESHES = 9;
const uint BUCKET_WARMING = 10;
const uint BUCKETS = 11;
// A view has a draw for each bucket, and one for buckets that must be drawn in a single order.
const uint MERGED_DRAW = BUCKETS;

// The kinds of motion, then one for particles whose time stands and one for those that are watched. See
// src/kinds/motion.rs.
const uint MOTION_FROZEN = 12;
const uint MOTION_WATCHED = 13;
const uint MOTIONS = 14;
// A pool has an alive list for each bucket and kind of motion, numbered bucket x MOTIONS + motion.
const uint LISTS = BUCKETS * MOTIONS;
const uint LIST_BITS = 8;
// A set of lists is a bit for each.
const uint LIST_WORDS = 5;

// A pool particle names its spawner in 16 bits.
const uint MAX_SPAWNERS = 65536;
const uint NO_SPAWNER = MAX_SPAWNERS;

const uint TRIGGER_BIRTH = 0;
const uint TRIGGER_DEATH = 1;
const uint TRIGGER_COLLISION = 2;
const uint TRIGGER_TIME = 3;
const uint TRIGGER_DISTANCE = 4;
const uint EVENT_DEATH = 0;
const uint EVENT_COLLISION = 1;

// What an emitter's particles keep in their lineage.
const uint LINEAGE_NONE = 0;
const uint LINEAGE_PLAIN = 1;
const uint LINEAGE_OF_RIBBON = 2;

// A ribbon joins two particles whose births are up to so many apart, if all between them are dead.
const uint RIBBON_REACH = 64;
const uint NO_JOINT = 0xffffffff;
// In a view's pairs, it marks the segment of a strip that starts at the joint of that number.
const uint SEGMENT = 0x80000000;

// A stream is dealt into at most this many columns, one an invocation, so that its birth tables
// have a fixed size. 65,536 loads of 16 B in flight cover the latency of a 1 TB/s memory.
const uint STREAM_COLUMNS = 65536;

// What 16-bit indices reach without 0xffff, at which Metal always restarts. Longer draws repeat the index
// buffer as instances.
const uint VERTICES_PER_INSTANCE = 65536 - 8;

const uint SHAPE_POINT = 0;
const uint SHAPE_SPHERE = 1;
const uint SHAPE_SHELL = 2;
const uint SHAPE_BOX = 3;
const uint SHAPE_DISC = 4;
const uint SHAPE_LINE = 5;

// The shapes of an emitter with a style. The round ones come first.
const uint FIGURE_BALL = 0;
const uint FIGURE_TUBE = 1; // also discs and rings
const uint FIGURE_TORUS = 2;
const uint FIGURE_BOX = 3;
const uint FIGURE_LINE = 4;
const uint FIGURE_MESH = 5;
const uint FIGURE_POINTS = 6;
const uint STYLE_EVEN = 1;
const uint STYLE_CLOSED = 2; // its arc is a whole turn
const uint STYLE_BRIEF = 4;  // at_least_one_frame
const uint LAUNCH_DIRECTION = 0;
const uint LAUNCH_OUTWARD = 1;
const uint LAUNCH_TANGENT = 2;

const uint INTEGRATOR_EULER = 0;
const uint INTEGRATOR_VERLET = 1;
const uint INTEGRATOR_RK4 = 2;

const uint FORCE_ATTRACTOR = 0;
const uint FORCE_VORTEX = 1;
const uint FORCE_FIELD = 2;
const uint FORCE_CURL = 3;
const uint FORCE_LENT = 4; // a field that is one of the host's images
// From here on they are for the guided kinds of motion alone.
const uint FORCE_UNIFORM = 5; // gravity, drag or wind that differs between particles
const uint FORCE_BRAKE = 6;
const uint FORCE_LIMIT = 7;
const uint FORCE_ORBIT = 8;
const uint FIELD_TILES = 1;
const uint FIELD_FLOWS = 2;
// The host's fields that are read in place. Each has a binding of its own, since not every device can index them.
const uint LIVE_FIELDS = 6;
const uint COPIED_FIELD = LIVE_FIELDS;
// Curl noise repeats after so many cells, so that its scrolling can wrap.
const uint CURL_PERIOD = 256;

// Planes, spheres and boxes are solid. The other kinds are sampled.
const uint COLLIDER_SOLID = 0;
const uint COLLIDER_HEIGHTS = 1;
const uint COLLIDER_DISTANCES = 2;
const uint COLLIDER_DEPTH = 3;
const uint COLLIDER_KIND_MASK = 3;
const uint COLLIDER_KILLS = 4;
const uint COLLIDER_MOVES = 8;
const uint COLLIDER_TURNS = 16; // in a way that moves its shape

// Bits of a sprite's material.
const uint MATERIAL_DISC = 1;
const uint MATERIAL_ADD = 2;
const uint MATERIAL_MULTIPLY = 4;
const uint MATERIAL_TILTED = 8;
const uint MATERIAL_BITS = 4;

// Those up to FACING_AXIS turn with the camera.
const uint FACING_CAMERA = 0;
const uint FACING_EYE = 1;
const uint FACING_AXIS = 2;
const uint FACING_FIXED = 3;
const uint FACING_VELOCITY = 4;

// Those from LIGHTING_SPHERE on have a normal for each pixel.
const uint LIGHTING_NONE = 0;
const uint LIGHTING_TINT = 1;
const uint LIGHTING_VELOCITY = 2;
const uint LIGHTING_SPHERE = 3;
const uint LIGHTING_NORMAL_MAP = 4;
const uint LIGHTING_AT_PIXELS = 8; // added to one of those
// A view's point lights. A set of them is a bit for each, in two words.
const uint MAX_LAMPS = 64;
// Where they start in a View, in steps of 16 bytes.
const uint FIRST_LAMP_TEXEL = 20;

// Where a sprite's picture is: below LIVE_SHEETS, one of the host's images that is read in place.
const uint LIVE_SHEETS = 3;
const uint STORED_SHEET = LIVE_SHEETS;
const uint NO_SHEET = 0xffff;
// The side of a page of the sheet atlas, and so of the largest cell, is 2^PAGE_BITS texels.
const uint PAGE_BITS = 10;
const uint START_RANDOM = 0xffffffff;
const uint FLIPBOOK_OVER_LIFE = 1;
const uint FLIPBOOK_FADES = 2;
const uint FLIPBOOK_SHARP = 4;
const uint FLIPBOOK_VOLUME = 8;
const uint FLIPBOOK_FITTED = 16; // its quads become polygons

// The widest record of a sprite. It bounds the capacity of a system with images or light at each pixel.
const uint DETAIL_BYTES = 24;
const uint HOOKED_DETAIL_BYTES = 48;

// The same for a system with watched particles, and for the points of its strips.
const uint TRACE_BYTES = 48;
const uint JOINT_BYTES = 48;

// The size of a LookRecord in steps of 16 bytes.
const uint LOOK_TEXELS = 25;

// How a view's sprites are numbered.
const uint NUMBERED_BY_ENTRY = 0;
const uint NUMBERED_MERGED = 1;
const uint NUMBERED_BY_SLOT = 2;

// What the sprite pass leaves for the sort.
const uint ORDER_NONE = 0;
const uint ORDER_IN_PLACE = 1; // a pair for each sprite, with NO_KEY for the hidden
const uint ORDER_PACKED = 2;   // the visible pairs alone, in any order

// Pairs that one workgroup sorts in shared memory. 8 KiB for 128 invocations is 4 waves a SIMD on GCN.
const uint BITONIC_BLOCK = 1024;
// Merges of eight runs that take the largest system from such blocks to one list.
const uint MOST_MERGES = 5;
// Pairs that one workgroup ranks in a radix pass: eight for each digit.
const uint RADIX_BLOCK = 2048;
const uint RADIX_DIGITS = 256;
// Digits that one workgroup sums over all blocks: 32 B, a memory sector.
const uint RADIX_SCAN_DIGITS = 8;

// The side of a tile in pixels, and of a coarse bin in tiles: a bin's tiles fit a 16-bit mask.
const uint TILE = 32;
const uint BIN = 4;
// The bits of a tile's entry that are not its sprite's number.
const uint QUARTER_BITS = 8;

// The splats that go under the sorted sprites, and those that go over them.
const uint LAYER_BEHIND = 0;
const uint LAYER_IN_FRONT = 1;
const uint SPLAT_LAYERS = 2;
// Cells along each side of the view, for each of which the splats know how near and how far the alpha sprites are.
const uint COVER_CELLS = 64;

// The particles of a bucket that the sprite pass takes.
const uint TAKES_ALL = 0;
const uint TAKES_COVERING = 1; // those that blend with alpha
const uint TAKES_REST = 2;     // those that the splat pass has left

// Slots whose four marks from a fused draw share a word.
const uint MARKED_IN_A_WORD = 8;

uint divide_up(uint count, uint each) { return (count + each - 1) / each; }

#endif
