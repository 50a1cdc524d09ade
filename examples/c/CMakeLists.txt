cmake_minimum_required(VERSION 3.16)
project(spindrift_example C)

find_package(Vulkan REQUIRED)
find_package(spindrift 0.1 REQUIRED)

add_executable(render main.c engine.c)
set_target_properties(render PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(render PRIVATE spindrift::static Vulkan::Vulkan)
