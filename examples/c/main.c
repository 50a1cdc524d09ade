// Plays an effect for one second, without a window, and writes the last frame: render EFFECT.toml OUT.ppm
#include <stdio.h>

#include "engine.h"

#define CHECK(call) ((call) == SPINDRIFT_STATUS_OK ? (void)0 : fail("Spindrift", spindrift_last_error()))
enum { FRAMES = 30 };

// From (0, 2, 4) along -Z, with a field of view of 90 degrees and depth from 0.1 m to infinity.
static const SpindriftCamera CAMERA = {
    .view = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, -4, 1},
    .projection = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, -1, 0, 0, -0.1f, 0},
};

static SpindriftContext *create_context(Engine *engine) {
    SpindriftContextDesc desc;
    CHECK(spindrift_context_desc_init(&desc, sizeof desc));
    desc.api_version = VK_API_VERSION_1_2;
    desc.get_instance_proc_addr = vkGetInstanceProcAddr;
    desc.instance = engine->instance;
    desc.physical_device = engine->physical_device;
    desc.device = engine->device;
    desc.queue_family = engine->queue_family;
    desc.allocate_memory = engine_allocate;
    desc.free_memory = engine_free;
    desc.user_data = engine;
    SpindriftContext *context;
    CHECK(spindrift_context_create(&desc, &context));
    return context;
}

// A system with the file's settings and lights, playing its effect.
static SpindriftSystem *create_system(const SpindriftContext *context, const SpindriftFile *file) {
    SpindriftSystemDesc desc = {.size = sizeof desc};
    SpindriftSystem *system;
    CHECK(spindrift_file_system_desc(file, &desc));
    CHECK(spindrift_system_create(context, &desc, &system));

    SpindriftLights lights = {.size = sizeof lights};
    CHECK(spindrift_file_lights(file, &lights));
    CHECK(spindrift_set_lights(system, &lights));

    SpindriftEffect effect;
    SpindriftPlayback playback;
    CHECK(spindrift_add_effect(system, file, &effect));
    CHECK(spindrift_playback_init(&playback, sizeof playback));
    CHECK(spindrift_play(system, effect, &playback, NULL));
    return system;
}

static SpindriftView add_view(SpindriftSystem *system, const Engine *engine) {
    SpindriftTargetDesc target;
    CHECK(spindrift_target_desc_init(&target, sizeof target));
    target.color_format = COLOR_FORMAT;
    target.area.extent = (VkExtent2D){SIDE, SIDE};
    target.render_pass = engine->render_pass;
    SpindriftView view;
    CHECK(spindrift_add_view(system, &target, &view));
    return view;
}

int main(int argc, char **argv) {
    if (argc != 3) fail("usage", "render EFFECT.toml OUT.ppm");
    SpindriftFile *file;
    CHECK(spindrift_file_load(argv[1], &file));

    Engine engine;
    engine_create(&engine);
    SpindriftContext *context = create_context(&engine);
    SpindriftSystem *system = create_system(context, file);
    SpindriftView view = add_view(system, &engine);
    spindrift_file_destroy(file);

    SpindriftStep step;
    SpindriftScene scene;
    CHECK(spindrift_step_init(&step, sizeof step));
    CHECK(spindrift_scene_init(&scene, sizeof scene));
    step.dt = 1.0f / FRAMES;
    scene.camera = CAMERA;
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        engine_begin_frame(&engine);
        CHECK(spindrift_begin_frame(context, frame, frame > 0 ? frame - 1 : SPINDRIFT_NO_FRAME));
        CHECK(spindrift_cmd_simulate(system, engine.cmd, &step));
        CHECK(spindrift_cmd_prepare(system, engine.cmd, view, &scene));
        engine_begin_pass(&engine);
        CHECK(spindrift_cmd_draw(system, engine.cmd, view));
        engine_end_frame(&engine);
    }
    engine_write_ppm(&engine, argv[2]);

    // A frame's statistics arrive once the library knows that it has completed.
    SpindriftStatistics statistics = {.size = sizeof statistics};
    CHECK(spindrift_begin_frame(context, FRAMES, FRAMES - 1));
    CHECK(spindrift_statistics(system, &statistics));
    printf("%u particles, %d blocks of memory\n", statistics.alive, engine.live_blocks);

    spindrift_system_destroy(system);
    spindrift_context_destroy(context);
    engine_destroy(&engine);
    return 0;
}
