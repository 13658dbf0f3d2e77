include(CMakeFindDependencyMacro)
find_dependency(absl)
find_dependency(fmt)
find_dependency(nlohmann_json)
find_dependency(rapidcheck)
find_dependency(Threads)

include(${CMAKE_CURRENT_LIST_DIR}/c_libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/aam-targets.cmake)
