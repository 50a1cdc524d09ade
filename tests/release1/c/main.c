// Calls every function of the first release's header, and checks what the header promises.
// Its argument is the path of squares.toml. It prints one line if all is well.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine.h"

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) expect_status(call, SPINDRIFT_STATUS_OK, __LINE__)
#define FAILS(call, status) expect_status(call, SPINDRIFT_STATUS_##status, __LINE__)
#define EXPECT_COLOR(x, y, r, g, b) expect_color(x, y, (const int[]){r, g, b}, __LINE__)

// A struct with bytes behind it, which a library whose struct has grown must leave alone.
#define GUARDED(type, name) \
    struct { type value; unsigned char guard[64]; } name; \
    memset(&name, GUARD, sizeof name); \
    name.value.size = sizeof name.value
#define EXPECT_INTACT(name) EXPECT(name.value.size == sizeof name.value && is_intact(name.guard))
enum { GUARD = 0xA5 };

// From (0, 2, 4) along -Z, with a field of view of 90 degrees and depth from 0.1 m to infinity.
static const SpindriftCamera CAMERA = {
    .view = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, -4, 1},
    .projection = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, -1, 0, 0, -0.1f, 0},
};

// An emitter of squares of 1 m that gives no births by itself.
#define SQUARES "format = 1\n[[emitter]]\nname = 'squares'\nlife = 100\nsize = 1\nsprite = 'square'\n"

static Engine engine;
static SpindriftContext *context;
static uint64_t frame;

// A system with one view, and the arguments of its next frame.
typedef struct {
    SpindriftSystem *system;
    SpindriftTargetDesc target;
    SpindriftView view;
    SpindriftStep step;
    SpindriftScene scene;
} Stage;

static void expect(int holds, const char *condition, int line) {
    if (holds) return;
    fprintf(stderr, "line %d: expected %s\n", line, condition);
    exit(1);
}

static void expect_status(SpindriftStatus status, SpindriftStatus wanted, int line) {
    if (status != wanted) fprintf(stderr, "status %u: %s\n", (unsigned)status, spindrift_last_error());
    expect(status == wanted, "another status", line);
    if (status != SPINDRIFT_STATUS_OK) expect(*spindrift_last_error() != 0, "a message", line);
}

// The sRGB pixel that shows the point (x, y, 0), where a metre is 32 pixels. In sRGB, 0.25 is 137, 0.5 is
// 188 and 0.75 is 225.
static void expect_color(float x, float y, const int *rgb, int line) {
    int column = (int)(SIDE / 2 + 32 * x), row = (int)(SIDE / 2 - 32 * (y - 2));
    const unsigned char *pixel = (unsigned char *)engine.pixel_memory.mapped + 4 * (row * SIDE + column);
    int is_close = abs(pixel[0] - rgb[0]) <= 2 && abs(pixel[1] - rgb[1]) <= 2 && abs(pixel[2] - rgb[2]) <= 2;
    if (!is_close) fprintf(stderr, "the pixel is %d, %d, %d\n", pixel[0], pixel[1], pixel[2]);
    expect(is_close, "another colour", line);
}

static int is_intact(const unsigned char *guard) {
    for (int i = 0; i < 64; i++) {
        if (guard[i] != GUARD) return 0;
    }
    return 1;
}

static SpindriftPlacement at(float x, float y, float z) {
    return (SpindriftPlacement){.position = {x, y, z}, .rotation = {0, 0, 0, 1}, .scale = 1};
}

static SpindriftSystemDesc describe(SpindriftSource source, uint32_t capacity) {
    SpindriftSystemDesc desc;
    OK(spindrift_system_desc_init(&desc, sizeof desc));
    desc.source = source;
    desc.capacity = capacity;
    return desc;
}

static Stage create_stage(SpindriftSystemDesc desc) {
    Stage stage;
    OK(spindrift_system_create(context, &desc, &stage.system));
    OK(spindrift_target_desc_init(&stage.target, sizeof stage.target));
    stage.target.color_format = COLOR_FORMAT;
    stage.target.area.extent = (VkExtent2D){SIDE, SIDE};
    stage.target.render_pass = engine.render_pass;
    OK(spindrift_add_view(stage.system, &stage.target, &stage.view));
    EXPECT(stage.view != 0);
    OK(spindrift_step_init(&stage.step, sizeof stage.step));
    OK(spindrift_scene_init(&stage.scene, sizeof stage.scene));
    stage.scene.camera = CAMERA;
    return stage;
}

