# aam export puts this script in each suite, so its text goes into the command.
set(path ${PROJECT_SOURCE_DIR}/tools/suite_runner.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
file(READ ${path} text)
file(CONFIGURE OUTPUT generated/suite_runner.inc CONTENT "R\"python(@text@)python\"\n" @ONLY)
target_include_directories(aam_tools PRIVATE ${PROJECT_BINARY_DIR}/generated)
