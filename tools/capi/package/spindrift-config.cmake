# Defines spindrift::static and spindrift::shared. The host brings Vulkan's headers and its loader.
if(TARGET spindrift::static)
    return()
endif()
get_filename_component(_spindrift_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(spindrift::static STATIC IMPORTED)
set_target_properties(spindrift::static PROPERTIES
    IMPORTED_LOCATION "${_spindrift_prefix}/lib/libspindrift.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_spindrift_prefix}/include"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m")

add_library(spindrift::shared SHARED IMPORTED)
set_target_properties(spindrift::shared PROPERTIES
    IMPORTED_LOCATION "${_spindrift_prefix}/lib/libspindrift.so"
    IMPORTED_NO_SONAME TRUE
    INTERFACE_INCLUDE_DIRECTORIES "${_spindrift_prefix}/include")
unset(_spindrift_prefix)
