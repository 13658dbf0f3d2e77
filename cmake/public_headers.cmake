# The public include paths whose headers are elsewhere in the tree, and where each now is. When a
# header that the manual offers moves, it gets a row here, and no row is ever removed.
set(forwarded
  reference/syntax/parse.hpp                  reference/shared/syntax/parse.hpp
  reference/syntax/program.hpp                reference/shared/syntax/core/program.hpp
  reference/syntax/source.hpp                 reference/shared/base/source.hpp
  reference/syntax/expander.hpp               reference/shared/syntax/expander/expander.hpp
  reference/syntax/limp/spec.hpp              reference/shared/limp/spec.hpp
  reference/syntax/contracts/temporal.hpp     reference/shared/contracts/temporal.hpp
  reference/primitives/machine.hpp            reference/shared/machine/machine.hpp
  reference/primitives/run.hpp                reference/shared/machine/run.hpp
  reference/primitives/term.hpp               reference/shared/machine/term.hpp
  reference/primitives/rule.hpp               reference/shared/machine/rule.hpp
  reference/primitives/rows.hpp               reference/shared/primitives/rows.hpp
  reference/primitives/abstract_call.hpp      reference/shared/primitives/abstract_call.hpp
  reference/primitives/limp/externals.hpp     reference/shared/limp/externals.hpp
  reference/support/harness.hpp               reference/support/as_machine.hpp
  oracle/judges.hpp                           oracle/judges/judges.hpp
  oracle/state_judges.hpp                     oracle/judges/state_judges.hpp
  properties/generators.hpp                   properties/scheme/generator/generators.hpp
  properties/fuzz.hpp                         properties/engine/fuzz.hpp
  properties/case_file.hpp                    properties/engine/case_file.hpp
  properties/entries.hpp                      properties/core/allocators.hpp
  properties/claims/claims.hpp                properties/core/allocators.hpp
  properties/generators/generators.hpp        properties/scheme/generator/generators.hpp
  properties/runner/fuzz.hpp                  properties/engine/fuzz.hpp
  properties/runner/case_file.hpp             properties/engine/case_file.hpp)

set(forwarding_root ${PROJECT_BINARY_DIR}/forwarding)
while(forwarded)
  list(POP_FRONT forwarded public actual)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${actual})
    message(FATAL_ERROR "aam/${public} would lead to ${actual}, which does not exist")
  endif()
  set(text "#pragma once\n#include \"aam/${actual}\"\n")
  # As released, these bring in the whole catalogue.
  if(public MATCHES "^properties/")
    string(APPEND text "#include \"aam/properties/catalogue.hpp\"\n")
  endif()
  file(CONFIGURE OUTPUT ${forwarding_root}/aam/${public} CONTENT "${text}")
endwhile()