static SpindriftFile *parse(const char *text) {
    SpindriftFile *file;
    OK(spindrift_file_parse(text, strlen(text), &file));
    return file;
}

static SpindriftEffect add_effect(Stage *stage, const char *text) {
    SpindriftFile *file = parse(text);
    SpindriftEffect effect = 0;
    OK(spindrift_add_effect(stage->system, file, &effect));
    spindrift_file_destroy(file);
    EXPECT(effect != 0);
    return effect;
}

static SpindriftPlayback playback_at(float x, float y, float z) {
    SpindriftPlayback playback;
    OK(spindrift_playback_init(&playback, sizeof playback));
    playback.placement = at(x, y, z);
    return playback;
}

static SpindriftInstance play(Stage *stage, SpindriftEffect effect, SpindriftPlayback playback) {
    SpindriftInstance instance = 0;
    OK(spindrift_play(stage->system, effect, &playback, &instance));
    EXPECT(instance != 0);
    return instance;
}

static int is_alive(Stage *stage, SpindriftInstance instance) {
    VkBool32 alive;
    OK(spindrift_is_alive(stage->system, instance, &alive));
    return alive != VK_FALSE;
}

static void run_frame(Stage *stage, float dt) {
    stage->step.dt = dt;
    engine_begin_frame(&engine);
    OK(spindrift_begin_frame(context, frame, frame > 0 ? frame - 1 : SPINDRIFT_NO_FRAME));
    OK(spindrift_cmd_simulate(stage->system, engine.cmd, &stage->step));
    OK(spindrift_cmd_prepare(stage->system, engine.cmd, stage->view, &stage->scene));
    engine_begin_pass(&engine);
    OK(spindrift_cmd_draw(stage->system, engine.cmd, stage->view));
    engine_end_frame(&engine);
    frame++;
}

// Runs in steps of 1/8 s, and then stands still until the statistics, which may be late, have caught up.
static SpindriftStatistics run(Stage *stage, float seconds) {
    for (int step = 0; step < seconds * 8; step++) run_frame(stage, 0.125f);
    uint64_t first_still = frame;
    GUARDED(SpindriftStatistics, statistics);
    do {
        EXPECT(frame < first_still + 16);
        run_frame(stage, 0);
        OK(spindrift_statistics(stage->system, &statistics.value));
    } while (statistics.value.frame == SPINDRIFT_NO_FRAME || statistics.value.frame < first_still);
    EXPECT_INTACT(statistics);
    EXPECT(statistics.value.frame < frame);
    return statistics.value;
}

static void create_context(void) {
    EXPECT(spindrift_device_extension(VK_API_VERSION_1_3, 0) == NULL);
    GUARDED(SpindriftContextDesc, desc);
    OK(spindrift_context_desc_init(&desc.value, sizeof desc.value));
    EXPECT_INTACT(desc);
    EXPECT(desc.value.api_version == VK_API_VERSION_1_3);
    EXPECT(desc.value.compute_queue_family == VK_QUEUE_FAMILY_IGNORED);
    desc.value.api_version = VK_API_VERSION_1_2;
    desc.value.get_instance_proc_addr = vkGetInstanceProcAddr;
    desc.value.instance = engine.instance;
    desc.value.physical_device = engine.physical_device;
    desc.value.device = engine.device;
    desc.value.queue_family = engine.queue_family;
    desc.value.enabled_features = &(VkPhysicalDeviceFeatures){0};
    desc.value.allocate_memory = engine_allocate;
    desc.value.free_memory = engine_free;
    desc.value.user_data = &engine;
    OK(spindrift_context_create(&desc.value, &context));
}

