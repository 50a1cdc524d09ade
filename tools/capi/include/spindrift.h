// Spindrift: GPU particles on raw Vulkan. Generated from tools/capi/src; do not edit.
//
// These rules hold for every declaration:
// - A pointer must be valid and not null, unless its comment allows null. The library keeps none after the
//   call, unless its comment says so. Strings are UTF-8 and end in a zero.
// - After a status other than SPINDRIFT_STATUS_OK, spindrift_last_error says why.
// - A struct that starts with `size` can grow. Start one with its _init function, or set `size` to its sizeof
//   if the library fills it in. Other structs never change.
// - One thread at a time may use a system. Contexts, files and loaders may be shared.
// - A spindrift_cmd_ function needs spindrift_begin_frame first, and a command buffer that is recording and
//   belongs to the context's queue family. Submit that exactly once, as part of this frame, in the order of
//   the calls, and also if the call failed. The library never submits or waits.
// - Positions, directions and lengths are in the axes and the unit of the system's desc: by default metres, with
//   +Y up. Times are in seconds, angles in degrees, and colours are linear.
// - Binding descriptor set 0 disturbs every higher set, and binding a graphics pipeline disturbs all dynamic
//   state. After a spindrift_cmd_ function, bind and set again all that you need.

#ifndef SPINDRIFT_H
#define SPINDRIFT_H

#include <stddef.h>
#include <stdint.h>
#include <vulkan/vulkan.h>

// In place of a frame's number: none has completed yet.
#define SPINDRIFT_NO_FRAME UINT64_MAX

// In place of a number of sort passes: a whole sort each frame.
#define SPINDRIFT_ALL_PASSES UINT32_MAX

// How a call ended. Later releases may add failures.
enum SpindriftStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It worked.
    SPINDRIFT_STATUS_OK = 0,
    // An argument is null or out of range, or calls came in the wrong order.
    SPINDRIFT_STATUS_BAD_ARGUMENT = 1,
    // An effect, a setting or an asset is wrong.
    SPINDRIFT_STATUS_BAD_EFFECT = 2,
    // A handle belongs to another system, or to something that is gone.
    SPINDRIFT_STATUS_STALE_HANDLE = 3,
    // The device lacks a feature, a size is beyond its limits, or the library is older than the header.
    SPINDRIFT_STATUS_UNSUPPORTED = 4,
    // A Vulkan call or an allocation failed.
    SPINDRIFT_STATUS_VULKAN_FAILED = 5,
    // A bug in the library. Destroy the system that it happened in.
    SPINDRIFT_STATUS_INTERNAL_ERROR = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum SpindriftStatus SpindriftStatus;
#else
typedef uint32_t SpindriftStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Which end of the depth range is near.
typedef enum {
    // 0 is near.
    SPINDRIFT_DEPTH_ORDER_FORWARD = 0,
    // 1 is near.
    SPINDRIFT_DEPTH_ORDER_REVERSED = 1,
} SpindriftDepthOrder;

// How sprites become pixels.
typedef enum {
    // The fastest that gives the right picture.
    SPINDRIFT_DRAW_AUTO = 0,
    // Two triangles for each.
    SPINDRIFT_DRAW_QUADS = 1,
    // Point sprites. They need the feature `largePoints`.
    SPINDRIFT_DRAW_POINTS = 2,
    // A compute rasterizer, for heavy overdraw.
    SPINDRIFT_DRAW_TILED = 3,
    // A compute pass sums the small sprites, and quads draw the rest. For many tiny additive ones.
    SPINDRIFT_DRAW_SPLAT = 4,
} SpindriftDraw;

// How forces that depend on position are integrated.
typedef enum {
    // Semi-implicit Euler: first order.
    SPINDRIFT_INTEGRATOR_EULER = 0,
    // Velocity Verlet: second order.
    SPINDRIFT_INTEGRATOR_VERLET = 1,
    // Runge-Kutta: fourth order.
    SPINDRIFT_INTEGRATOR_RK4 = 2,
} SpindriftIntegrator;

// Who reads and writes a block of memory.
typedef enum {
    // The GPU alone.
    SPINDRIFT_MEMORY_USE_DEVICE = 0,
    // The CPU writes it. It must be mapped and `HOST_COHERENT`.
    SPINDRIFT_MEMORY_USE_UPLOAD = 1,
    // The CPU reads it. It must be mapped and `HOST_COHERENT`, and should be `HOST_CACHED`.
    SPINDRIFT_MEMORY_USE_READBACK = 2,
} SpindriftMemoryUse;

// When a pool is full, births take the place of particles of a lower priority.
typedef enum {
    // Gives way to all others.
    SPINDRIFT_PRIORITY_LOW = 0,
    // The default.
    SPINDRIFT_PRIORITY_NORMAL = 1,
    // Gives way only to critical births.
    SPINDRIFT_PRIORITY_HIGH = 2,
    // Always emits, if need be in the place of other critical particles.
    SPINDRIFT_PRIORITY_CRITICAL = 3,
} SpindriftPriority;

// What has happened to a particle.
typedef enum {
    // A death, of age or on a collider that kills.
    SPINDRIFT_EVENT_KIND_DEATH = 0,
    // An impact on a collider.
    SPINDRIFT_EVENT_KIND_COLLISION = 1,
} SpindriftEventKind;

// How particles are ordered.
typedef enum {
    // The fastest that gives the right picture.
    SPINDRIFT_SORT_AUTO = 0,
    // Not at all, for blending that commutes.
    SPINDRIFT_SORT_NONE = 1,
    // Batcher's network, a few passes a frame.
    SPINDRIFT_SORT_ODD_EVEN = 2,
    // A full bitonic sort each frame.
    SPINDRIFT_SORT_BITONIC = 3,
    // A full radix sort each frame.
    SPINDRIFT_SORT_RADIX = 4,
} SpindriftSort;

// What particles are ordered by.
typedef enum {
    // Depth along the view axis.
    SPINDRIFT_SORT_BY_DEPTH = 0,
    // Distance from the eye.
    SPINDRIFT_SORT_BY_DISTANCE = 1,
    // The cell of a grid. It orders the storage.
    SPINDRIFT_SORT_BY_CELL = 2,
} SpindriftSortBy;

