cmake_minimum_required(VERSION 3.18)
project(spindrift_example C)

find_package(Vulkan REQUIRED)
# An installed Spindrift if there is one, and else the checkout that this is in.
find_package(spindrift 0.1 QUIET)
if(NOT spindrift_FOUND)
    add_subdirectory(../.. spindrift)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)

add_executable(render main.c engine.c)
target_link_libraries(render PRIVATE spindrift::static Vulkan::Vulkan)

add_executable(render_shared main.c engine.c)
target_link_libraries(render_shared PRIVATE spindrift::shared Vulkan::Vulkan)
