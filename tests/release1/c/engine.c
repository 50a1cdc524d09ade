#include "engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define VK(call) check_vulkan(call, #call)
enum { MOST = 16 };

void fail(const char *what, const char *why) {
    fprintf(stderr, "%s: %s\n", what, why);
    exit(1);
}

static void check_vulkan(VkResult result, const char *call) {
    char why[32];
    snprintf(why, sizeof why, "VkResult %d", result);
    if (result < 0) fail(call, why);
}

// One allocation for each block keeps this short. An engine would call its own allocator.
VkResult engine_allocate(void *user_data, const SpindriftMemoryRequest *request,
                         SpindriftMemoryBlock *block) {
    Engine *engine = user_data;
    int mapped = request->usage != SPINDRIFT_MEMORY_USE_DEVICE;
    VkMemoryPropertyFlags needed = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    if (mapped) needed = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(engine->physical_device, &memory);
    for (uint32_t type = 0; type < memory.memoryTypeCount; type++) {
        if (!(request->requirements.memoryTypeBits >> type & 1)) continue;
        if ((memory.memoryTypes[type].propertyFlags & needed) != needed) continue;
        VkMemoryAllocateInfo info = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
            .allocationSize = request->requirements.size,
            .memoryTypeIndex = type,
        };
        VkResult result = vkAllocateMemory(engine->device, &info, NULL, &block->memory);
        if (result != VK_SUCCESS) return result;
        engine->live_blocks++;
        if (mapped) result = vkMapMemory(engine->device, block->memory, 0, VK_WHOLE_SIZE, 0, &block->mapped);
        if (result != VK_SUCCESS) engine_free(engine, block);
        return result;
    }
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

void engine_free(void *user_data, const SpindriftMemoryBlock *block) {
    Engine *engine = user_data;
    vkFreeMemory(engine->device, block->memory, NULL);
    engine->live_blocks--;
}

static void choose_device(Engine *engine) {
    const VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkPhysicalDevice devices[MOST];
    uint32_t device_count = MOST;
    VK(vkEnumeratePhysicalDevices(engine->instance, &device_count, devices));
    for (uint32_t i = 0; i < device_count; i++) {
        SpindriftStatus status = spindrift_check_device(vkGetInstanceProcAddr, engine->instance, devices[i]);
        if (status != SPINDRIFT_STATUS_OK) {
            fprintf(stderr, "device %u: %s\n", i, spindrift_last_error());
            continue;
        }
        VkQueueFamilyProperties families[MOST];
        uint32_t family_count = MOST;
        vkGetPhysicalDeviceQueueFamilyProperties(devices[i], &family_count, families);
        for (uint32_t family = 0; family < family_count; family++) {
            if ((families[family].queueFlags & both) != both) continue;
            engine->physical_device = devices[i];
            engine->queue_family = family;
            return;
        }
    }
    fail("Vulkan", "no device will do");
}

/* Drivers such as MoltenVK are hidden, or may not be used, without the portability extensions.
   A null device stands for the instance. */
static int offers(VkPhysicalDevice device, const char *name) {
    static VkExtensionProperties offered[1024];
    uint32_t count = sizeof offered / sizeof *offered;
    VK(device ? vkEnumerateDeviceExtensionProperties(device, NULL, &count, offered)
              : vkEnumerateInstanceExtensionProperties(NULL, &count, offered));
    while (count > 0 && strcmp(offered[count - 1].extensionName, name) != 0) count--;
    return count > 0;
}

