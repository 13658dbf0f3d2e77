cmake_minimum_required(VERSION 3.22)
project(aam VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A harness that tests abstract interpreters against their semantics")

option(AAM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(AAM_INSTALL "Have rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(AAM_UNITY "Compile files in large groups: faster from cold, slower after an edit" ON)
option(AAM_GUIDED "Trace the machines, so that aam fuzz --guided sees their code" OFF)
option(AAM_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(absl REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Threads REQUIRED)
find_path(AAM_DTL_HEADERS dtl/dtl.hpp REQUIRED)
include(cmake/c_libraries.cmake)

include(cmake/public_headers.cmake)
include(cmake/layers.cmake)

set(shared reference/shared)
aam_layer(language
  UNITS ${shared}/syntax+${shared}/base ${shared}/limp+${shared}/contracts ${shared}
  PRIVATE $<BUILD_INTERFACE:Boost::headers> aam::gmp aam::utf8proc Threads::Threads)
aam_layer(reference
  UNITS reference/pushdown reference/lambda_if reference/scheme reference/lambda reference/limp
        reference/contracts
  PUBLIC aam::language)
aam_layer(optimized
  UNITS optimized/ladder optimized/pushdown optimized/limp/direct optimized/limp+optimized/contracts optimized
  PUBLIC aam::language absl::flat_hash_map absl::flat_hash_set absl::inlined_vector)
aam_layer(oracle
  UNITS oracle/certifier oracle/limp/claims oracle/limp+oracle/contracts oracle/outside
        oracle/domains oracle
  PUBLIC aam::reference aam::optimized nlohmann_json::nlohmann_json)
aam_layer(properties
  UNITS properties/scheme/generator properties/scheme properties/limp/search
        properties/limp+properties/contracts properties/outside properties/domains properties
  PUBLIC aam::oracle rapidcheck)
aam_layer(tools
  UNITS tools/cli+tools/options tools/commands+tools/stores tools/reports
  PUBLIC aam::properties
  PRIVATE Boost::headers CLI11::CLI11 pugixml::pugixml)
target_include_directories(aam_oracle SYSTEM PRIVATE ${AAM_DTL_HEADERS})

include(cmake/embed.cmake)
include(cmake/embed_runner.cmake)
target_compile_definitions(aam_tools PRIVATE AAM_VERSION="${PROJECT_VERSION}")

include(cmake/guided.cmake)
if(AAM_GUIDED)
  aam_guide(aam_language aam_reference aam_optimized)
endif()

include(cmake/command.cmake)

add_executable(monitor_benchmark EXCLUDE_FROM_ALL tools/benchmarks/monitor.cpp)
target_link_libraries(monitor_benchmark PRIVATE aam::optimized)
aam_warnings(monitor_benchmark)
add_executable(domain_benchmark EXCLUDE_FROM_ALL tools/benchmarks/domains.cpp)
target_link_libraries(domain_benchmark PRIVATE aam::properties)
aam_warnings(domain_benchmark)

if(AAM_INSTALL)
  include(cmake/install.cmake)
endif()
if(AAM_TESTS)
  include(cmake/tests.cmake)
endif()
include(cmake/sanitizers.cmake)
