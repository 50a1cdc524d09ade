# For a CMake project on any system. It needs cargo, and installs nothing:
#
#   add_subdirectory(path/to/spindrift)
#   target_link_libraries(game PRIVATE spindrift::static)   # or spindrift::shared
#
# The host brings Vulkan's headers and its loader.
cmake_minimum_required(VERSION 3.18)
project(spindrift LANGUAGES NONE)

# The cargo on PATH comes first, since it goes with the rustc there.
find_program(SPINDRIFT_CARGO cargo
    PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT SPINDRIFT_CARGO)
    message(FATAL_ERROR "Spindrift is built with cargo. Install Rust, or set SPINDRIFT_CARGO to cargo's path.")
endif()

# Rust on Windows builds for MSVC unless it is told otherwise.
set(default_target "")
if(MINGW)
    set(default_target x86_64-pc-windows-gnu)
elseif(CMAKE_CROSSCOMPILING AND NOT SPINDRIFT_RUST_TARGET)
    message(FATAL_ERROR "Set SPINDRIFT_RUST_TARGET to Rust's name for the system that you build for.")
endif()
set(SPINDRIFT_RUST_TARGET "${default_target}" CACHE STRING "Rust's target triple, if that is not its default")
set(SPINDRIFT_CARGO_PROFILE release CACHE STRING "release, or dev for a faster build")
set(SPINDRIFT_CARGO_FLAGS "" CACHE STRING "A list of further arguments for cargo build")
set(SPINDRIFT_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

set(flags --locked --package spindrift-capi --profile ${SPINDRIFT_CARGO_PROFILE} --target-dir "${SPINDRIFT_CARGO_DIR}")
set(built "${SPINDRIFT_CARGO_DIR}")
if(SPINDRIFT_RUST_TARGET)
    list(APPEND flags --target ${SPINDRIFT_RUST_TARGET})
    string(APPEND built "/${SPINDRIFT_RUST_TARGET}")
endif()
string(REGEX REPLACE "^dev$" debug profile_folder "${SPINDRIFT_CARGO_PROFILE}")
string(APPEND built "/${profile_folder}")

set(static_library "${built}/libspindrift_c.a")
set(import_library "")
if(WIN32)
    set(shared_library "${built}/spindrift_c.dll")
    set(import_library "${built}/libspindrift_c.dll.a")
    if(NOT MINGW)
        set(static_library "${built}/spindrift_c.lib")
        set(import_library "${built}/spindrift_c.dll.lib")
    endif()
    set(system_libraries ntdll userenv ws2_32 dbghelp)
else()
    set(shared_library "${built}/libspindrift_c${CMAKE_SHARED_LIBRARY_SUFFIX}")
    set(system_libraries ${CMAKE_DL_LIBS} m)
    if(NOT ANDROID)
        list(APPEND system_libraries pthread)
    endif()
endif()

# It runs with every build, and cargo finds out whether there is anything to do.
add_custom_target(spindrift_cargo
    COMMAND "${SPINDRIFT_CARGO}" build ${flags} ${SPINDRIFT_CARGO_FLAGS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS "${static_library}" "${shared_library}" ${import_library}
    USES_TERMINAL VERBATIM)

add_library(spindrift::static STATIC IMPORTED GLOBAL)
set_target_properties(spindrift::static PROPERTIES
    IMPORTED_LOCATION "${static_library}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")

add_library(spindrift::shared SHARED IMPORTED GLOBAL)
set_target_properties(spindrift::shared PROPERTIES
    IMPORTED_LOCATION "${shared_library}"
    IMPORTED_IMPLIB "${import_library}"
    IMPORTED_NO_SONAME TRUE)

foreach(library spindrift::static spindrift::shared)
    set_target_properties(${library} PROPERTIES
        INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/tools/capi/include")
    add_dependencies(${library} spindrift_cargo)
endforeach()