// Where particles live.
typedef enum {
    // Full precision, for many effects and instances.
    SPINDRIFT_SOURCE_POOL = 0,
    // Half precision, for one instance of one emitter.
    SPINDRIFT_SOURCE_STREAM = 1,
    // Nowhere: each is a closed form of its birth and its age. It can seek.
    SPINDRIFT_SOURCE_STATELESS = 2,
    // With the host, which calls `spindrift_feed`.
    SPINDRIFT_SOURCE_HOST = 3,
} SpindriftSource;

// The handedness of the host's world.
typedef enum {
    // As in effect files.
    SPINDRIFT_HANDEDNESS_RIGHT = 0,
    // An effect's z is negated, before `up` is applied.
    SPINDRIFT_HANDEDNESS_LEFT = 1,
} SpindriftHandedness;

// What particles write into a colour attachment besides the first. Each is blended over what is there by the
// particle's share of the pixel: its alpha, or if it adds, its brightest channel up to 1.
typedef enum {
    // It is left alone.
    SPINDRIFT_OUTPUT_NOTHING = 0,
    // Red and green get the screen position of this point of the particle in the view's last frame, minus
    // its position now, in UV.
    SPINDRIFT_OUTPUT_MOTION_VECTORS = 1,
    // Blends 1 into red, so that red holds how much of the pixel the particles cover.
    SPINDRIFT_OUTPUT_COVERAGE = 2,
} SpindriftOutput;

// The host's axis that points up.
typedef enum {
    // As in effect files.
    SPINDRIFT_UP_Y = 0,
    // An effect's x, y and z are the host's x, -z and y.
    SPINDRIFT_UP_Z = 1,
} SpindriftUp;

// The library's hold on one device: pipelines and memory, shared by its systems.
typedef struct SpindriftContext SpindriftContext;

// An effect file that has been read and checked, with the assets that it names. It needs no device.
typedef struct SpindriftFile SpindriftFile;

// Does the slow part of loading effects for one system. Any threads may share it, while that system runs.
typedef struct SpindriftLoader SpindriftLoader;

// An effect with the slow part of loading done, for the system whose loader made it.
typedef struct SpindriftPrepared SpindriftPrepared;

// Particles that are simulated, sorted and drawn together, with the effects that they come from.
typedef struct SpindriftSystem SpindriftSystem;

// What the library asks the host's allocator for. It is valid during the callback.
typedef struct {
    // The size of this struct in the library.
    uint32_t size;
    // A `SpindriftMemoryUse`.
    uint32_t usage;
    // True for a buffer, false for an image with optimal tiling.
    VkBool32 linear;
    // What the memory will hold.
    const char *name;
    // Size, alignment and the memory types that will do.
    VkMemoryRequirements requirements;
} SpindriftMemoryRequest;

// What the host's allocator hands out.
typedef struct {
    // The memory object that holds the block.
    VkDeviceMemory memory;
    // Where in it the block starts.
    VkDeviceSize offset;
    // The block's first byte in the host's address space. May be null for `SPINDRIFT_MEMORY_USE_DEVICE`.
    void *mapped;
    // The allocator's own mark, to know the block again.
    uint64_t token;
} SpindriftMemoryBlock;

// Fills in a zeroed `block` and returns `VK_SUCCESS`, or returns why not. The block must meet the request,
// overlap no other, and stay valid until it is freed.
typedef VkResult (*SpindriftAllocateMemory)(void *user_data,
                                            const SpindriftMemoryRequest *request,
                                            SpindriftMemoryBlock *block);

// Takes back a block that the GPU has finished with.
typedef void (*SpindriftFreeMemory)(void *user_data, const SpindriftMemoryBlock *block);

// The host's device, and what the host enabled on it.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // The `apiVersion` that the instance was made with: 1.2 or later, and 1.3 by default.
    uint32_t api_version;
    // The host's own. Every Vulkan function is loaded through it.
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    // The host's instance.
    VkInstance instance;
    // What `device` was made from.
    VkPhysicalDevice physical_device;
    // Made with the features `synchronization2` and `dynamicRendering`, and `spindrift_device_extension`'s
    // list.
    VkDevice device;
    // The family of the command buffers. It must do graphics and compute.
    uint32_t queue_family;
    // A second family for `spindrift_cmd_simulate`, or by default `VK_QUEUE_FAMILY_IGNORED`.
    uint32_t compute_queue_family;
    // Whether the host enabled `VK_EXT_debug_utils`. If so, objects get names and passes get labels.
    VkBool32 debug_utils;
    // The optional features that the host enabled. May be null.
    const VkPhysicalDeviceFeatures *enabled_features;
    // Where memory comes from. If both callbacks are null, the library has an allocator of its own. They run
    // on any thread that calls the library, and must not call it back, throw or jump out.
    SpindriftAllocateMemory allocate_memory;
    // Where memory goes back to.
    SpindriftFreeMemory free_memory;
    // Given to both callbacks.
    void *user_data;
    // Used for every pipeline. May be null.
    VkPipelineCache pipeline_cache;
    // Whether the host enabled both `shaderInt64` and `shaderBufferInt64Atomics`. Splats whose colours differ then
    // take one atomic a pixel, not three.
    VkBool32 int64_atomics;
    // Whether the host enabled `computeFullSubgroups`. If so, compute shaders that shuffle between lanes, as the tiled
    // path's do, require full subgroups.
    VkBool32 full_subgroups;
    // Whether the host enabled `shaderSubgroupUniformControlFlow`.
    VkBool32 subgroup_uniform_control_flow;
    // A pack from `spindrift compile`: the host's own GLSL, for all of the context's systems. May be null.
    const void *hooks;
    // Its length in bytes.
    size_t hooks_length;
    // If the hooks read descriptor set 1, its layout. Each binding must be for the compute, vertex and
    // fragment stages.
    VkDescriptorSetLayout hook_set_layout;
} SpindriftContextDesc;

// One playing of an effect. Never 0.
typedef uint64_t SpindriftInstance;

// An effect that was added to a system. Never 0.
typedef uint64_t SpindriftEffect;

