# A layer is a library made of some folders. Its headers are reached through an include directory
# that holds links to those folders alone, so a layer cannot include one that it does not link to.

function(aam_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wnon-virtual-dtor
    # GCC 12 gives this for most moves of a std::variant.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
    $<$<BOOL:${AAM_WERROR}>:-Werror>)
endfunction()

# Compiles the files of each folder as one, which parses their headers once.
function(aam_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${AAM_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder ${source} DIRECTORY)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(aam_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "FOLDERS;PUBLIC;PRIVATE")
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  set(sources)
  foreach(folder IN LISTS layer_FOLDERS)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
    list(APPEND sources ${found})
    get_filename_component(parent ${include_root}/aam/${folder} DIRECTORY)
    file(MAKE_DIRECTORY ${parent})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/aam/${folder} SYMBOLIC)
  endforeach()

  set(tests ${sources})
  list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
  set_property(GLOBAL APPEND PROPERTY AAM_TEST_SOURCES ${tests})

  add_library(aam_${name} STATIC ${sources})
  add_library(aam::${name} ALIAS aam_${name})
  set_target_properties(aam_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(aam_${name} PUBLIC cxx_std_20)
  target_include_directories(aam_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_link_libraries(aam_${name} PUBLIC fmt::fmt ${layer_PUBLIC} PRIVATE ${layer_PRIVATE})
  aam_warnings(aam_${name})
  aam_unity(aam_${name} ${sources})
endfunction()
