cmake_minimum_required(VERSION 3.22)
project(own_machine LANGUAGES CXX)

set(AAM_GIT_URL "" CACHE STRING "Build aam from this repository, in place of an installed one")
set(AAM_GIT_TAG main CACHE STRING "The branch, tag or commit to build")
if(AAM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(aam GIT_REPOSITORY ${AAM_GIT_URL} GIT_TAG ${AAM_GIT_TAG})
  FetchContent_MakeAvailable(aam)
else()
  find_package(aam 0.1 REQUIRED)
endif()
find_package(GTest REQUIRED)

add_executable(own_machine_test own_machine_test.cpp)
target_link_libraries(own_machine_test PRIVATE aam::properties GTest::gtest_main)

enable_testing()
add_test(NAME own_machine COMMAND own_machine_test)