// Something that has happened to a particle, whose emitter has it in its `report`.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // A `SpindriftEventKind`.
    uint32_t kind;
    // Where the particle's centre was, in world space. It allows for any `shift_origin` since.
    float position[3];
    // The unit normal of the surface that it hit, toward the particle. Zero for a death of old age.
    float normal[3];
    // The particle's velocity, before any bounce.
    float velocity[3];
    // The index of its emitter in its effect.
    uint32_t emitter;
    // The instance that it came from, which may have gone since.
    SpindriftInstance instance;
    // That instance's effect.
    SpindriftEffect effect;
    // The frame that simulated it.
    uint64_t frame;
    // The seconds from the event to the end of that frame's last step.
    double seconds_early;
} SpindriftEvent;

// Sprites that share the looks of one emitter.
typedef struct {
    // An effect of the system.
    SpindriftEffect effect;
    // The index of one of its emitters.
    uint32_t emitter;
    // How many sprites.
    uint32_t count;
} SpindriftBatch;

// One sprite of a host-fed system. Its batch's emitter gives the rest of its looks, as at birth.
typedef struct {
    // In world space.
    float position[3];
    // Its full width, in place of the emitter's size.
    float width;
    // Linear, with straight alpha. It multiplies the emitter's colour.
    float color[4];
    // Degrees counterclockwise, added to the emitter's angle.
    float angle;
    // Added to the number of the sheet's cell that the emitter would show.
    uint32_t frame;
    // Must be 0.
    uint32_t reserved[2];
} SpindriftSprite;

// Finds a file: sets `bytes` and `length` and returns true, or returns false if there is none. The bytes must stay
// valid until its next call, or until the load returns. `path` has `/` between its parts, and no `.` or `..` that can
// be resolved. It must not call the library back, throw or jump out.
typedef VkBool32 (*SpindriftReadFile)(void *user_data, const char *path, const void **bytes, size_t *length);

// How to read an effect file.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // How many `overrides` there are.
    uint32_t override_count;
    // Changes to make first, each as `KEY=VALUE`: `"system.up=z"`. May be null if there are none.
    const char *const *overrides;
    // Reads the effect file, and the images, fields and meshes that it names. If it is null, they come from the disk.
    SpindriftReadFile read_file;
    // Given to that.
    void *user_data;
} SpindriftLoadOptions;

// How a system stores, sorts and draws its particles: an effect file's `[system]`, with the same defaults.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // A `SpindriftSource`.
    uint32_t source;
    // The most particles at once. Births beyond it are dropped and counted.
    uint32_t capacity;
    // Equal seeds and equal calls give equal particles.
    uint32_t seed;
    // Seconds that each instance has already run when it is first seen.
    float prewarm;
    // A `SpindriftIntegrator`.
    uint32_t integrator;
    // Unless 0, time passes in steps of so many seconds, whatever the frame rate.
    float fixed_step;
    // A `SpindriftSort`.
    uint32_t sort;
    // Passes of the odd-even network a frame, or `SPINDRIFT_ALL_PASSES`.
    uint32_t sort_passes;
    // A `SpindriftSortBy`.
    uint32_t sort_by;
    // On a stream, moves the particles themselves rather than key-index pairs.
    VkBool32 sort_direct;
    // On a stream, rewrites the particles into a second buffer in their sorted order.
    VkBool32 sort_rewrite;
    // The sides of a cell, for sorting by cell.
    float cell_size[3];
    // On a stream, seconds that a newborn is skipped while the sort finds its place.
    float settle;
    // A `SpindriftDraw`.
    uint32_t draw;
    // On the tiled path, the coverage at which a pixel stops.
    float alpha_cutoff;
    // On the tiled path, the most MiB that each view's lists take.
    float tile_memory;
    // Draws at half the width and height, and upsamples with the scene's depth.
    VkBool32 half_resolution;
    // On a filled stream of unsorted points, the draw does the step. It takes the feature
    // `vertexPipelineStoresAndAtomics`; without that, compute does it.
    VkBool32 fused;
    // The most events that one frame can report. Any more are dropped and counted.
    uint32_t event_capacity;
    // On a pool with a `fixed_step`, whether views draw the particles between their last two steps.
    VkBool32 interpolate;
    // A `SpindriftUp`.
    uint32_t up;
    // A `SpindriftHandedness`.
    uint32_t handedness;
    // The host's units in a metre. With the two above, it holds for all that the system's functions take and give.
    float unit;
} SpindriftSystemDesc;

// A light that falls off as 1 / (1 + d * d), with d in metres.
typedef struct {
    // In world space.
    float position[3];
    // Its light at no distance.
    float color[3];
} SpindriftPointLight;

// The light that lit particles take: an effect file's `[lights]`, with the same defaults.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // From all sides.
    float ambient[3];
    // Toward the sun.
    float sun_direction[3];
    // The sun's light on a surface that faces it.
    float sun_color[3];
    // Up to 64.
    uint32_t point_count;
    // The point lights. May be null if there are none.
    const SpindriftPointLight *points;
    // Null, or a range for each light: the distance at which it has faded to nothing. 0 means no limit.
    const float *point_ranges;
} SpindriftLights;

// What lies between a camera and the particles: an effect file's `[fog]`. By default it has no density.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // The fog's colour. Sprites that add or multiply fade out instead.
    float color[3];
    // How thick it is: exp(-density * distance) of a sprite's own colour is left.
    float density;
    // The density falls upward, as exp(-height_falloff * the way up).
    float height_falloff;
    // The height at which it has its `density`.
    float height;
} SpindriftFog;

// Pixels in the host's memory, with straight alpha, row by row from the top left. A sprite's are taken as sRGB, and a
// normal map's as they are.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // `R8G8B8A8` or `B8G8R8A8`, as `UNORM` or `SRGB`. By default `VK_FORMAT_R8G8B8A8_SRGB`.
    VkFormat format;
    // From 1 to 8,192.
    uint32_t width;
    // From 1 to 8,192.
    uint32_t height;
    // Bytes from one row to the next, or 0 if there is no gap.
    size_t row_pitch;
    // They are copied.
    const void *pixels;
} SpindriftImageDesc;

// Where an instance stands in the world.
typedef struct {
    // Within 1e9 m of the origin.
    float position[3];
    // A quaternion as x, y, z, w. Upright is 0, 0, 0, 1.
    float rotation[4];
    // Scales the instance's distances, speeds and sprites: from 1e-6 to 1e6.
    float scale;
} SpindriftPlacement;