static void check_defaults(void) {
    GUARDED(SpindriftSystemDesc, system);
    const SpindriftSystemDesc *desc = &system.value;
    OK(spindrift_system_desc_init(&system.value, sizeof system.value));
    EXPECT_INTACT(system);
    EXPECT(desc->source == SPINDRIFT_SOURCE_POOL && desc->capacity == 100000 && desc->seed == 1);
    EXPECT(desc->prewarm == 0 && desc->integrator == SPINDRIFT_INTEGRATOR_EULER && desc->fixed_step == 0);
    EXPECT(desc->sort == SPINDRIFT_SORT_AUTO && desc->sort_passes == 5);
    EXPECT(desc->sort_by == SPINDRIFT_SORT_BY_DEPTH && !desc->sort_direct && !desc->sort_rewrite);
    EXPECT(desc->cell_size[2] == 1 && desc->settle == 0 && desc->draw == SPINDRIFT_DRAW_AUTO);
    EXPECT(desc->alpha_cutoff == 0.99f && desc->tile_memory == 64 && !desc->half_resolution && !desc->fused);

    GUARDED(SpindriftLights, lights);
    OK(spindrift_lights_init(&lights.value, sizeof lights.value));
    EXPECT_INTACT(lights);
    EXPECT(lights.value.ambient[0] == 0.3f && lights.value.sun_direction[1] == 0.8f);
    EXPECT(lights.value.sun_color[2] == 0.7f && lights.value.point_count == 0);

    GUARDED(SpindriftPlayback, playback);
    OK(spindrift_playback_init(&playback.value, sizeof playback.value));
    EXPECT_INTACT(playback);
    EXPECT(playback.value.placement.rotation[3] == 1 && playback.value.placement.scale == 1);
    EXPECT(!playback.value.has_seed && !playback.value.has_prewarm && isinf(playback.value.stop_at));
    EXPECT(playback.value.priority == SPINDRIFT_PRIORITY_NORMAL && playback.value.detail == 1);
    EXPECT(!playback.value.acts_on_all);

    GUARDED(SpindriftStep, step);
    OK(spindrift_step_init(&step.value, sizeof step.value));
    EXPECT_INTACT(step);
    EXPECT(step.value.depth == VK_NULL_HANDLE && step.value.normals == VK_NULL_HANDLE);

    GUARDED(SpindriftScene, scene);
    OK(spindrift_scene_init(&scene.value, sizeof scene.value));
    EXPECT_INTACT(scene);
    EXPECT(scene.value.depth_samples == VK_SAMPLE_COUNT_1_BIT && scene.value.depth == VK_NULL_HANDLE);

    GUARDED(SpindriftTargetDesc, target);
    OK(spindrift_target_desc_init(&target.value, sizeof target.value));
    EXPECT_INTACT(target);
    EXPECT(target.value.samples == VK_SAMPLE_COUNT_1_BIT && target.value.depth_format == VK_FORMAT_UNDEFINED);
    EXPECT(target.value.render_pass == VK_NULL_HANDLE && !target.value.scene_depth);
}

// The words of a file become the numbers of this header.
static void check_settings(void) {
    SpindriftFile *file = parse("format = 1\n[system]\nsource = 'stream'\nintegrator = 'rk4'\n"
                                "sort = 'odd-even'\nsort_passes = 'all'\nsort_by = 'distance'\n"
                                "draw = 'points'\n"
                                "[[lights.point]]\nposition = [1, 2, 3]\ncolor = [4, 5, 6]");
    GUARDED(SpindriftSystemDesc, desc);
    OK(spindrift_file_system_desc(file, &desc.value));
    EXPECT_INTACT(desc);
    EXPECT(desc.value.source == SPINDRIFT_SOURCE_STREAM && desc.value.integrator == SPINDRIFT_INTEGRATOR_RK4);
    EXPECT(desc.value.sort == SPINDRIFT_SORT_ODD_EVEN && desc.value.sort_passes == SPINDRIFT_ALL_PASSES);
    EXPECT(desc.value.sort_by == SPINDRIFT_SORT_BY_DISTANCE && desc.value.draw == SPINDRIFT_DRAW_POINTS);
    GUARDED(SpindriftLights, lights);
    OK(spindrift_file_lights(file, &lights.value));
    EXPECT_INTACT(lights);
    EXPECT(lights.value.point_count == 1);
    EXPECT(lights.value.points[0].position[2] == 3 && lights.value.points[0].color[0] == 4);
    spindrift_file_destroy(file);
}

