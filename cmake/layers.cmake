# A layer is a library made of some folders. Each waits for cmake/check_includes.cmake, so an include
# that crosses the layering stops the build.

function(aam_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wnon-virtual-dtor
    # GCC 12 gives this for most moves of a std::variant.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
    $<$<BOOL:${AAM_WERROR}>:-Werror>)
endfunction()

# Compiles these files as one, which parses their headers once.
function(aam_unit target name)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${AAM_UNITY} UNITY_BUILD_MODE GROUP)
  string(MAKE_C_IDENTIFIER ${name} group)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()

# Includes start with aam/, which is a folder of links to the sources.
set(include_root ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${include_root}/aam)
set(checked_files)
foreach(folder IN ITEMS reference optimized oracle properties tools)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/aam/${folder} SYMBOLIC)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.[ch]pp)
  list(APPEND checked_files ${found})
endforeach()

set(check_includes ${CMAKE_CURRENT_LIST_DIR}/check_includes.cmake)
add_custom_command(OUTPUT includes.checked
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -P ${check_includes}
  COMMAND ${CMAKE_COMMAND} -E touch includes.checked
  DEPENDS ${check_includes} ${checked_files} COMMENT "Checking the layering" VERBATIM)
add_custom_target(aam_layering DEPENDS includes.checked)

# Each of the UNITS is compiled as one file. It is a folder with all that is under it, or several
# joined by +. A file belongs to the first unit that has it.
function(aam_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "UNITS;PUBLIC;PRIVATE")
  set(target aam_${name})
  add_library(${target} STATIC)
  set(unclaimed ${checked_files})
  list(FILTER unclaimed INCLUDE REGEX "\\.cpp$")
  foreach(unit IN LISTS layer_UNITS)
    string(REPLACE "+" ";" folders ${unit})
    set(sources)
    foreach(file IN LISTS unclaimed)
      foreach(folder IN LISTS folders)
        string(FIND "${file}" "${PROJECT_SOURCE_DIR}/${folder}/" place)
        if(place EQUAL 0 AND file MATCHES "_test\\.cpp$")
          set_property(GLOBAL APPEND PROPERTY AAM_TEST_SOURCES ${file})
        elseif(place EQUAL 0)
          list(APPEND sources ${file})
        endif()
      endforeach()
    endforeach()
    if(NOT sources)
      continue()
    endif()
    list(REMOVE_ITEM unclaimed ${sources})
    target_sources(${target} PRIVATE ${sources})
    list(GET folders 0 first)
    aam_unit(${target} ${first} ${sources})
  endforeach()

  add_library(aam::${name} ALIAS ${target})
  add_dependencies(${target} aam_layering)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${include_root}>
                                              $<BUILD_INTERFACE:${forwarding_root}>)
  target_link_libraries(${target} PUBLIC fmt::fmt ${layer_PUBLIC} PRIVATE ${layer_PRIVATE})
  aam_warnings(${target})
endfunction()

# Tests are compiled together with the others under their top-level folder.
function(aam_test_units target)
  foreach(source IN LISTS ARGN)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    string(REGEX MATCH "^[a-z]+" folder ${path})
    aam_unit(${target} ${folder} ${source})
  endforeach()
endfunction()