// How to play an effect.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // Where it starts. By default at the origin, upright and at full size.
    SpindriftPlacement placement;
    // Whether `seed` counts. By default each instance gets its own, from the system's.
    VkBool32 has_seed;
    // Equal seeds give equal particles.
    uint32_t seed;
    // Whether `prewarm` counts. By default the system's does.
    VkBool32 has_prewarm;
    // Seconds that it has already run when it is first seen.
    float prewarm;
    // When to stop, in seconds on the effect's clock. Infinite by default.
    float stop_at;
    // A `SpindriftPriority`.
    uint32_t priority;
    // Scales the number of births, from 0 to the default of 1.
    float detail;
    // Whether its forces and colliders act on all of the system's particles, and not only on its own.
    VkBool32 acts_on_all;
    // Whether it stops by itself after its last burst and its last `duration`, and is removed when its particles have
    // died. `play` fails if the effect never ends.
    VkBool32 once;
} SpindriftPlayback;

// One camera's picture of a system. Never 0.
typedef uint64_t SpindriftView;

// The host's own vertices.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // Whether it hides what is behind it, and writes depth, as it does by default. If not, it takes its
    // emitter's `blend`.
    VkBool32 opaque;
    // How many vertices it has.
    uint32_t vertex_count;
    // How many triangles.
    uint32_t triangle_count;
    // Three floats for each vertex: in metres at a `size` of 1, with +Y up and +Z forward.
    const float *positions;
    // Three floats for each vertex, or null for flat shading.
    const float *normals;
    // Three for each triangle, counterclockwise as seen from its front.
    const uint32_t *indices;
} SpindriftMeshDesc;

// The matrices that the host draws its scene with, column after column.
typedef struct {
    // From world space to view space, of either handedness. It may hold a scale.
    float view[16];
    // From view space to Vulkan's clip space, with depth from 0 to 1. Perspective or orthographic; forward,
    // reversed or infinite; centred or not; but not turned, and with no oblique near plane.
    float projection[16];
} SpindriftCamera;

// The part of the host's own index buffer that it draws for each particle of an emitter, as in
// `VkDrawIndexedIndirectCommand`.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // For a draw without indices, the number of vertices.
    uint32_t index_count;
    // For a draw without indices, the first vertex.
    uint32_t first_index;
    // For a draw without indices, 0.
    int32_t vertex_offset;
} SpindriftHostMesh;

// The meshes of one emitter, for the host to draw. It is good for the frame being recorded.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // The index of the emitter in its effect.
    uint32_t emitter;
    // That effect.
    SpindriftEffect effect;
    // A storage buffer of `SpindriftMeshTransform`s, which all of the view's batches share.
    VkBuffer transforms;
    // The buffer of indirect draws, also usable as a storage buffer. All of the view's batches share it.
    VkBuffer commands;
    // The offset in `commands`, in bytes, of its `VkDrawIndexedIndirectCommand`. The `uint` after the command is the
    // index of its first transform; add `gl_InstanceIndex` to that.
    uint64_t command_offset;
} SpindriftMeshBatch;

// One frame's advance of time, and a picture of the scene for `depth` colliders. The last frame's will do.
// Its images must be in their layouts, with `SAMPLED` usage and their writes visible to compute shaders.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // Seconds to simulate, at most a day. With 0 the particles stand still.
    float dt;
    // A 2D view of world-space normals, as large as the depth. If it is null, they come from the depth.
    VkImageView normals;
    // The layout of `depth`: one that shaders can sample.
    VkImageLayout depth_layout;
    // The layout of `normals`: one that shaders can sample.
    VkImageLayout normals_layout;
    // Whether the normals store -1 to 1 as 0 to 1.
    VkBool32 unsigned_normals;
    // The camera that the picture was drawn with.
    SpindriftCamera camera;
    // The part of the images that it covers.
    VkRect2D area;
    // Whether its viewport had a negative height.
    VkBool32 flip_y;
    // A `SpindriftDepthOrder`.
    uint32_t depth_order;
    // A 2D view of the depth aspect alone, with one sample. If it is null, only `dt` counts.
    VkImageView depth;
} SpindriftStep;

// The host's scene as one view sees it in one frame.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // What it is drawn with.
    SpindriftCamera camera;
    // The layout of `depth`: one that shaders can sample.
    VkImageLayout depth_layout;
    // The samples of `depth`, 1 by default. Of several, the first is read.
    VkSampleCountFlagBits depth_samples;
    // Its finished depth, over the same framebuffer as the target: a 2D view of the depth aspect alone, with
    // `SAMPLED` usage and its writes visible to compute shaders. May be null unless the target has
    // `scene_depth`.
    VkImageView depth;
} SpindriftScene;

// What a system did. The GPU's figures arrive a few frames late, so that nothing waits for them.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // Live particles.
    uint32_t alive;
    // The frame that the GPU's figures describe, or `SPINDRIFT_NO_FRAME`.
    uint64_t frame;
    // Births so far.
    uint64_t born;
    // Births so far that found no room.
    uint64_t dropped;
    // Particles so far that gave way to births of a higher priority.
    uint64_t evicted;
    // Seconds so far that were not simulated, because a frame came to too many fixed steps.
    double skipped_seconds;
    // Instances now, those included that have stopped but still have particles.
    uint32_t instances;
    // Whether an instance is now hidden in its prewarm. Steps of 0 s finish that.
    VkBool32 warming;
    // Device memory now, without the views'.
    uint64_t memory_bytes;
    // The GPU's time for the simulation, if profiling is on.
    double simulate_ms;
    // Events so far that were lost: reports beyond `event_capacity` or left untaken for too long, and impacts that
    // found no room. A lost impact gives no children.
    uint64_t events_dropped;
    // Points of trails and ribbons that found no room, summed over the frames so far.
    uint64_t strip_points_dropped;
} SpindriftStatistics;

// What a view did. The GPU's figures arrive a few frames late, so that nothing waits for them.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // Sprites in view.
    uint32_t visible;
    // The frame that these figures describe, or `SPINDRIFT_NO_FRAME`.
    uint64_t frame;
    // The `SpindriftSort` that ran.
    uint32_t sort;
    // The `SpindriftDraw` that drew.
    uint32_t draw;
    // The `tile_memory` that the frame needed, in bytes; 0 on other paths.
    uint64_t tile_bytes_needed;
    // Frames so far whose tile lists did not fit, and were drawn with quads.
    uint64_t tile_overflows;
    // Device memory now.
    uint64_t memory_bytes;
    // The GPU's time for culling, if profiling is on.
    double cull_ms;
    // The GPU's time for sorting, if profiling is on.
    double sort_ms;
    // The GPU's time for drawing, if profiling is on.
    double draw_ms;
    // Segments of trails and ribbons in view.
    uint32_t segments;
    // Mesh particles in the view's layers. Unlike `visible`, it counts those out of view too.
    uint32_t meshes;
    // Meshes that found no room, summed over the frames so far.
    uint64_t meshes_dropped;
    // Instances' lights that were left out at the last `cmd_prepare`, since a view takes at most 64.
    uint64_t lights_dropped;
} SpindriftViewStatistics;

