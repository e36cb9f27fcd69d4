// A Vulkan driver that lets AMD's driver for Mesa compile every pipeline, and runs nothing.
//
// With RADV_FORCE_FAMILY set, that driver needs no GPU, but then it has no memory or images, records no commands and cannot
// wait. Those calls succeed here without it. Each pipeline's name goes to standard error, after the driver's figures.
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef void (*Function)(void);
typedef Function (*Finder)(void *owner, const char *name);

// VkDebugUtilsObjectNameInfoEXT.
struct ObjectName {
    uint32_t structure;
    const void *next;
    uint32_t object_type;
    uint64_t handle;
    const char *name;
};

// VkPhysicalDeviceMemoryProperties.
struct Memories {
    uint32_t type_count;
    struct { uint32_t flags, heap; } types[32];
    uint32_t heap_count;
    struct { uint64_t size; uint32_t flags; } heaps[16];
};

// VkMemoryRequirements.
struct Needs {
    uint64_t size, alignment;
    uint32_t types;
};

enum { SUCCESS = 0, OBJECT_TYPE_PIPELINE = 19, LOCAL_AND_MAPPABLE = 15 };

// The beginnings of the names of the calls that do nothing.
static const char *const IDLE[] = {
    "vkCmd", "vkBeginCommandBuffer", "vkEndCommandBuffer", "vkResetCommand", "vkQueue", "vkDeviceWaitIdle",
    "vkWaitSemaphores", "vkDestroy", "vkBindImageMemory", "vkUpdateDescriptorSets", "vkGetQueryPoolResults",
};

static Finder amds_device_finder;
static Function find_in_device(void *device, const char *name);

static void *amds(const char *name) { return dlsym(dlopen("libvulkan_radeon.so", RTLD_NOW), name); }

static int succeed(void) { return SUCCESS; }

static int create_nothing(void *, const void *, const void *, uint64_t *handle) {
    *handle = 1;
    return SUCCESS;
}

// Every submission has finished.
static int read_semaphore(void *, uint64_t, uint64_t *value) {
    *value = INT64_MAX;
    return SUCCESS;
}

static void list_memories(void *, struct Memories *memories) {
    *memories = (struct Memories){1, {{LOCAL_AND_MAPPABLE, 0}}, 1, {{1ull << 34, 1}}};
}

static void find_buffers_needs(void *device, uint64_t buffer, struct Needs *needs) {
    Function find = amds_device_finder(device, "vkGetBufferMemoryRequirements");
    ((void (*)(void *, uint64_t, struct Needs *))find)(device, buffer, needs);
    needs->types = 1;
}

static void find_images_needs(void *, uint64_t, struct Needs *needs) { *needs = (struct Needs){256, 256, 1}; }

static int name_object(void *, const struct ObjectName *object) {
    if (object->object_type == OBJECT_TYPE_PIPELINE) {
        fprintf(stderr, "Pipeline: %s\n", object->name);
    }
    return SUCCESS;
}

static const struct {
    const char *name;
    Function function;
} REPLACED[] = {
    {"vkGetDeviceProcAddr", (Function)find_in_device},
    {"vkCreateSemaphore", (Function)create_nothing},
    {"vkCreateImage", (Function)create_nothing},
    {"vkCreateImageView", (Function)create_nothing},
    {"vkCreateFramebuffer", (Function)create_nothing},
    {"vkGetSemaphoreCounterValue", (Function)read_semaphore},
    {"vkGetPhysicalDeviceMemoryProperties", (Function)list_memories},
    {"vkGetBufferMemoryRequirements", (Function)find_buffers_needs},
    {"vkGetImageMemoryRequirements", (Function)find_images_needs},
    {"vkSetDebugUtilsObjectNameEXT", (Function)name_object},
};

static Function in_place_of(const char *name, Function function) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0) {
        amds_device_finder = (Finder)function;
    }
    for (size_t index = 0; function && index < sizeof IDLE / sizeof *IDLE; index++) {
        if (strncmp(name, IDLE[index], strlen(IDLE[index])) == 0) {
            return (Function)succeed;
        }
    }
    for (size_t index = 0; index < sizeof REPLACED / sizeof *REPLACED; index++) {
        if (strcmp(name, REPLACED[index].name) == 0) {
            return REPLACED[index].function;
        }
    }
    return function;
}

static Function find_in_device(void *device, const char *name) {
    return in_place_of(name, amds_device_finder(device, name));
}

Function vk_icdGetInstanceProcAddr(void *instance, const char *name) {
    return in_place_of(name, ((Finder)amds(__func__))(instance, name));
}

int vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) { return ((int (*)(uint32_t *))amds(__func__))(version); }
