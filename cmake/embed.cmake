# Puts files into a library. generated/TABLE.inc gets a row {"NAME", "TEXT"} for each, where NAME is
# the file's name without its extension.
function(aam_embed target table)
  set(rows "")
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME_WE)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(APPEND rows "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/${table}.inc CONTENT "@rows@" @ONLY)
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()

# aam itself runs these specifications.
set(specs cesk lambda-if marks shift-reset objects weak-cache contracts lazy stack-machine while
  equality matching)
list(TRANSFORM specs REPLACE ".+" "${PROJECT_SOURCE_DIR}/corpus/limp/\\0.limp")
aam_embed(aam_language limp_specs ${specs})

file(GLOB prelude CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/reference/shared/syntax/expander/prelude/*.scm)
aam_embed(aam_language prelude ${prelude})

file(GLOB laws CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/properties/scheme/laws/*.scm)
aam_embed(aam_properties laws ${laws})
file(GLOB known CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/properties/limp/laws/*.limp ${PROJECT_SOURCE_DIR}/corpus/models/*.limp)
aam_embed(aam_properties known_specs ${known})
aam_embed(aam_properties suite ${PROJECT_SOURCE_DIR}/corpus/suite.cases)