// A colour attachment besides the first.
typedef struct {
    // Its format. One that takes an output must support blending.
    VkFormat format;
    // A `SpindriftOutput`.
    uint32_t output;
    // For later releases. Must be 0.
    uint32_t reserved[2];
} SpindriftExtraAttachment;

// What a view draws into. By default: dynamic rendering, one sample and no depth.
typedef struct {
    // The size of this struct.
    uint32_t size;
    // The format of colour attachment 0, which takes the picture. It must support blending.
    VkFormat color_format;
    // The view's viewport and scissor. An empty one draws nothing.
    VkRect2D area;
    // The depth attachment's format, or `VK_FORMAT_UNDEFINED`. Only opaque meshes write it.
    VkFormat depth_format;
    // With dynamic rendering, the stencil attachment's format, or `VK_FORMAT_UNDEFINED`.
    VkFormat stencil_format;
    // The subpass of `render_pass`.
    uint32_t subpass;
    // The sample count of all attachments.
    VkSampleCountFlagBits samples;
    // Whether the host's viewport has a negative height, so that +Y in clip space is up.
    VkBool32 flip_y;
    // A `SpindriftDepthOrder`.
    uint32_t depth_order;
    // Whether the host gives `spindrift_cmd_prepare` the scene's finished depth. Without it, a target with
    // depth is drawn with quads or points at full resolution, and no particle is soft.
    VkBool32 scene_depth;
    // A render pass compatible with the host's, alive as long as the view. Null for dynamic rendering.
    VkRenderPass render_pass;
    // The colour format of a separate pass for `spindrift_cmd_draw_meshes`. With `VK_FORMAT_UNDEFINED`, that uses the
    // main pass, and the other `opaque_` fields are not read.
    VkFormat opaque_color_format;
    // The subpass of `opaque_render_pass`.
    uint32_t opaque_subpass;
    // Null for dynamic rendering.
    VkRenderPass opaque_render_pass;
    // Whether `color_format` is a UNORM format that holds gamma-encoded colour. Colours are then encoded as sRGB
    // before they are blended.
    VkBool32 gamma_encoded;
    // As `gamma_encoded`, for `opaque_color_format`.
    VkBool32 opaque_gamma_encoded;
    // Optional: 0, or the host's own id for a set of compatible render passes. If `render_pass` changes and this does
    // not, the view keeps its pipelines, and the old pass can be destroyed.
    uint64_t render_pass_key;
    // As `render_pass_key`, for `opaque_render_pass`.
    uint64_t opaque_render_pass_key;
    // The number of `extras`, up to 7. Using any needs the feature `independentBlend`.
    uint32_t extra_count;
    // The number of `opaque_extras`, up to 7.
    uint32_t opaque_extra_count;
    // Colour attachments 1 and on. May be null if there are none.
    const SpindriftExtraAttachment *extras;
    // As `extras`, for the pass of `opaque_color_format`.
    const SpindriftExtraAttachment *opaque_extras;
} SpindriftTargetDesc;

// One particle of a batch, in the layout of `std430`. The layout is final, so a shader may rely on its 96 bytes. Any
// further data will come in another buffer of the batch.
typedef struct {
    // Three rows of four: the matrix from the mesh to the world, both in the host's axes and unit. Its axes
    // are at right angles.
    float rows[12];
    // Its colour before any light, and its opacity.
    float color[4];
    // Light of its own.
    float emissive[3];
    // The share of its life that has passed.
    float lived;
    // In the host's units a second.
    float velocity[3];
    // A random number from 0 to 1, which the particle keeps for life.
    float random;
} SpindriftMeshTransform;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The name of a device extension to enable, or null once `index`, counted from 0, is past the last.
// `api_version` is the lower of the instance's and the device's. The name is never freed.
const char *spindrift_device_extension(uint32_t api_version, uint32_t index);

// Succeeds if the library can run on a device of `instance`, which must be of Vulkan 1.2 or later.
// Otherwise the message says what the device lacks.
SpindriftStatus spindrift_check_device(PFN_vkGetInstanceProcAddr get_instance_proc_addr,
                                       VkInstance instance,
                                       VkPhysicalDevice physical_device);

// Fills in the defaults. `size` is `sizeof *desc`.
SpindriftStatus spindrift_context_desc_init(SpindriftContextDesc *desc, size_t size);

// Starts using a device. All that `desc` names must outlive the context and its systems, but for
// `enabled_features` and `hooks`, which are copied.
SpindriftStatus spindrift_context_create(const SpindriftContextDesc *desc, SpindriftContext **context);

// Destroys a context, which may be null. Its Vulkan objects go once its systems are destroyed too, and by
// then the GPU must have finished the library's commands.
void spindrift_context_destroy(SpindriftContext *context);

// Says that recording of `frame` begins, and that the GPU has finished every frame up to and including
// `completed`, which may be `SPINDRIFT_NO_FRAME`. Frame numbers never fall. Call it once a frame before any
// `spindrift_cmd_` function, while no other thread is inside one.
SpindriftStatus spindrift_begin_frame(const SpindriftContext *context, uint64_t frame, uint64_t completed);

// Multiplies the colour, the opacity and the emissive light of an instance's sprites. `tint` points at red, green and
// blue from 0 to 65504, and alpha from 0 to 1.
SpindriftStatus spindrift_set_tint(SpindriftSystem *system,
                                   SpindriftInstance instance,
                                   const float *tint);

// Multiplies the size of an instance's sprites, by 0 to 1e6. A placement's `scale` scales their paths as well.
SpindriftStatus spindrift_set_size(SpindriftSystem *system,
                                   SpindriftInstance instance,
                                   float size);

