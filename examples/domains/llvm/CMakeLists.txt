# Needs llvm-16-dev, and nothing of aam.
cmake_minimum_required(VERSION 3.22)
project(llvm_domains LANGUAGES C CXX)

find_package(LLVM 16 REQUIRED CONFIG HINTS /usr/lib/llvm-16)

foreach(name IN ITEMS constant_range known_bits)
  add_executable(${name} ${name}.cpp)
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_include_directories(${name} SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
  target_link_libraries(${name} PRIVATE LLVM)
endforeach()
