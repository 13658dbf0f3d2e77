# Builds with sanitizers, and the libFuzzer targets. tools/test --sanitize drives both.
set(AAM_SANITIZE "" CACHE STRING "address (with undefined behaviour), thread, or nothing")

# Without libFuzzer a target has no main. It is declared all the same, so that the linter sees it.
# The arguments after the name are the layers whose coverage guides it.
function(aam_fuzz_target name)
  set(source ${PROJECT_SOURCE_DIR}/tools/fuzz_targets/${name}.cpp)
  if(AAM_SANITIZE STREQUAL "address" AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${name} PRIVATE bracket_mutator)
    # Tracing every comparison would take most of the time, of the tests too.
    foreach(layer IN LISTS ARGN)
      target_compile_options(aam_${layer} PRIVATE -fsanitize=fuzzer-no-link
                             -fno-sanitize-coverage=trace-cmp)
    endforeach()
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE aam::${ARGV1})
  aam_warnings(fuzz_${name})
endfunction()

if(AAM_TESTS)
  add_library(bracket_mutator OBJECT EXCLUDE_FROM_ALL tools/fuzz_targets/bracket_mutator.cpp)
  target_compile_features(bracket_mutator PRIVATE cxx_std_20)
  target_compile_options(bracket_mutator PRIVATE -O2)
  aam_warnings(bracket_mutator)
  aam_fuzz_target(scheme language)
  aam_fuzz_target(limp language)
  aam_fuzz_target(program optimized)
  aam_fuzz_target(saved_case properties)
  aam_fuzz_target(analyzer_json tools oracle)
  aam_fuzz_target(stored_results tools oracle)
endif()

if(NOT AAM_SANITIZE)
  return()
endif()

# The part of aam_tests that needs only the lowest layer, and so is quick to build.
if(AAM_TESTS)
  get_property(language_tests GLOBAL PROPERTY AAM_TEST_SOURCES)
  list(REMOVE_DUPLICATES language_tests)
  list(FILTER language_tests INCLUDE REGEX "/reference/shared/")
  add_executable(aam_language_tests EXCLUDE_FROM_ALL ${language_tests})
  target_link_libraries(aam_language_tests PRIVATE aam::language GTest::gtest_main)
  target_compile_definitions(aam_language_tests PRIVATE AAM_CORPUS="${PROJECT_SOURCE_DIR}/corpus")
  target_compile_options(aam_language_tests PRIVATE -O0)
  aam_test_units(aam_language_tests ${language_tests})
endif()

if(AAM_SANITIZE STREQUAL "address")
  set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
elseif(AAM_SANITIZE STREQUAL "thread")
  set(sanitize -fsanitize=thread -DAAM_THREAD_SANITIZER)
else()
  message(FATAL_ERROR "AAM_SANITIZE must be address or thread, not ${AAM_SANITIZE}")
endif()

get_directory_property(targets BUILDSYSTEM_TARGETS)
list(REMOVE_ITEM targets bracket_mutator aam_layering)
foreach(target IN LISTS targets)
  # The library's own assertions see an index that is past the end but within the allocation.
  target_compile_options(${target} BEFORE PRIVATE ${sanitize} -O1 -g1 -fno-omit-frame-pointer
                         -D_GLIBCXX_ASSERTIONS)
  target_link_options(${target} PRIVATE ${sanitize})
endforeach()
if(AAM_TESTS)
  target_compile_definitions(aam_tests PRIVATE AAM_SANITIZED)
endif()
