# Fails if a file under SOURCE includes what its folder may not. Tests may include anything.
cmake_minimum_required(VERSION 3.22)

# A folder may include itself and those before it in its list, so there can be no cycle.
set(shared base values syntax/text syntax/core syntax/analyses syntax/expander syntax primitives
           machine limp contracts)
list(TRANSFORM shared PREPEND reference/shared/)
set(reference ${shared} reference/support reference)
set(optimized ${shared} optimized)
set(above ${reference} optimized oracle properties tools/reports tools/stores tools/commands
          tools/cli tools)

# The innermost of those folders that has the path.
function(folder_of path result)
  get_filename_component(folder "${path}" DIRECTORY)
  while(folder AND NOT folder IN_LIST above)
    if(folder STREQUAL reference/shared)
      message(FATAL_ERROR "${path} is in no folder that cmake/check_includes.cmake lists")
    endif()
    get_filename_component(folder "${folder}" DIRECTORY)
  endwhile()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

set(patterns reference optimized oracle properties tools)
list(TRANSFORM patterns REPLACE ".+" "${SOURCE}/\\0/*.[ch]pp")
file(GLOB_RECURSE files RELATIVE ${SOURCE} ${patterns})
list(FILTER files EXCLUDE REGEX "_test\\.cpp$")
foreach(file IN LISTS files)
  folder_of(${file} folder)
  set(order above)
  if(folder MATCHES "^(reference|optimized)")
    set(order ${CMAKE_MATCH_1})
  endif()
  list(FIND ${order} ${folder} rank)
  math(EXPR count "${rank} + 1")
  list(SUBLIST ${order} 0 ${count} allowed)

  file(STRINGS ${SOURCE}/${file} lines REGEX "^ *# *include *(<aam/|\".*\\.[ch]pp\")")
  foreach(line IN LISTS lines)
    string(REGEX MATCH "[<\"]([^>\"]*)" header "${line}")
    string(REGEX REPLACE "^aam/" "" header "${CMAKE_MATCH_1}")
    cmake_path(NORMAL_PATH header)
    folder_of("${header}" target)
    if(NOT target IN_LIST allowed OR NOT EXISTS ${SOURCE}/${header})
      message(SEND_ERROR "${file} may not include ${header}; see docs/architecture.md")
    endif()
  endforeach()
endforeach()