// Sets how fast time passes for an instance, from 0 to 100 times the system's.
SpindriftStatus spindrift_set_time_scale(SpindriftSystem *system, SpindriftInstance instance, float scale);

// Stops an instance's time, or lets it go on. A paused instance is still drawn, and can be moved.
SpindriftStatus spindrift_set_paused(SpindriftSystem *system, SpindriftInstance instance, VkBool32 paused);

// Sets an instance's layer mask, from the next step. All 32 bits start set. A view shows the instance if this shares a
// bit with the view's mask.
SpindriftStatus spindrift_set_layers(SpindriftSystem *system,
                                     SpindriftInstance instance,
                                     uint32_t layers);

// Gives an instance a bounding sphere, for culling. `radius` is in the host's unit, and is multiplied by the
// instance's scale. From the next step, a view whose frustum misses the sphere skips its sprites. An infinite radius,
// the default, turns that off.
//
// With `sleeps_unseen`, the instance is paused after a frame in which no view saw it, and goes on once one does. It
// never sleeps if it is due to stop (`spindrift_stop`, `stop_at` or `once`), nor until the particles of a
// `spindrift_burst` have died.
SpindriftStatus spindrift_set_bounds(SpindriftSystem *system,
                                     SpindriftInstance instance,
                                     float radius,
                                     VkBool32 sleeps_unseen);

// Adds a file's emitters, forces, colliders and own lights as an effect, and compiles any pipelines that it needs.
// While frames are running, prefer `spindrift_prepare_effect` on another thread.
SpindriftStatus spindrift_add_effect(SpindriftSystem *system,
                                     const SpindriftFile *file,
                                     SpindriftEffect *effect);

// Changes an effect into a file's while it plays, from the next step on. Live particles take on the new
// forces, looks and life. Emitters are matched by their index.
SpindriftStatus spindrift_replace_effect(SpindriftSystem *system,
                                         SpindriftEffect effect,
                                         const SpindriftFile *file);

// Removes an effect, with its instances and their particles.
SpindriftStatus spindrift_remove_effect(SpindriftSystem *system, SpindriftEffect effect);

// Takes up to `capacity` of the events that emitters have reported, oldest first, and gives their number in `count`.
// Any more wait for the next call. They come once their frame has completed, so it never waits. `event_size` is
// `sizeof *events`. `events` may be null if `capacity` is 0.
SpindriftStatus spindrift_take_events(SpindriftSystem *system,
                                      SpindriftEvent *events,
                                      size_t event_size,
                                      uint32_t capacity,
                                      uint32_t *count);

// On a host-fed system, replaces all sprites from the next `spindrift_cmd_simulate` on. `sprites` receives a
// pointer for each of the `count` batches; both arrays may be null if there are none. Fill the sprites, from
// any threads, before the next call on this system. Write every one and read none: they are the memory that
// the GPU reads, and hold leftovers. Sprites at equal depth, or unsorted, are drawn in this order.
SpindriftStatus spindrift_feed(SpindriftSystem *system,
                               const SpindriftBatch *batches,
                               uint32_t count,
                               SpindriftSprite **sprites);

// Reads the effect file at `path`. The message of a mistake gives the file, the line and the key.
SpindriftStatus spindrift_file_load(const char *path, SpindriftFile **file);

// The same with options: a reader for the host's archives, and changes to the file's keys.
SpindriftStatus spindrift_file_load_with(const char *path,
                                         const SpindriftLoadOptions *options,
                                         SpindriftFile **file);

// Reads `length` bytes of an effect file's text, which need no terminator. Paths in it start from the
// working directory.
SpindriftStatus spindrift_file_parse(const char *text, size_t length, SpindriftFile **file);

// The same with options. Their reader is given the text's paths as they stand.
SpindriftStatus spindrift_file_parse_with(const char *text,
                                          size_t length,
                                          const SpindriftLoadOptions *options,
                                          SpindriftFile **file);

// Destroys a file, which may be null. Effects that were made from it stay.
void spindrift_file_destroy(SpindriftFile *file);

// Gives a file's `[system]`. `desc->size` must be set.
SpindriftStatus spindrift_file_system_desc(const SpindriftFile *file, SpindriftSystemDesc *desc);

// Gives a file's `[lights]`, in the axes and the unit of its `[system]`. `lights->size` must be set. Its arrays are
// valid as long as the file.
SpindriftStatus spindrift_file_lights(const SpindriftFile *file,
                                      SpindriftLights *lights);

// Gives a file's `[fog]`, in the unit of its `[system]`. Without one, the density is 0.
SpindriftStatus spindrift_file_fog(const SpindriftFile *file, SpindriftFog *fog);

// Gives the hooks their descriptor set 1, for the `spindrift_cmd_` functions that follow. A view's draws take the one
// that it was prepared with. It must have the context's `hook_set_layout`, and be valid in every frame that is
// recorded with it. `dynamic_offsets` may be null if there are none.
SpindriftStatus spindrift_set_hook_set(SpindriftSystem *system,
                                       VkDescriptorSet set,
                                       uint32_t dynamic_offset_count,
                                       const uint32_t *dynamic_offsets);

// Overrides the `parameters` of all of an instance's emitters, which hooks read, with four floats from the next step.
// Null restores the effect's own.
SpindriftStatus spindrift_set_parameters(SpindriftSystem *system,
                                         SpindriftInstance instance,
                                         const float *parameters);

// Fills in the defaults. `size` is `sizeof *image`.
SpindriftStatus spindrift_image_desc_init(SpindriftImageDesc *image, size_t size);

// Gives these pixels to each of a file's sprites and trails that says `image = "name"`, or has that `normal_map`. They
// then load as if they had come from a file, and need no `spindrift_set_image`. No other thread may be using the file.
SpindriftStatus spindrift_file_set_image(SpindriftFile *file,
                                         const char *name,
                                         const SpindriftImageDesc *image);

// Lends an image to the effects that say `image = "name"`: a 3D view of signed vectors for a field, or a 2D
// view with straight alpha for a sprite. It needs `SAMPLED` usage and a format that can be filtered. In
// every frame that is recorded while an effect names it, it must be alive, in `layout`, and visible to the
// shaders. The first 3 sprite images and the first 6 fields that effects name are sampled directly, so each frame
// shows their present contents. Any others, and any sprite with a normal map, are copied on the GPU: call this again
// after changing one.
SpindriftStatus spindrift_set_image(SpindriftSystem *system,
                                    const char *name,
                                    VkImageView view,
                                    VkImageLayout layout);

