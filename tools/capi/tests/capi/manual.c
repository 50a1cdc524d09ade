// The manual's C examples, word for word, on the C example's engine. They leave out their checks, so the results are
// checked afterward. A test of the program's holds the manual against this file.
#include <stdio.h>
#include <string.h>

#include "engine.h"

static const char EFFECT[] = "format = 1\n[[emitter]]\nbursts = [{ count = 3 }]\nlife = 0.15\nreport = 'death'\n";

static VkBool32 pak_find(void *pak, const char *path, const void **bytes, size_t *length) {
    *bytes = EFFECT;
    *length = strlen(EFFECT);
    return strcmp(path, pak) == 0;
}

VkBool32 read_from_pak(void *pak, const char *path, const void **bytes, size_t *length) {
    return pak_find(pak, path, bytes, length); // the bytes must last until the next call
}

static SpindriftEffect load(SpindriftSystem *system) {
    char pak[] = "effects/fire.toml";
    SpindriftFile *file = NULL;
    SpindriftLoader *loader = NULL;
    SpindriftPrepared *prepared = NULL;
    SpindriftEffect effect = 0;

    SpindriftLoadOptions options;
    spindrift_load_options_init(&options, sizeof options);
    options.read_file = read_from_pak;
    options.user_data = pak;
    spindrift_file_load_with("effects/fire.toml", &options, &file);

    spindrift_loader_create(system, &loader);          // once, on the system's thread
    spindrift_prepare_effect(loader, file, &prepared); // on any thread
    spindrift_add_prepared(system, prepared, &effect); // on the system's thread
    spindrift_prepared_destroy(prepared);

    spindrift_loader_destroy(loader);
    spindrift_file_destroy(file);
    return effect;
}

int main(void) {
    Engine engine;
    engine_create(&engine);
    SpindriftContextDesc desc;
    spindrift_context_desc_init(&desc, sizeof desc);
    desc.api_version = VK_API_VERSION_1_2;
    desc.get_instance_proc_addr = vkGetInstanceProcAddr;
    desc.instance = engine.instance;
    desc.physical_device = engine.physical_device;
    desc.device = engine.device;
    desc.queue_family = engine.queue_family;
    SpindriftContext *context = NULL;
    spindrift_context_create(&desc, &context);

    SpindriftSystemDesc settings;
    spindrift_system_desc_init(&settings, sizeof settings);
    settings.capacity = 100;
    SpindriftSystem *system = NULL;
    spindrift_system_create(context, &settings, &system);
    SpindriftPlayback playback;
    spindrift_playback_init(&playback, sizeof playback);
    spindrift_play(system, load(system), &playback, NULL);

    SpindriftTargetDesc target;
    spindrift_target_desc_init(&target, sizeof target);
    target.color_format = COLOR_FORMAT;
    target.area.extent = (VkExtent2D){SIDE, SIDE};
    target.render_pass = engine.render_pass;
    SpindriftView view = 0;
    spindrift_add_view(system, &target, &view);

    const SpindriftCamera camera = {
        .view = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -4, 1},
        .projection = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, -1, 0, 0, -0.1f, 0},
    };
    SpindriftStep step;
    SpindriftScene scene;
    spindrift_step_init(&step, sizeof step);
    spindrift_scene_init(&scene, sizeof scene);
    step.dt = 0.1f;
    scene.camera = camera;
    VkCommandBuffer cmd = engine.cmd;
    for (uint64_t frame = 0; frame < 3; frame++) {
        uint64_t completed = frame > 0 ? frame - 1 : SPINDRIFT_NO_FRAME;
        engine_begin_frame(&engine);

        spindrift_begin_frame(context, frame, completed); // SPINDRIFT_NO_FRAME until one has completed
        spindrift_cmd_simulate(system, cmd, &step);       // step holds dt and collision depth
        spindrift_cmd_prepare_meshes(system, cmd, view, &camera); // only if an effect has opaque meshes
        spindrift_cmd_prepare(system, cmd, view, &scene); // scene holds camera and depth
        engine_begin_pass(&engine);                       // the calls above must be outside a render pass
        spindrift_cmd_draw_meshes(system, cmd, view);     // likewise only for opaque meshes
        spindrift_cmd_draw(system, cmd, view);

        engine_end_frame(&engine);
    }

    SpindriftEvent events[64];
    uint32_t count;
    spindrift_take_events(system, events, sizeof *events, 64, &count); // any more wait for the next call

    printf("%u deaths; last error: \"%s\"\n", count, spindrift_last_error());
    spindrift_system_destroy(system);
    spindrift_context_destroy(context);
    engine_destroy(&engine);
    return 0;
}
