find_package(GTest REQUIRED)
include(GoogleTest)
enable_testing()

get_property(test_sources GLOBAL PROPERTY AAM_TEST_SOURCES)
list(REMOVE_DUPLICATES test_sources)
add_executable(aam_tests ${test_sources})
target_link_libraries(aam_tests PRIVATE aam::tools GTest::gtest_main)
target_compile_definitions(aam_tests PRIVATE AAM_CORPUS="${PROJECT_SOURCE_DIR}/corpus"
  AAM_EXAMPLES="${PROJECT_SOURCE_DIR}/examples" AAM_COMMAND="$<TARGET_FILE:aam>")
add_dependencies(aam_tests aam)
# The tests spend their time in the libraries, and compile much faster so.
target_compile_options(aam_tests PRIVATE -O0)
aam_warnings(aam_tests)
aam_test_units(aam_tests ${test_sources})
gtest_discover_tests(aam_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)

# The packaging tests build the example as its users would. This gives it our warnings, and the linter.
add_library(aam_example OBJECT EXCLUDE_FROM_ALL examples/own-machine/own_machine_test.cpp)
target_link_libraries(aam_example PRIVATE aam::properties GTest::gtest)
aam_warnings(aam_example)

add_test(NAME Corpus.PassesEveryProperty COMMAND aam check corpus
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(Corpus.PassesEveryProperty PROPERTIES PROCESSORS 2)

add_test(NAME Layering.RefusesWrongIncludes
         COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/test_layering.cmake)

add_test(NAME Mutants.OfTheFirstReleaseStillApply
         COMMAND python3 -B tools/mutation/mutate.py --check corpus/stored
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME Mutants.StillApply
         COMMAND python3 -B tools/mutation/mutate.py --check --covering $<TARGET_FILE:aam>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# The reader, the expander and Δ are shared by all machines, so their check has to come from outside.
file(GLOB_RECURSE programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/corpus/programs/*.scm)
foreach(program IN LISTS programs)
  get_filename_component(name ${program} NAME_WE)
  add_test(NAME Guile.${name}
           COMMAND ${CMAKE_COMMAND} -DAAM=$<TARGET_FILE:aam> -DPROGRAM=${program}
                   -P ${PROJECT_SOURCE_DIR}/cmake/compare_with_guile.cmake)
endforeach()
add_test(NAME Guile.AgreesOnR7rs
         COMMAND aam check --interpreter "guile --no-auto-compile --r7rs {}" --supports r7rs
                 --timeout 600 corpus/r7rs/data.scm corpus/r7rs/guard-after-wind.scm
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME Chez.AgreesOnTheCorpus
         COMMAND aam check --interpreter "chezscheme --script {}" --timeout 600 corpus/programs
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

if(AAM_INSTALL AND NOT AAM_SANITIZE)
  foreach(step IN ITEMS install deb fetch)
    add_test(NAME Packaging.${step}
             COMMAND ${CMAKE_COMMAND} -DSTEP=${step} -DSOURCE=${PROJECT_SOURCE_DIR}
                     -DBUILD=${PROJECT_BINARY_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
                     "-DFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_EXE_LINKER_FLAGS}"
                     -P ${PROJECT_SOURCE_DIR}/cmake/test_packaging.cmake)
  endforeach()
  # Both write the list of what was installed into the build folder.
  set_tests_properties(Packaging.install Packaging.deb PROPERTIES RESOURCE_LOCK install_manifest)
endif()
