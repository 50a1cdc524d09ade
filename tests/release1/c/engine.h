// What an engine has already: a Vulkan 1.2 device, an allocator, and a render pass with its target.
#ifndef ENGINE_H
#define ENGINE_H

#include "spindrift.h"

enum { SIDE = 256 };
#define COLOR_FORMAT VK_FORMAT_R8G8B8A8_SRGB
#define TEXTURE_LAYOUT VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL

typedef struct {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    uint32_t queue_family;
    VkQueue queue;
    VkCommandPool pool;
    VkCommandBuffer cmd;
    VkRenderPass render_pass;
    VkImage image;
    VkImageView image_view;
    VkFramebuffer framebuffer;
    VkBuffer pixels;
    SpindriftMemoryBlock image_memory, pixel_memory;
    int live_blocks;
} Engine;

typedef struct {
    VkImage image;
    VkImageView view;
    SpindriftMemoryBlock memory;
} Texture;

// Fails without the validation layer, which prints its messages.
void engine_create(Engine *engine);
void engine_destroy(Engine *engine);

// The memory callbacks. `engine` is an Engine.
VkResult engine_allocate(void *engine, const SpindriftMemoryRequest *request, SpindriftMemoryBlock *block);
void engine_free(void *engine, const SpindriftMemoryBlock *block);

void engine_begin_frame(Engine *engine);
void engine_begin_pass(Engine *engine);
// Ends the pass, copies the picture out, submits and waits.
void engine_end_frame(Engine *engine);

// An image as large as the target, filled with one value and left in TEXTURE_LAYOUT.
Texture engine_create_texture(Engine *engine, VkFormat format, VkClearValue value);
void engine_destroy_texture(Engine *engine, const Texture *texture);

// Ends the program with a message.
void fail(const char *what, const char *why);

#endif
