# Fails unless AAM and Guile both run PROGRAM to its end and print the same.
find_program(GUILE NAMES guile-3.0 guile REQUIRED)
string(REGEX REPLACE "\\.scm$" ".in" input ${PROGRAM})
if(NOT EXISTS ${input})
  set(input /dev/null)
endif()

execute_process(COMMAND ${GUILE} --no-auto-compile -q ${PROGRAM}
                INPUT_FILE ${input} OUTPUT_VARIABLE theirs COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${AAM} run ${PROGRAM}
                INPUT_FILE ${input} OUTPUT_VARIABLE ours COMMAND_ERROR_IS_FATAL ANY)
if(NOT ours STREQUAL theirs)
  message(FATAL_ERROR "Guile printed:\n${theirs}\naam printed:\n${ours}")
endif()