// Gives the number of images that effects name, and that `spindrift_set_image` has not been given. Until it is, their
// emitters are not drawn and their fields do nothing. As many of their names as fit are written to `names`, a line
// each, and then a zero. `names` may be null if `capacity` is 0.
SpindriftStatus spindrift_missing_images(SpindriftSystem *system,
                                         char *names,
                                         size_t capacity,
                                         uint32_t *count);

// Fills in the defaults. `size` is `sizeof *playback`.
SpindriftStatus spindrift_playback_init(SpindriftPlayback *playback, size_t size);

// Starts an instance of an effect. To fire and forget, set the playback's `once`; `instance` may then be null.
SpindriftStatus spindrift_play(SpindriftSystem *system,
                               SpindriftEffect effect,
                               const SpindriftPlayback *playback,
                               SpindriftInstance *instance);

// Moves an instance during the next step, which spreads its births along the way.
SpindriftStatus spindrift_move_to(SpindriftSystem *system,
                                  SpindriftInstance instance,
                                  const SpindriftPlacement *placement);

// Moves an instance at once, with no births along the way.
SpindriftStatus spindrift_teleport(SpindriftSystem *system,
                                   SpindriftInstance instance,
                                   const SpindriftPlacement *placement);

// Gives `count` births at the start of the next step. `emitter` is a name, or for an emitter without one its
// index, as in "0".
SpindriftStatus spindrift_burst(SpindriftSystem *system,
                                SpindriftInstance instance,
                                const char *emitter,
                                uint32_t count);

// Changes the births a second, from 0 to 1e9, of one emitter, named as for `spindrift_burst`.
SpindriftStatus spindrift_set_rate(SpindriftSystem *system,
                                   SpindriftInstance instance,
                                   const char *emitter,
                                   float rate);

// Changes an instance's level of detail, which scales its births from 0 to 1.
SpindriftStatus spindrift_set_detail(SpindriftSystem *system, SpindriftInstance instance, float detail);

// Sets the clock of an instance on a stateless source, from 0 to 1e9 s. The next step goes on from there.
SpindriftStatus spindrift_seek(SpindriftSystem *system, SpindriftInstance instance, double time);

// Ends an instance's births. It is removed once its last particle and its last child have died.
SpindriftStatus spindrift_stop(SpindriftSystem *system, SpindriftInstance instance);

// Removes an instance now, and its particles in the next step.
SpindriftStatus spindrift_kill(SpindriftSystem *system, SpindriftInstance instance);

// Says whether an instance has not been removed yet. `instance` may be any number.
SpindriftStatus spindrift_is_alive(SpindriftSystem *system, SpindriftInstance instance, VkBool32 *alive);

// Fills in the defaults. `size` is `sizeof *lights`.
SpindriftStatus spindrift_lights_init(SpindriftLights *lights, size_t size);

// Sets the lights, from the next `spindrift_cmd_prepare`.
SpindriftStatus spindrift_set_lights(SpindriftSystem *system, const SpindriftLights *lights);

// Fills in the defaults. `size` is `sizeof *fog`.
SpindriftStatus spindrift_fog_init(SpindriftFog *fog, size_t size);

// Puts fog between a view's camera and its particles, or with null takes it away. Turning it on or off compiles the
// view's pipelines again, so do that before effects are loaded. Changing its values costs nothing.
SpindriftStatus spindrift_set_fog(SpindriftSystem *system,
                                  SpindriftView view,
                                  const SpindriftFog *fog);

// Makes a loader for a system.
SpindriftStatus spindrift_loader_create(SpindriftSystem *system, SpindriftLoader **loader);

// Destroys a loader, which may be null. Like a system, it must go before the device.
void spindrift_loader_destroy(SpindriftLoader *loader);

// Cuts a file's images into cells and mip levels, and compiles the pipelines that the system and its views lack for
// it. The memory callbacks and the pipeline cache are used on this thread.
SpindriftStatus spindrift_prepare_effect(const SpindriftLoader *loader,
                                         const SpindriftFile *file,
                                         SpindriftPrepared **prepared);

// Destroys a prepared effect, which may be null. Its images keep their memory until then, so do this once the system
// has taken it in, and in any case before the device goes.
void spindrift_prepared_destroy(SpindriftPrepared *prepared);

// Adds a prepared effect. It compiles nothing, and the next frame records the upload of the effect's own images.
SpindriftStatus spindrift_add_prepared(SpindriftSystem *system,
                                       const SpindriftPrepared *prepared,
                                       SpindriftEffect *effect);

// As `spindrift_replace_effect`, with a prepared effect.
SpindriftStatus spindrift_replace_prepared(SpindriftSystem *system,
                                           SpindriftEffect effect,
                                           const SpindriftPrepared *prepared);

// Fills in the defaults. `size` is `sizeof *mesh`.
SpindriftStatus spindrift_mesh_desc_init(SpindriftMeshDesc *mesh, size_t size);

// Gives an emitter of a file a copy of the host's vertices as its `mesh`. Effects that were made from the file before
// stay as they are. An emitter without a name goes by its index: `"0"`.
SpindriftStatus spindrift_file_set_mesh(SpindriftFile *file,
                                        const char *emitter,
                                        const SpindriftMeshDesc *mesh);

// Records the making of a view's meshes, outside a render pass: after `spindrift_cmd_simulate`, and before the host's
// shadow and opaque passes. It makes its own barriers, and overwrites what `spindrift_cmd_simulate` does.
SpindriftStatus spindrift_cmd_prepare_meshes(SpindriftSystem *system,
                                             VkCommandBuffer cmd,
                                             SpindriftView view,
                                             const SpindriftCamera *camera);

// Records the draws of a view's opaque meshes, inside the host's opaque pass. They write depth. It overwrites the same
// state as `spindrift_cmd_draw`, which draws the blended ones.
SpindriftStatus spindrift_cmd_draw_meshes(SpindriftSystem *system,
                                          VkCommandBuffer cmd,
                                          SpindriftView view);

// Has the host draw an emitter's meshes itself, from the next `spindrift_cmd_prepare_meshes`: see
// `spindrift_mesh_batches`. With a null `mesh`, the library draws them again. `mesh->size` must be set.
SpindriftStatus spindrift_set_host_mesh(SpindriftSystem *system,
                                        SpindriftEffect effect,
                                        const char *emitter,
                                        const SpindriftHostMesh *mesh);

