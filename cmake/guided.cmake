# Lets guided fuzzing see the branches and comparisons of these targets.
function(aam_guide)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE -fsanitize-coverage=trace-pc,trace-cmp)
  endforeach()
endfunction()
