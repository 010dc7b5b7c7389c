// Runs shader.spv on a software Vulkan device, once for each case of in.bin, and writes out.bin.
// The argument is the size of a vector in bytes. Without one, it only looks for the device.

#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define REQUIRE(condition) \
    if (!(condition)) fprintf(stderr, "failed: %s\n", #condition), exit(1)
#define CALL(call) REQUIRE((call) == VK_SUCCESS)
#define INFO(type, tag, ...) (&(type){.sType = VK_STRUCTURE_TYPE_##tag, __VA_ARGS__})

enum { CAPACITY = 1 << 20 };

static size_t read_file(const char *name, void *bytes) {
    FILE *file = fopen(name, "rb");
    REQUIRE(file);
    return fread(bytes, 1, CAPACITY, file);
}

static VkPhysicalDevice software_device(void) {
    VkInstance instance;
    const VkApplicationInfo *application =
        INFO(VkApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1);
    CALL(vkCreateInstance(
        INFO(VkInstanceCreateInfo, INSTANCE_CREATE_INFO, .pApplicationInfo = application), 0, &instance));
    VkPhysicalDevice devices[16];
    uint32_t count = 16;
    CALL(vkEnumeratePhysicalDevices(instance, &count, devices));
    for (uint32_t i = 0;; i++) {
        REQUIRE(i < count);
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        if (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU) return devices[i];
    }
}

// A software device has one queue family and one type of memory, which the host can see.
static void *bound_buffer(VkDevice device, VkDescriptorSet set, uint32_t binding) {
    VkBuffer buffer;
    VkDeviceMemory memory;
    void *mapped;
    CALL(vkCreateBuffer(device, INFO(VkBufferCreateInfo, BUFFER_CREATE_INFO, .size = CAPACITY,
                                     .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT), 0, &buffer));
    CALL(vkAllocateMemory(
        device, INFO(VkMemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .allocationSize = CAPACITY), 0, &memory));
    CALL(vkBindBufferMemory(device, buffer, memory, 0));
    CALL(vkMapMemory(device, memory, 0, CAPACITY, 0, &mapped));
    vkUpdateDescriptorSets(device, 1,
        INFO(VkWriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstSet = set, .dstBinding = binding,
             .descriptorCount = 1, .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
             .pBufferInfo = &(VkDescriptorBufferInfo){buffer, 0, CAPACITY}), 0, 0);
    return mapped;
}

static VkPipeline compute_pipeline(VkDevice device, VkPipelineLayout layout) {
    static uint32_t code[CAPACITY / 4];
    const size_t size = read_file("shader.spv", code);
    VkShaderModule shader;
    VkPipeline pipeline;
    CALL(vkCreateShaderModule(device, INFO(VkShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO,
                                           .codeSize = size, .pCode = code), 0, &shader));
    const VkPipelineShaderStageCreateInfo *stage =
        INFO(VkPipelineShaderStageCreateInfo, PIPELINE_SHADER_STAGE_CREATE_INFO,
             .stage = VK_SHADER_STAGE_COMPUTE_BIT, .module = shader, .pName = "main");
    CALL(vkCreateComputePipelines(device, 0, 1, INFO(VkComputePipelineCreateInfo,
        COMPUTE_PIPELINE_CREATE_INFO, .stage = *stage, .layout = layout), 0, &pipeline));
    return pipeline;
}

int main(int argc, char **argv) {
    const VkPhysicalDevice physical = software_device();
    if (argc < 2) return 0;

    VkDevice device;
    const VkDeviceQueueCreateInfo *one_queue = INFO(VkDeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO,
                                                    .queueCount = 1, .pQueuePriorities = &(float){1});
    CALL(vkCreateDevice(physical, INFO(VkDeviceCreateInfo, DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1, .pQueueCreateInfos = one_queue,
        .pEnabledFeatures = &(VkPhysicalDeviceFeatures){.shaderFloat64 = VK_TRUE}), 0, &device));

    const VkDescriptorType storage = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const VkDescriptorSetLayoutBinding bindings[] = {{0, storage, 1, VK_SHADER_STAGE_COMPUTE_BIT, 0},
                                                     {1, storage, 1, VK_SHADER_STAGE_COMPUTE_BIT, 0}};
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool set_pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    CALL(vkCreateDescriptorSetLayout(device, INFO(VkDescriptorSetLayoutCreateInfo,
        DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 2, .pBindings = bindings), 0, &set_layout));
    CALL(vkCreateDescriptorPool(device, INFO(VkDescriptorPoolCreateInfo, DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &(VkDescriptorPoolSize){storage, 2}), 0, &set_pool));
    CALL(vkAllocateDescriptorSets(device, INFO(VkDescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = set_pool, .descriptorSetCount = 1, .pSetLayouts = &set_layout), &set));
    CALL(vkCreatePipelineLayout(device, INFO(VkPipelineLayoutCreateInfo, PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1, .pSetLayouts = &set_layout), 0, &layout));

    const size_t vector = (size_t)atoi(argv[1]);
    const size_t cases = read_file("in.bin", bound_buffer(device, set, 0)) / (3 * vector);
    const void *results = bound_buffer(device, set, 1);

    VkCommandPool command_pool;
    VkCommandBuffer commands;
    VkQueue queue;
    CALL(vkCreateCommandPool(
        device, INFO(VkCommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO), 0, &command_pool));
    CALL(vkAllocateCommandBuffers(device, INFO(VkCommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = command_pool, .commandBufferCount = 1), &commands));
    CALL(vkBeginCommandBuffer(commands, INFO(VkCommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, compute_pipeline(device, layout));
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, 0);
    vkCmdDispatch(commands, (uint32_t)cases, 1, 1);
    CALL(vkEndCommandBuffer(commands));
    vkGetDeviceQueue(device, 0, 0, &queue);
    CALL(vkQueueSubmit(queue, 1,
        INFO(VkSubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands), 0));
    CALL(vkQueueWaitIdle(queue));

    FILE *output = fopen("out.bin", "wb");
    REQUIRE(output && fwrite(results, vector, cases, output) == cases);
    return fclose(output);
}