static void create_device(Engine *engine) {
    const char *extensions[MOST];
    uint32_t count = 0;
    while (count < MOST && (extensions[count] = spindrift_device_extension(VK_API_VERSION_1_2, count))) {
        count++;
    }
    const char *subset = "VK_KHR_portability_subset";
    if (count < MOST && offers(engine->physical_device, subset)) extensions[count++] = subset;
    VkPhysicalDeviceSynchronization2FeaturesKHR synchronization = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES_KHR,
        .synchronization2 = VK_TRUE,
    };
    VkPhysicalDeviceDynamicRenderingFeaturesKHR rendering = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES_KHR,
        .pNext = &synchronization,
        .dynamicRendering = VK_TRUE,
    };
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = engine->queue_family,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    VkDeviceCreateInfo device = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &rendering,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = count,
        .ppEnabledExtensionNames = extensions,
    };
    VK(vkCreateDevice(engine->physical_device, &device, NULL, &engine->device));
    vkGetDeviceQueue(engine->device, engine->queue_family, 0, &engine->queue);

    VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = engine->queue_family,
    };
    VK(vkCreateCommandPool(engine->device, &pool, NULL, &engine->pool));
    VkCommandBufferAllocateInfo cmd = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = engine->pool,
        .commandBufferCount = 1,
    };
    VK(vkAllocateCommandBuffers(engine->device, &cmd, &engine->cmd));
}

static void create_render_pass(Engine *engine) {
    VkAttachmentDescription color = {
        .format = COLOR_FORMAT,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    };
    VkSubpassDescription subpass = {
        .colorAttachmentCount = 1,
        .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
    };
    VkSubpassDependency before_copy = {
        .dstSubpass = VK_SUBPASS_EXTERNAL,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_TRANSFER_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
    };
    VkRenderPassCreateInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &color,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &before_copy,
    };
    VK(vkCreateRenderPass(engine->device, &pass, NULL, &engine->render_pass));
}

static void create_target(Engine *engine) {
    VkImageCreateInfo image = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = COLOR_FORMAT,
        .extent = {SIDE, SIDE, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    VK(vkCreateImage(engine->device, &image, NULL, &engine->image));
    SpindriftMemoryRequest request = {.usage = SPINDRIFT_MEMORY_USE_DEVICE};
    vkGetImageMemoryRequirements(engine->device, engine->image, &request.requirements);
    VK(engine_allocate(engine, &request, &engine->image_memory));
    VK(vkBindImageMemory(engine->device, engine->image, engine->image_memory.memory, 0));
    VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = engine->image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = COLOR_FORMAT,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    VK(vkCreateImageView(engine->device, &view, NULL, &engine->image_view));
    VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = engine->render_pass,
        .attachmentCount = 1,
        .pAttachments = &engine->image_view,
        .width = SIDE,
        .height = SIDE,
        .layers = 1,
    };
    VK(vkCreateFramebuffer(engine->device, &framebuffer, NULL, &engine->framebuffer));

    VkBufferCreateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = SIDE * SIDE * 4,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    VK(vkCreateBuffer(engine->device, &buffer, NULL, &engine->pixels));
    request.usage = SPINDRIFT_MEMORY_USE_READBACK;
    vkGetBufferMemoryRequirements(engine->device, engine->pixels, &request.requirements);
    VK(engine_allocate(engine, &request, &engine->pixel_memory));
    VK(vkBindBufferMemory(engine->device, engine->pixels, engine->pixel_memory.memory, 0));
}

void engine_create(Engine *engine) {
    *engine = (Engine){0};
    VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .apiVersion = VK_API_VERSION_1_2,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &application,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &(const char *){"VK_LAYER_KHRONOS_validation"},
    };
    const char *portability = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    if (offers(VK_NULL_HANDLE, portability)) {
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
        info.enabledExtensionCount = 1;
        info.ppEnabledExtensionNames = &portability;
    }
    VK(vkCreateInstance(&info, NULL, &engine->instance));
    choose_device(engine);
    create_device(engine);
    create_render_pass(engine);
    create_target(engine);
}