static void check_mistakes(void) {
    SpindriftFile *file;
    const char *wrong = "format = 1\n[[emitter]]\nlife = -1";
    FAILS(spindrift_file_parse(wrong, strlen(wrong), &file), BAD_EFFECT);
    FAILS(spindrift_file_load(NULL, &file), BAD_ARGUMENT);
    SpindriftSystem *system;
    SpindriftSystemDesc empty = describe(SPINDRIFT_SOURCE_POOL, 0);
    FAILS(spindrift_system_create(context, &empty, &system), BAD_EFFECT);
    static union {
        SpindriftSystemDesc desc;
        char room[4096];
    } newer;
    FAILS(spindrift_system_desc_init(&newer.desc, sizeof newer), UNSUPPORTED);
    spindrift_file_destroy(NULL);
    spindrift_system_destroy(NULL);
    spindrift_context_destroy(NULL);
}

static void check_picture(const char *path, SpindriftSort sort, SpindriftDraw draw) {
    SpindriftFile *file;
    OK(spindrift_file_load(path, &file));
    SpindriftSystemDesc desc = {.size = sizeof desc};
    OK(spindrift_file_system_desc(file, &desc));
    EXPECT(desc.capacity == 16);
    desc.sort = sort;
    desc.draw = draw;
    Stage stage = create_stage(desc);
    SpindriftLights lights = {.size = sizeof lights};
    OK(spindrift_file_lights(file, &lights));
    OK(spindrift_set_lights(stage.system, &lights));
    SpindriftEffect effect;
    OK(spindrift_add_effect(stage.system, file, &effect));
    spindrift_file_destroy(file);
    SpindriftPlayback playback = playback_at(0, 0, 0);
    OK(spindrift_play(stage.system, effect, &playback, NULL));
    OK(spindrift_set_profiling(stage.system, VK_TRUE));

    SpindriftStatistics statistics = run(&stage, 1);
    EXPECT(statistics.alive == 3 && statistics.born == 3 && statistics.instances == 1);
    EXPECT(statistics.dropped == 0 && statistics.evicted == 0 && statistics.skipped_seconds == 0);
    EXPECT(!statistics.warming && statistics.simulate_ms > 0);
    GUARDED(SpindriftViewStatistics, seen);
    OK(spindrift_view_statistics(stage.system, stage.view, &seen.value));
    EXPECT_INTACT(seen);
    EXPECT(seen.value.frame < frame && seen.value.visible == 3 && seen.value.tile_overflows == 0);
    EXPECT(sort == SPINDRIFT_SORT_AUTO || seen.value.sort == (uint32_t)sort);
    EXPECT(draw == SPINDRIFT_DRAW_AUTO || seen.value.draw == (uint32_t)draw);

    // Red spans x from -1 to 1. Blue, of alpha 0.75, is nearer and covers 0 to 2. Green has risen 3 m.
    EXPECT_COLOR(-0.5f, 2, 255, 0, 0);
    EXPECT_COLOR(0.5f, 2, 137, 0, 225);
    EXPECT_COLOR(1.9f, 2, 0, 0, 225);
    EXPECT_COLOR(2.1f, 2, 0, 0, 0);
    EXPECT_COLOR(-3, 4.6f, 0, 188, 0);
    EXPECT_COLOR(-3, 4.4f, 0, 0, 0);
    spindrift_system_destroy(stage.system);
}