// Gives the meshes for the host to draw in this frame: a batch for each playing emitter that was given to
// `spindrift_set_host_mesh`. It writes up to `capacity` of them, and their full number to `count`. `batch_size` is
// `sizeof *batches`. `batches` may be null if `capacity` is 0. Call it after `spindrift_cmd_prepare_meshes`, which
// records the barriers for indirect draws, copies, and vertex, fragment and compute shaders.
SpindriftStatus spindrift_mesh_batches(SpindriftSystem *system,
                                       SpindriftView view,
                                       SpindriftMeshBatch *batches,
                                       size_t batch_size,
                                       uint32_t capacity,
                                       uint32_t *count);

// Fills in the defaults. `size` is `sizeof *options`.
SpindriftStatus spindrift_load_options_init(SpindriftLoadOptions *options, size_t size);

// Fills in the defaults. `size` is `sizeof *step`.
SpindriftStatus spindrift_step_init(SpindriftStep *step, size_t size);

// Fills in the defaults. `size` is `sizeof *scene`.
SpindriftStatus spindrift_scene_init(SpindriftScene *scene, size_t size);

// Records one step of the simulation, outside a render pass, once a frame however many views there are. It
// makes its own barriers, and overwrites the compute pipeline, all compute descriptor sets and the push
// constants.
//
// `cmd` may belong to `compute_queue_family`. The host then orders the two queues with semaphores, which
// wait at the transfer, indirect and compute stages: this call after the last frame's
// `spindrift_cmd_prepare`, and this frame's after it.
SpindriftStatus spindrift_cmd_simulate(SpindriftSystem *system,
                                       VkCommandBuffer cmd,
                                       const SpindriftStep *step);

// Records the culling and sorting for one view, outside a render pass. It makes its own barriers, and
// overwrites what `spindrift_cmd_simulate` does, and at half resolution also what `spindrift_cmd_draw` does.
SpindriftStatus spindrift_cmd_prepare(SpindriftSystem *system,
                                      VkCommandBuffer cmd,
                                      SpindriftView view,
                                      const SpindriftScene *scene);

// Records the draw of a view that was prepared in this frame, inside a pass that matches its target. It
// makes no barrier, and overwrites the graphics pipeline, all graphics descriptor sets, the push constants,
// all dynamic state and the index buffer.
SpindriftStatus spindrift_cmd_draw(SpindriftSystem *system, VkCommandBuffer cmd, SpindriftView view);

// Turns the timestamps around each pass on or off. They start off.
SpindriftStatus spindrift_set_profiling(SpindriftSystem *system, VkBool32 on);

// Makes equal calls give equal pictures, bit for bit, as tests and recordings need. It starts off: `auto` then
// times other paths now and then and keeps to the fastest, which changes how a picture is rounded.
SpindriftStatus spindrift_set_repeatable(SpindriftSystem *system,
                                         VkBool32 on);

// Gives the newest statistics, and never waits. `statistics->size` must be set.
SpindriftStatus spindrift_statistics(SpindriftSystem *system, SpindriftStatistics *statistics);

// Gives a view's newest statistics, and never waits. `statistics->size` must be set.
SpindriftStatus spindrift_view_statistics(SpindriftSystem *system,
                                          SpindriftView view,
                                          SpindriftViewStatistics *statistics);

// Why this thread's last failed call failed, in UTF-8. Never null, and valid until its next call fails.
const char *spindrift_last_error(void);

// Fills in the defaults. `size` is `sizeof *desc`.
SpindriftStatus spindrift_system_desc_init(SpindriftSystemDesc *desc, size_t size);

// Allocates a system with no effects.
SpindriftStatus spindrift_system_create(const SpindriftContext *context,
                                        const SpindriftSystemDesc *desc,
                                        SpindriftSystem **system);

// Destroys a system, which may be null. While its context lives, frames in flight may still use it.
void spindrift_system_destroy(SpindriftSystem *system);

// Moves the world's origin to a point, given as three floats. That is subtracted from the position of every particle,
// instance, event and light, and from the fog's height.
SpindriftStatus spindrift_shift_origin(SpindriftSystem *system,
                                       const float *new_origin);

// Fills in the defaults. `size` is `sizeof *target`.
SpindriftStatus spindrift_target_desc_init(SpindriftTargetDesc *target, size_t size);

// Adds a view, with its pipelines and its own order of the particles.
SpindriftStatus spindrift_add_view(SpindriftSystem *system,
                                   const SpindriftTargetDesc *target,
                                   SpindriftView *view);

// Changes what a view draws into, from its next `spindrift_cmd_prepare`. A new area compiles nothing, and nor
// does a render pass with the same key.
SpindriftStatus spindrift_set_target(SpindriftSystem *system,
                                     SpindriftView view,
                                     const SpindriftTargetDesc *target);

// Sets a view's layer mask, which starts as 1. The view shows the instances whose masks share a bit with it. See
// `spindrift_set_layers`.
SpindriftStatus spindrift_set_view_layers(SpindriftSystem *system,
                                          SpindriftView view,
                                          uint32_t layers);

// Promises that no channel of the host's picture, behind a view's particles, is above `brightest`. The tiled path can
// then stop sooner in deep smoke. It starts with no limit, which is always right.
SpindriftStatus spindrift_set_scene_brightness(SpindriftSystem *system,
                                               SpindriftView view,
                                               float brightest);

// Tells a view the jitter in its camera, as for TAA: pixels rightward and downward. It holds until it is set again,
// and is taken out of the motion vectors.
SpindriftStatus spindrift_set_jitter(SpindriftSystem *system,
                                     SpindriftView view,
                                     float x,
                                     float y);

// Scales a view's motion vectors to the host's convention. The default, (1, 1), gives last position minus
// this one, in UV. (width, height) gives that in pixels, and (-2, -2) gives this position minus the last, in
// normalized device coordinates.
SpindriftStatus spindrift_set_motion_scale(SpindriftSystem *system, SpindriftView view, float x, float y);

// Removes a view. Frames in flight may still use it.
SpindriftStatus spindrift_remove_view(SpindriftSystem *system, SpindriftView view);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SPINDRIFT_H */
