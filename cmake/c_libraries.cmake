# GMP and utf8proc, which have no CMake package in Debian. An installed aam reads this file too.
foreach(name IN ITEMS gmp utf8proc)
  if(NOT TARGET aam::${name})
    find_library(AAM_${name}_LIBRARY ${name} REQUIRED)
    find_path(AAM_${name}_HEADERS ${name}.h REQUIRED)
    add_library(aam::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(aam::${name} PROPERTIES IMPORTED_LOCATION ${AAM_${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES ${AAM_${name}_HEADERS})
  endif()
endforeach()