static void check_instances(void) {
    Stage stage = create_stage(describe(SPINDRIFT_SOURCE_POOL, 64));
    SpindriftSystem *system = stage.system;
    SpindriftEffect effect = add_effect(&stage, SQUARES "color = [1, 0, 0, 1]");
    SpindriftInstance instance = play(&stage, effect, playback_at(-2, 0, 0));
    OK(spindrift_burst(system, instance, "squares", 3));
    EXPECT(run(&stage, 0.125f).alive == 3);

    SpindriftPlacement middle = at(0, 0, 0), right = at(2, 0, 0);
    OK(spindrift_teleport(system, instance, &middle));
    OK(spindrift_burst(system, instance, "squares", 2));
    EXPECT(run(&stage, 0.125f).alive == 5);
    OK(spindrift_move_to(system, instance, &right));
    EXPECT(run(&stage, 0.125f).alive == 5);
    OK(spindrift_set_rate(system, instance, "squares", 16));
    uint32_t alive = run(&stage, 1).alive;
    EXPECT(abs((int)alive - (5 + 16)) <= 1);
    OK(spindrift_set_detail(system, instance, 0.5f));
    alive = run(&stage, 1).alive;
    EXPECT(abs((int)alive - (5 + 16 + 8)) <= 1);
    FAILS(spindrift_set_detail(system, instance, 2), BAD_ARGUMENT);
    OK(spindrift_stop(system, instance));
    EXPECT(run(&stage, 0.5f).alive == alive && is_alive(&stage, instance));
    for (int x = -2; x <= 2; x++) EXPECT_COLOR(x, 0, x % 2 == 0 ? 255 : 0, 0, 0);

    SpindriftFile *green = parse(SQUARES "color = [0, 1, 0, 1]");
    OK(spindrift_replace_effect(system, effect, green));
    spindrift_file_destroy(green);
    OK(spindrift_shift_origin(system, (const float[]){0, -3, 0}));
    EXPECT(run(&stage, 0.125f).alive == alive);
    EXPECT_COLOR(2, 0, 0, 0, 0);
    EXPECT_COLOR(2, 3, 0, 255, 0);

    OK(spindrift_kill(system, instance));
    EXPECT(!is_alive(&stage, instance) && run(&stage, 0.125f).alive == 0);
    FAILS(spindrift_stop(system, instance), STALE_HANDLE);

    // Of 70 births, 64 find room, and 4 of those then give way.
    instance = play(&stage, effect, playback_at(0, 0, 0));
    OK(spindrift_burst(system, instance, "squares", 70));
    EXPECT(run(&stage, 0.125f).dropped == 6);
    SpindriftPlayback urgent = playback_at(0, 4, 0);
    urgent.priority = SPINDRIFT_PRIORITY_HIGH;
    OK(spindrift_burst(system, play(&stage, effect, urgent), "squares", 4));
    SpindriftStatistics statistics = run(&stage, 0.125f);
    EXPECT(statistics.alive == 64 && statistics.evicted == 4 && statistics.instances == 2);
    EXPECT_COLOR(0, 4, 0, 255, 0);

    OK(spindrift_remove_effect(system, effect));
    EXPECT(!is_alive(&stage, instance) && run(&stage, 0.125f).alive == 0);
    FAILS(spindrift_remove_effect(system, effect), STALE_HANDLE);
    spindrift_system_destroy(system);
}

// Thrown up at 4 m/s against 2 m/s^2, a square is at y = 4 t - t^2.
static void check_seeking(void) {
    Stage stage = create_stage(describe(SPINDRIFT_SOURCE_STATELESS, 16));
    SpindriftEffect effect = add_effect(&stage, SQUARES "bursts = [{ count = 1 }]\nspeed = 4\n"
                                                        "[[force]]\ntype = 'gravity'\n"
                                                        "acceleration = [0, -2, 0]");
    SpindriftInstance instance = play(&stage, effect, playback_at(0, 0, 0));
    OK(spindrift_seek(stage.system, instance, 1.5));
    EXPECT(run(&stage, 0.5f).alive == 1);
    EXPECT_COLOR(0, 4.4f, 255, 255, 255);
    EXPECT_COLOR(0, 4.6f, 0, 0, 0);
    OK(spindrift_seek(stage.system, instance, 0.5));
    EXPECT(run(&stage, 0.5f).alive == 1);
    EXPECT_COLOR(0, 3.4f, 255, 255, 255);
    EXPECT_COLOR(0, 3.6f, 0, 0, 0);
    spindrift_system_destroy(stage.system);
}