void engine_destroy(Engine *engine) {
    vkDestroyBuffer(engine->device, engine->pixels, NULL);
    vkDestroyFramebuffer(engine->device, engine->framebuffer, NULL);
    vkDestroyImageView(engine->device, engine->image_view, NULL);
    vkDestroyImage(engine->device, engine->image, NULL);
    engine_free(engine, &engine->pixel_memory);
    engine_free(engine, &engine->image_memory);
    vkDestroyRenderPass(engine->device, engine->render_pass, NULL);
    vkDestroyCommandPool(engine->device, engine->pool, NULL);
    vkDestroyDevice(engine->device, NULL);
    vkDestroyInstance(engine->instance, NULL);
    if (engine->live_blocks != 0) fail("memory", "not every block came back");
}

void engine_begin_frame(Engine *engine) {
    VkCommandBufferBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    VK(vkResetCommandPool(engine->device, engine->pool, 0));
    VK(vkBeginCommandBuffer(engine->cmd, &info));
}

void engine_begin_pass(Engine *engine) {
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = engine->render_pass,
        .framebuffer = engine->framebuffer,
        .renderArea.extent = {SIDE, SIDE},
        .clearValueCount = 1,
        .pClearValues = &(VkClearValue){.color.float32 = {0, 0, 0, 1}},
    };
    vkCmdBeginRenderPass(engine->cmd, &info, VK_SUBPASS_CONTENTS_INLINE);
}

void engine_end_frame(Engine *engine) {
    VkCommandBuffer cmd = engine->cmd;
    vkCmdEndRenderPass(cmd);
    VkBufferImageCopy all = {
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
        .imageExtent = {SIDE, SIDE, 1},
    };
    vkCmdCopyImageToBuffer(cmd, engine->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, engine->pixels, 1, &all);
    VkMemoryBarrier copy = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };
    vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                         0, 1, &copy, 0, NULL, 0, NULL);
    VK(vkEndCommandBuffer(cmd));
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &cmd,
    };
    VK(vkQueueSubmit(engine->queue, 1, &submit, VK_NULL_HANDLE));
    VK(vkQueueWaitIdle(engine->queue));
}

Texture engine_create_texture(Engine *engine, VkFormat format, VkClearValue value) {
    int is_depth = format == VK_FORMAT_D32_SFLOAT;
    VkImageAspectFlags aspect = is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    VkImageSubresourceRange all = {aspect, 0, 1, 0, 1};
    Texture texture = {0};
    VkImageCreateInfo image = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {SIDE, SIDE, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    VK(vkCreateImage(engine->device, &image, NULL, &texture.image));
    SpindriftMemoryRequest request = {.usage = SPINDRIFT_MEMORY_USE_DEVICE};
    vkGetImageMemoryRequirements(engine->device, texture.image, &request.requirements);
    VK(engine_allocate(engine, &request, &texture.memory));
    VK(vkBindImageMemory(engine->device, texture.image, texture.memory.memory, 0));
    VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = texture.image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = all,
    };
    VK(vkCreateImageView(engine->device, &view, NULL, &texture.view));

    VkCommandBuffer cmd = engine->cmd;
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .image = texture.image,
        .subresourceRange = all,
    };
    engine_begin_frame(engine);
    vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         0, 0, NULL, 0, NULL, 1, &barrier);
    if (is_depth) {
        vkCmdClearDepthStencilImage(cmd, texture.image, barrier.newLayout, &value.depthStencil, 1, &all);
    } else {
        vkCmdClearColorImage(cmd, texture.image, barrier.newLayout, &value.color, 1, &all);
    }
    barrier.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
    barrier.dstAccessMask = VK_ACCESS_SHADER_READ_BIT;
    barrier.oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    barrier.newLayout = TEXTURE_LAYOUT;
    vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         0, 0, NULL, 0, NULL, 1, &barrier);
    engine_begin_pass(engine);
    engine_end_frame(engine);
    return texture;
}

void engine_destroy_texture(Engine *engine, const Texture *texture) {
    vkDestroyImageView(engine->device, texture->view, NULL);
    vkDestroyImage(engine->device, texture->image, NULL);
    engine_free(engine, &texture->memory);
}
