# The aam executable. Loading shared libraries takes longer than analyzing a small program, so it is
# linked statically where the archives for that are installed.
option(AAM_STATIC "Link the command statically if that is possible" ON)

add_executable(aam tools/main.cpp)
aam_warnings(aam)

if(AAM_STATIC AND NOT AAM_SANITIZE AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  file(GLOB absl_archives ${absl_DIR}/../../libabsl_*.a)
  set(archives -Wl,--start-group ${absl_archives} -Wl,--end-group -l:librapidcheck.a -l:libgmp.a
               -l:libutf8proc.a -l:libpugixml.a -static -pthread)
  if(absl_archives AND NOT DEFINED AAM_CAN_LINK_STATICALLY)
    file(WRITE ${PROJECT_BINARY_DIR}/static_probe.cpp
         "#include <fmt/format.h>\nint main() { return fmt::format(\"{} {:?}\", 1.5, \"\").empty(); }\n")
    try_compile(AAM_CAN_LINK_STATICALLY ${PROJECT_BINARY_DIR}/static_probe
      SOURCES ${PROJECT_BINARY_DIR}/static_probe.cpp ${PROJECT_SOURCE_DIR}/tools/static_fmt.cpp
      CXX_STANDARD 20 LINK_LIBRARIES ${archives})
  endif()
endif()

if(AAM_STATIC AND NOT AAM_SANITIZE AND AAM_CAN_LINK_STATICALLY)
  target_sources(aam PRIVATE tools/static_fmt.cpp)
  target_compile_features(aam PRIVATE cxx_std_20)
  target_include_directories(aam PRIVATE $<TARGET_PROPERTY:aam_tools,INCLUDE_DIRECTORIES>)
  foreach(layer IN ITEMS tools properties oracle reference optimized language)
    target_link_libraries(aam PRIVATE $<TARGET_FILE:aam_${layer}>)
    add_dependencies(aam aam_${layer})
  endforeach()
  target_link_libraries(aam PRIVATE ${archives})
else()
  target_link_libraries(aam PRIVATE aam::tools)
endif()