static void check_feeding(const Texture *yellow) {
    Stage stage = create_stage(describe(SPINDRIFT_SOURCE_HOST, 16));
    OK(spindrift_set_image(stage.system, "yellow", yellow->view, TEXTURE_LAYOUT));
    SpindriftEffect effect = add_effect(&stage, SQUARES "[[emitter]]\nsprite = { image = 'yellow' }");
    SpindriftBatch batches[] = {{effect, 0, 2}, {effect, 1, 1}};
    SpindriftSprite *sprites[2];
    OK(spindrift_feed(stage.system, batches, 2, sprites));
    sprites[0][0] = (SpindriftSprite){.position = {-2, 4, 0}, .width = 1, .color = {1, 0, 0, 1}};
    sprites[0][1] = (SpindriftSprite){.position = {0, 4, 0}, .width = 2, .color = {0, 0, 1, 1}, .angle = 45};
    sprites[1][0] = (SpindriftSprite){.position = {3, 4, 0}, .width = 1, .color = {0.5f, 1, 1, 1}};
    run(&stage, 0.125f);
    EXPECT_COLOR(-2, 4, 255, 0, 0);
    EXPECT_COLOR(1.25f, 4, 0, 0, 255);
    EXPECT_COLOR(0.9f, 4.9f, 0, 0, 0);
    EXPECT_COLOR(3, 4, 188, 255, 0);

    // The picture turns over about y = 2.
    stage.target.flip_y = VK_TRUE;
    OK(spindrift_set_target(stage.system, stage.view, &stage.target));
    run(&stage, 0.125f);
    EXPECT_COLOR(-2, 4, 0, 0, 0);
    EXPECT_COLOR(-2, 0, 255, 0, 0);

    OK(spindrift_remove_view(stage.system, stage.view));
    FAILS(spindrift_remove_view(stage.system, stage.view), STALE_HANDLE);
    spindrift_system_destroy(stage.system);
}

// The scene is a wall at z = 0. One square flies into it, one stands before it and one far behind.
static void check_depth(const Texture *wall) {
    Stage stage = create_stage(describe(SPINDRIFT_SOURCE_POOL, 16));
    stage.target.scene_depth = VK_TRUE;
    OK(spindrift_set_target(stage.system, stage.view, &stage.target));
    stage.scene.depth = stage.step.depth = wall->view;
    stage.scene.depth_layout = stage.step.depth_layout = TEXTURE_LAYOUT;
    stage.step.camera = CAMERA;
    stage.step.area = stage.target.area;
    stage.step.depth_order = SPINDRIFT_DEPTH_ORDER_FORWARD;
    SpindriftEffect flying = add_effect(&stage, SQUARES "bursts = [{ count = 1 }]\ndirection = [0, 0, -1]\n"
                                                        "speed = 2\n"
                                                        "[[collider]]\ntype = 'depth'\nkill = true");
    SpindriftEffect standing = add_effect(&stage, SQUARES "bursts = [{ count = 1 }]\nsoft = 0.5");
    play(&stage, flying, playback_at(0, 2, 1));
    play(&stage, standing, playback_at(-1, 2, 2));
    play(&stage, standing, playback_at(4, 2, -4));
    EXPECT(run(&stage, 0.25f).alive == 3);
    EXPECT(run(&stage, 0.5f).alive == 2);
    EXPECT_COLOR(-2, 2, 255, 255, 255);
    EXPECT_COLOR(2, 2, 0, 0, 0);
    spindrift_system_destroy(stage.system);
}

int main(int argc, char **argv) {
    if (argc != 2) fail("usage", "release1 squares.toml");
    engine_create(&engine);
    VkClearValue color = {.color.float32 = {1, 1, 0, 1}}, depth = {.depthStencil.depth = 1 - 0.1f / 4};
    Texture yellow = engine_create_texture(&engine, COLOR_FORMAT, color);
    Texture wall = engine_create_texture(&engine, VK_FORMAT_D32_SFLOAT, depth);
    create_context();

    check_defaults();
    check_settings();
    check_mistakes();
    check_picture(argv[1], SPINDRIFT_SORT_AUTO, SPINDRIFT_DRAW_AUTO);
    check_picture(argv[1], SPINDRIFT_SORT_RADIX, SPINDRIFT_DRAW_QUADS);
    check_picture(argv[1], SPINDRIFT_SORT_AUTO, SPINDRIFT_DRAW_TILED);
    check_instances();
    check_seeking();
    check_feeding(&yellow);
    check_depth(&wall);

    spindrift_context_destroy(context);
    engine_destroy_texture(&engine, &wall);
    engine_destroy_texture(&engine, &yellow);
    engine_destroy(&engine);
    puts("release 1 works");
    return 0;
}
